// Pointing at anything whose width is the length of a clip.

import { fixed } from "../ui/format.js";
import { hideTooltip, showTooltip } from "../ui/tooltip.js";

/**
 * Hovering describes the frame under the pointer, and pressing or dragging goes to it.
 * @param {HTMLElement} element
 * @param {import("../player/timeline.js").Timeline} timeline
 * @param {(frame: number) => string} describe
 * @param {(share: number) => number} [frameAt]  By default the frames are evenly spread.
 */
export function scrubs(element, timeline, describe, frameAt) {
  /** @param {PointerEvent} event */
  function point(event) {
    const { left, width } = element.getBoundingClientRect();
    const share = Math.min(Math.max((event.clientX - left) / width, 0), 1 - 1e-9);
    const frame = frameAt?.(share) ?? Math.floor(share * timeline.frames);
    if (element.hasPointerCapture(event.pointerId)) timeline.stopAt(frame);
    showTooltip(`${describe(frame)} at ${fixed(timeline.times[frame], 2)} s`, event);
  }
  element.classList.add("scrubs");
  element.addEventListener("pointerdown", (event) => {
    element.setPointerCapture(event.pointerId);
    // A finger may only be starting to scroll the page.
    if (event.pointerType !== "touch") point(event);
  });
  element.addEventListener("pointermove", point);
  element.addEventListener("pointerup", point);
  element.addEventListener("pointerleave", hideTooltip);
}
