// Lesson 1: longer bone or bent knee?

import { DEGREES_PER_RADIAN } from "../../ui/format.js";
import { leg, MARKER_KEY } from "../toolkit/anatomy.js";
import { addHandle } from "../toolkit/controls.js";
import {
  fittedLeg,
  legFacts,
  legPanel,
  mapPanel,
  shadeKey,
  valleyMap,
} from "../toolkit/leg-views.js";
import { centimetres, degrees, percent, plusOrMinus } from "../toolkit/units.js";

/** @typedef {import("../toolkit/figure.js").View} View */

/**
 * The shank leans by half the knee angle.
 * @param {number[]} point  Where the knee is.
 */
function kneeAngleAt([x, y]) {
  return 2 * DEGREES_PER_RADIAN * Math.atan2(x, y);
}

/** @type {View} */
export function longerBone(figure) {
  const panel = legPanel(figure, 0.8);
  const place = addHandle(figure, panel, {
    label: "Knee",
    inputs: ["knee"],
    dragged: ([x]) => ({ knee: kneeAngleAt([x, figure.answer.leg.joints[1][1]]) }),
  });
  figure.key(...MARKER_KEY, ["faint", "The straight leg that fits"]);
  return ({ leg: bent, straight, extra }) => {
    panel.draw(leg(panel, straight.joints, "faint"), fittedLeg(panel, bent));
    place(bent.joints[1], degrees(bent.knee));
    figure.facts(...legFacts(bent), ["Longer than straight", percent(extra, 1), "scale"]);
  };
}

/** @type {View} */
export function valley(figure) {
  const [panel, map] = [legPanel(figure, 1.15), mapPanel(figure)];
  const inputs = ["knee", "length"];
  const placeKnee = addHandle(figure, panel, {
    label: "Knee",
    inputs,
    dragged: (point) => ({ knee: kneeAngleAt(point), length: 2 * Math.hypot(...point) }),
  });
  const placeDot = addHandle(figure, map, {
    label: "The same leg, on the map",
    inputs,
    dragged: ([knee, length]) => ({ knee, length }),
  });
  figure.key(...MARKER_KEY, shadeKey(figure.answer.valley));
  return ({ leg, valley }) => {
    const { knee, length } = leg;
    panel.draw(fittedLeg(panel, leg));
    map.draw(
      valleyMap(map, valley),
      map.line(
        [
          [knee, map.layout.y[0]],
          [knee, length],
        ],
        "dashed pose",
      ),
      map.line(
        [
          [0, length],
          [knee, length],
        ],
        "dashed scale",
      ),
    );
    const reading = `${degrees(knee)}, ${centimetres(length)}`;
    placeKnee(leg.joints[1], reading);
    placeDot([knee, length], reading);
    figure.facts(...legFacts(leg));
  };
}

/** @type {View} */
export function secondMarker(figure) {
  const [panel, map] = [legPanel(figure, 0.8), mapPanel(figure)];
  const place = addHandle(figure, panel, {
    label: "Second marker",
    inputs: ["below_hip"],
    dragged: ([x, y]) => {
      const [, knee, hip] = figure.answer.leg.joints;
      const [dx, dy] = [knee[0] - hip[0], knee[1] - hip[1]];
      return { below_hip: ((x - hip[0]) * dx + (y - hip[1]) * dy) / Math.hypot(dx, dy) };
    },
  });
  figure.key(MARKER_KEY[0], ["true-point", "The true leg"], shadeKey(figure.answer.valley));
  return ({ leg, valley, knee_deviation, length_deviation, leakage }) => {
    panel.draw(fittedLeg(panel, leg));
    map.draw(valleyMap(map, valley), map.dot([leg.knee, leg.length], 5, "true-point"));
    place(leg.measured[1], `${centimetres(figure.inputs.below_hip)} below the hip`);
    figure.facts(
      ["Knee angle", plusOrMinus(knee_deviation, (angle) => degrees(angle, 1)), "pose"],
      ["Leg length", plusOrMinus(length_deviation, centimetres), "scale"],
      ["Leakage", percent(leakage, 1)],
    );
  };
}
