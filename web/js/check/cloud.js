// The markers as the file has them, before any skeleton is fitted.

import { MARKER_RADIUS } from "../player/replay.js";
import { Timeline } from "../player/timeline.js";
import { addPlaybackKeys, addTransport } from "../player/transport.js";
import { row } from "../scene/tables.js";
import { byId, lazy } from "../ui/dom.js";
import { prefersStillness, rgb } from "../ui/theme.js";
import { watchPoints } from "../viewer/picking.js";
import { Dots, Lines } from "../viewer/points.js";
import { Stage } from "../viewer/stage.js";

/** @typedef {ReturnType<typeof showCloud>} Cloud */

const TONES = { matched: "marker", unknown: "ink", ignored: "unobserved" };

const timeline = new Timeline();
const theStage = lazy(() => new Stage(byId("check-stage"), "The file's markers"));
addTransport(byId("check-transport"), timeline);
addPlaybackKeys(timeline, byId("check"));

/**
 * @param {import("./types.js").Preview} preview
 * @param {(column: number) => unknown} onClick
 * @param {AbortSignal} signal
 */
export function showCloud(preview, onClick, signal) {
  const { columns, framing, links, points, stride } = preview;
  const stage = theStage();
  const dots = new Dots("marker", 1.4 * MARKER_RADIUS * framing.size);
  const lines = new Lines("edge", 0.0011 * framing.size);
  dots.paint((index) => rgb(TONES[columns[index].state]));
  stage.add(dots, lines);
  stage.frame(framing);
  signal.addEventListener("abort", () => {
    timeline.pause();
    stage.clear();
  });

  timeline.load(preview.times.values, preview.rate_hz / stride, fullestFrame(points));
  timeline.configure({ stride });
  timeline.follow((frame) => {
    dots.place(row(points, frame));
    const [from, to] = [0, 1].map((end) => links.flatMap((link) => dots.points[link[end]]));
    lines.join(from, to);
    stage.follow(frame);
  }, signal);
  if (!prefersStillness()) timeline.play();

  const name = (/** @type {number} */ index) => columns[index].label || columns[index].key;
  watchPoints(stage, dots, { name, click: onClick, signal });
  return {
    timeline,
    /** @param {number | null} column */
    highlight(column) {
      dots.highlight(column);
      stage.draw();
    },
  };
}

/**
 * Recordings often begin before the subject is in view.
 * @param {import("../scene/types.js").Table} points
 */
function fullestFrame(points) {
  const counts = Array.from(
    { length: points.shape[0] },
    (_, frame) => [...row(points, frame)].filter(Number.isFinite).length,
  );
  return counts.indexOf(counts.reduce((most, count) => Math.max(most, count)));
}
