// Lesson 3: seventy-two joints and four markers.

import { button } from "../../ui/dom.js";
import { millimetres } from "../../ui/format.js";
import { MARKER_KEY, markers, sketch } from "../toolkit/anatomy.js";
import { axes, CHART_MARGIN, ticks } from "../toolkit/axes.js";
import { addHandle, addSlider } from "../toolkit/controls.js";
import { Panel } from "../toolkit/panel.js";
import { degrees } from "../toolkit/units.js";

/** @typedef {import("../toolkit/figure.js").View} View */

const HEIGHTS = [-0.15, 0.79];
const ROD = 0.15; // Keeps the handle, and the finger on it, clear of the spine.
const NAMED_LEVELS = ["L5", "L1", "T9", "T5", "T1", "C4", "C1"];
const CONTROLS = {
  flexion: "Bend forward",
  flexion_height: "Move that bend up",
  bending: "Bend sideways",
  bending_height: "Move the side bend up",
  twist: "Twist",
};

/** @type {View} */
export function pulledSpine(figure) {
  const side = new Panel(figure, {
    label: "The pelvis, spine and skull from the side, with four markers",
    x: [-0.22, 0.24],
    y: HEIGHTS,
    kind: "narrow tall",
  });
  const chart = new Panel(figure, {
    label: "The forward bend at each of the 24 levels",
    x: [-40, 40],
    y: [-0.7, 23.7],
    margin: CHART_MARGIN,
    kind: "narrow tall",
  });
  const restingX = figure.answer.hand[0] + ROD - figure.inputs.forward;
  const place = addHandle(figure, side, {
    label: "A rod on vertebra L1",
    inputs: ["forward"],
    dragged: ([x]) => ({ forward: x - restingX }),
  });
  figure.key(...MARKER_KEY, ["true-bone", "The true spine"]);
  return (answer) => {
    /** @type {{levels: string[], angles: number[]}} */
    const { levels, angles } = answer;
    const grip = [answer.hand[0] + ROD, answer.hand[1]];
    side.draw(
      sketch(side, answer.before, () => "true-bone"),
      sketch(side, answer.shapes),
      side.line([answer.vertebra, grip], "stroke"),
      side.dot(answer.vertebra, 3, "filled"),
      markers(side, answer),
    );
    chart.draw(
      axes(
        chart,
        { title: "Bend forward", colour: "pose", ticks: ticks([-30, 0, 30], (at) => degrees(at)) },
        {
          title: "Level",
          ticks: ticks(
            NAMED_LEVELS.map((name) => levels.indexOf(name)),
            (n) => levels[n],
          ),
        },
      ),
      chart.clipped(
        angles.map((angle, n) => chart.rectangle([0, n - 0.38], [angle, n + 0.38], "filled pose")),
      ),
    );
    place(grip, `pulled ${millimetres(figure.inputs.forward)} forward`);
    figure.facts(
      ["The vertebra moved", millimetres(answer.vertebra_travel), "pose"],
      ["Markers moved at most", millimetres(answer.marker_travel), "marker"],
      ["Roughness", degrees(answer.roughness, 1)],
      ["Unseen directions", `${answer.unseen} of ${answer.freedoms}`],
    );
  };
}

/** @type {View} */
export function fiveControls(figure) {
  const views = [
    { title: "From the side", x: [-0.3, 0.36] },
    { title: "From behind", x: [-0.28, 0.38] },
  ].map(({ title, x }) => ({
    title,
    panel: new Panel(figure, {
      label: `The spine and its markers. ${title}`,
      x,
      y: [-0.15, 0.86],
      kind: "tall",
    }),
  }));
  for (const [input, label] of Object.entries(CONTROLS)) {
    addSlider(figure, { label, input, reading: degrees, colour: "pose" });
  }
  figure
    .part("controls")
    .append(button("Let the solver do it", () => figure.set(figure.answer.solved)));
  figure.key(...MARKER_KEY);
  return (answer) => {
    views.forEach(({ title, panel }, index) => {
      const view = answer.views[index];
      panel.draw(
        sketch(panel, view.shapes),
        markers(panel, view),
        panel.text([0, 0.84], title, "heading"),
      );
    });
    figure.facts(
      ["Marker error", millimetres(answer.error), "marker"],
      ["Roughness", degrees(answer.roughness, 1)],
    );
  };
}
