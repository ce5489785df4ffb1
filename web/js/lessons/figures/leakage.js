// Lesson 2: scale and pose in stages, in turn, and together.

import { count, millimetres } from "../../ui/format.js";
import { leg, MARKER_KEY } from "../toolkit/anatomy.js";
import { addHandle, addSlider } from "../toolkit/controls.js";
import { fittedLeg, legPanel, mapPanel, shadeKey, valleyMap } from "../toolkit/leg-views.js";
import { centimetres, degrees } from "../toolkit/units.js";

/** @typedef {import("../toolkit/figure.js").View} View */
/** @typedef {import("../toolkit/panel.js").Point} Point */

/** @type {View} */
export function scaleFirst(figure) {
  const methods = [
    ["staged", "Scale, then pose"],
    ["unified", "Both together"],
  ].map(([name, title]) => ({
    name,
    title,
    panel: legPanel(figure, 0.92, `${title}: the leg found`),
  }));
  addSlider(figure, {
    label: "The subject’s knee",
    input: "true_knee",
    reading: degrees,
    colour: "pose",
  });
  figure.key(...MARKER_KEY, ["true-bone", "The true leg"]);
  return (answer) => {
    const { truth, staged, unified } = answer;
    for (const { name, title, panel } of methods) {
      panel.draw(
        leg(panel, truth.joints, "true-bone"),
        fittedLeg(panel, answer[name]),
        panel.text([0.12, 0.95], title, "heading"),
      );
    }
    figure.facts(
      ["Length error, in stages", centimetres(staged.length - truth.length), "scale"],
      ["Knee error, in stages", degrees(staged.knee - truth.knee, 1), "pose"],
      ["Length error, together", centimetres(unified.length - truth.length), "scale"],
      ["Knee error, together", degrees(unified.knee - truth.knee, 1), "pose"],
    );
  };
}

/** @type {View} */
export function race(figure) {
  const map = mapPanel(figure);
  const place = addHandle(figure, map, {
    label: "Starting guess",
    inputs: ["knee", "length"],
    dragged: ([knee, length]) => ({ knee, length }),
  });
  figure.key(
    ["stroke pose", "Pose alone"],
    ["stroke scale", "Scale alone"],
    ["stroke", "Both together"],
    shadeKey(figure.answer.valley),
  );
  return ({ valley, truth, unified, alternating }) => {
    /** @type {Point[]} */
    const stairs = alternating.path;
    const goal = [truth.knee, truth.length];
    map.draw(
      valleyMap(map, valley),
      map.line(unified.path, "halo"),
      map.line(stairs, "halo"),
      map.line(unified.path, "stroke"),
      unified.path.map((/** @type {Point} */ point) => map.dot(point, 3, "filled")),
      stairs
        .slice(1)
        .map((to, n) => map.line([stairs[n], to], `stroke ${n % 2 ? "scale" : "pose"}`)),
      map.dot(goal, 5, "true-point"),
      map.text(goal, "True leg", "truth", [-14, -18]),
    );
    place(stairs[0], `${degrees(stairs[0][0])}, ${centimetres(stairs[0][1])}`);
    figure.facts(
      ["In turn", count(alternating.steps, "solve")],
      ["Knee error, in turn", degrees(alternating.knee - truth.knee, 1), "pose"],
      ["Marker error, in turn", millimetres(alternating.error), "marker"],
      ["Together", count(unified.steps, "step")],
      ["Knee error, together", degrees(unified.knee - truth.knee, 1), "pose"],
    );
  };
}
