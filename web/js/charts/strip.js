// One row of a heat map: a colour for each stretch of a clip.

import { html } from "../ui/dom.js";
import { onThemeChange } from "../ui/theme.js";
import { scrubs } from "./scrubbing.js";

/** @typedef {import("../player/timeline.js").Timeline} Timeline */

/**
 * @param {object} row
 * @param {number} row.bins
 * @param {(bin: number) => import("../ui/theme.js").Rgb} row.colourOf
 * @param {(frame: number) => string} row.describe
 * @param {Timeline} timeline
 * @param {AbortSignal} signal
 */
export function strip({ bins, colourOf, describe }, timeline, signal) {
  const canvas = html("canvas", { width: bins, height: 1 });
  function paint() {
    const image = new ImageData(bins, 1);
    for (let bin = 0; bin < bins; bin++) {
      image.data.set([...colourOf(bin).map((part) => 255 * part), 255], 4 * bin);
    }
    canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
  paint();
  onThemeChange(paint, signal);
  const element = html("div", { class: "strip" }, canvas);
  scrubs(element, timeline, describe);
  return element;
}

/**
 * Run the timeline's cursor through every strip within `host`.
 * @param {HTMLElement} host
 * @param {Timeline} timeline
 * @param {AbortSignal} signal
 */
export function addStripCursor(host, timeline, signal) {
  timeline.follow((frame) => {
    host.style.setProperty("--cursor", `${(100 * (frame + 0.5)) / timeline.frames}%`);
  }, signal);
}
