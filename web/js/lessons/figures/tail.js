// Lesson 6: a curled tail, solved cold or from the root outwards.

import { millimetres } from "../../ui/format.js";
import { bone, MARKER_KEY, markers } from "../toolkit/anatomy.js";
import { addSlider } from "../toolkit/controls.js";
import { Panel } from "../toolkit/panel.js";
import { degrees } from "../toolkit/units.js";

/** @typedef {import("../toolkit/figure.js").View} View */
/** @typedef {import("../toolkit/panel.js").Point} Point */

/** @param {import("../toolkit/figure.js").LiveFigure} figure */
function tailPanel(figure) {
  const label = "A tail of five bones, with a marker at the end of each";
  return new Panel(figure, { label, x: [-0.42, 1.05], y: [-0.22, 0.78] });
}

/**
 * @param {Panel} panel
 * @param {{joints: Point[], truth: Point[], free?: boolean[], seen?: boolean[]}} tail
 */
function drawTail(panel, { free, seen, ...tail }) {
  // Laid on its side, it fills a wide picture.
  const [joints, truth] = [tail.joints, tail.truth].map((points) => points.map(([x, y]) => [y, x]));
  /** @type {(points: Point[], styleOf: (index: number) => string) => Element[]} */
  const bones = (points, styleOf) =>
    points.slice(1).map((end, n) => bone(panel, [points[n], end], 0.034 - 0.003 * n, styleOf(n)));
  /** @param {Point[]} points */
  const shown = (points) => points.slice(1).filter((_, n) => seen?.[n] ?? true);
  panel.draw(
    bones(truth, () => "true-bone"),
    bones(joints, (n) => (free?.[n] ? "moving" : "")),
    panel.dot(joints[0], 5, "filled"),
    panel.text(joints[0], "root", "", [0, 22]),
    truth.slice(1).map((point) => panel.dot(point, 3.5, "spare")),
    markers(panel, { measured: shown(truth), markers: shown(joints) }),
  );
}

/** @type {View} */
export function curledTail(figure) {
  const panel = tailPanel(figure);
  addSlider(figure, {
    label: "Curl at each joint",
    input: "curl",
    reading: degrees,
    colour: "pose",
  });
  figure.key(...MARKER_KEY, ["true-bone", "The true tail"]);
  return (answer) => {
    drawTail(panel, answer);
    figure.facts(
      ["Marker error", millimetres(answer.error), "marker"],
      ["Iterations", String(answer.iterations)],
      ["Stopped because", answer.stop],
    );
  };
}

/**
 * What a stage of the pre-solve is called.
 * @param {number} stage
 * @param {number} stages  The start and the full solve among them.
 */
export function stageName(stage, stages) {
  if (stage === 0) return "the start";
  return stage === stages - 1 ? "the full solve" : `window ${stage} of ${stages - 2}`;
}

/** @type {View} */
export function sweep(figure) {
  const panel = tailPanel(figure);
  const { stages } = figure.answer;
  const reading = (/** @type {number} */ stage) => stageName(stage, stages);
  addSlider(figure, { label: "Stage", input: "stage", upper: stages - 1, reading });
  figure.key(["moving", "Free to move"], ["measured", "Marker in use"], ["spare", "Marker hidden"]);
  return (answer) => {
    drawTail(panel, answer);
    figure.facts(
      ["Marker error, all five", millimetres(answer.error), "marker"],
      ["Joints free", String(answer.free.filter(Boolean).length), "pose"],
      ["Markers in use", String(answer.seen.filter(Boolean).length)],
    );
  };
}
