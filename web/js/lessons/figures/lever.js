// Lesson 5: a marker sees a twist through its distance from the axis.

import { DEGREES_PER_RADIAN } from "../../ui/format.js";
import { along, wedge } from "../toolkit/anatomy.js";
import { addHandle } from "../toolkit/controls.js";
import { Panel } from "../toolkit/panel.js";
import { centimetres, degrees, plusOrMinus } from "../toolkit/units.js";

const AXIS = [0, 0];
const [BONE, NEEDLE] = [0.011, 0.125];
const AHEAD = Math.PI / 2;

/** @type {import("../toolkit/figure.js").View} */
export function lever(figure) {
  const panel = new Panel(figure, {
    label: "A femur from above, with a cloud of measurements and the twists solved from them",
    x: [-0.085, 0.17],
    y: [-0.045, 0.145],
  });
  const place = addHandle(figure, panel, {
    label: "Marker",
    inputs: ["reach"],
    dragged: ([reach]) => ({ reach }),
  });
  figure.key(
    ["measured", `${figure.answer.twists.length} measurements of one marker`],
    ["stroke pose", "The twist solved from each"],
    ["wedge pose", "Predicted to hold 95% of them"],
  );
  return ({ reach, measured, twists, predicted, scatter }) => {
    const spread = (1.96 * predicted) / DEGREES_PER_RADIAN;
    panel.draw(
      wedge(panel, AXIS, NEEDLE, [AHEAD - spread, AHEAD + spread]),
      twists.map((/** @type {number} */ twist) =>
        panel.line([AXIS, along(AXIS, NEEDLE, AHEAD + twist / DEGREES_PER_RADIAN)], "needle pose"),
      ),
      panel.line([AXIS, [reach, 0]], "stroke faded"),
      panel.dot(AXIS, panel.size(BONE), "bone"),
      measured.map((/** @type {number[]} */ point) => panel.dot(point, 2, "filled marker")),
      panel.text([0, NEEDLE], "Where the knee points", "pose", [0, -14]),
      panel.text([-BONE, 0], "Femur", "tick end", [-8, 0]),
    );
    place([reach, 0], `${centimetres(reach)} from the axis`);
    figure.facts(
      ["Distance from the axis", centimetres(reach), "marker"],
      ["Predicted twist error", plusOrMinus(predicted, (angle) => degrees(angle, 1)), "pose"],
      ["Found by repeating", plusOrMinus(scatter, (angle) => degrees(angle, 1)), "pose"],
    );
  };
}
