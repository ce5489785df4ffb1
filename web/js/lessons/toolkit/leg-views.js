// The two linked views of the two-link leg: the leg itself, and the map of its marker error.

import { millimetres } from "../../ui/format.js";
import { floor, kneeWedge, leg, markers } from "./anatomy.js";
import { axes, CHART_MARGIN, ticks } from "./axes.js";
import { Panel } from "./panel.js";
import { centimetres, degrees } from "./units.js";

/** @typedef {import("./panel.js").Point} Point */
/** @typedef {import("./figure.js").LiveFigure} LiveFigure */
/** @typedef {{knee: number, length: number, error: number, joints: Point[], markers: Point[], measured: Point[]}} Leg */
/** @typedef {{error: number, outline: Point[]}[]} Valley */

/**
 * @param {LiveFigure} figure
 * @param {number} height  The highest that the hip goes, metres.
 * @param {string} [label]
 */
export function legPanel(figure, height, label = "A leg seen from the side, with its markers") {
  return new Panel(figure, { label, x: [-0.14, 0.42], y: [-0.1, height + 0.07], kind: "narrow" });
}

/**
 * @param {Panel} panel
 * @param {Leg} candidate
 */
export function fittedLeg(panel, candidate) {
  const [ankle, knee] = candidate.joints;
  const lean = Math.atan2(knee[0] - ankle[0], knee[1] - ankle[1]);
  const ruler = [ankle, knee].map(([x, y]) => [
    x - 0.065 * Math.cos(lean),
    y + 0.065 * Math.sin(lean),
  ]);
  return [
    floor(panel),
    kneeWedge(panel, candidate.joints),
    ...leg(panel, candidate.joints),
    panel.line(ruler, "ruler scale"),
    ...ruler.map((end) => panel.dot(end, 2.5, "filled scale")),
    ...markers(panel, candidate),
  ];
}

/**
 * @param {Leg} candidate
 * @returns {[string, string, string][]}
 */
export function legFacts({ knee, length, error }) {
  return [
    ["Knee angle", degrees(knee), "pose"],
    ["Leg length", centimetres(length), "scale"],
    ["Marker error", millimetres(error), "marker"],
  ];
}

/** @param {LiveFigure} figure */
export function mapPanel(figure) {
  return new Panel(figure, {
    label: "A map of marker error by knee angle and leg length, with a long curved valley",
    x: [0, 100],
    y: [0.7, 1.15],
    margin: CHART_MARGIN,
    kind: "wide",
  });
}

/**
 * @param {Panel} panel
 * @param {Valley} valley
 */
export function valleyMap(panel, valley) {
  return [
    panel.clipped(valley.map(({ outline }) => panel.line(outline, "contour", true))),
    axes(
      panel,
      {
        title: "Knee angle",
        colour: "pose",
        ticks: ticks([0, 25, 50, 75, 100], (at) => degrees(at)),
      },
      {
        title: "Leg length, cm",
        colour: "scale",
        ticks: ticks([0.7, 0.8, 0.9, 1, 1.1], (at) => (100 * at).toFixed()),
      },
    ),
  ];
}

/**
 * The key to the map's shades.
 * @param {Valley} valley
 * @returns {[string, string]}
 */
export function shadeKey(valley) {
  const [most, least] = [valley[0], valley[valley.length - 1]].map(({ error }) => 1000 * error);
  return ["shades", `Marker error, ${most} to ${least} mm`];
}
