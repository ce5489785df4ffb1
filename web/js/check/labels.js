// Each label of a file: the landmark that it was matched to, and its gaps.

import { addStripCursor, strip } from "../charts/strip.js";
import { row } from "../scene/tables.js";
import { button, byId, html, onAttention } from "../ui/dom.js";
import { fixed, inWords } from "../ui/format.js";
import { mix, rgb } from "../ui/theme.js";

/** @typedef {import("./types.js").Column} Column */

const GROUPS = { unknown: "Not matched", matched: "Matched", ignored: "Ignored" };

/**
 * @param {import("./types.js").Preview} preview
 * @param {import("./cloud.js").Cloud} cloud
 * @param {(column: number) => unknown} pick
 * @param {AbortSignal} signal
 */
export function showLabels({ columns, gaps }, { timeline, highlight }, pick, signal) {
  /**
   * @param {Column} column
   * @param {number} index
   */
  function labelRow(column, index) {
    const missing = row(gaps, index);
    const name = column.label || column.key;
    const at = (/** @type {number} */ frame) =>
      Math.floor((frame / timeline.frames) * missing.length);
    const present = () =>
      mix(rgb("surface"), rgb(column.state === "matched" ? "marker" : "edge"), 0.2);
    const presence = {
      bins: missing.length,
      colourOf: (/** @type {number} */ bin) => (missing[bin] ? rgb("unobserved") : present()),
      describe: (/** @type {number} */ frame) =>
        `${name}: ${missing[at(frame)] ? "a gap" : "seen"}`,
    };
    const title =
      column.reason ?? (column.body ? `On the ${inWords(column.body).toLowerCase()}` : "");
    const change = button(placeOf(column), () => pick(index), {
      class: "quiet",
      title,
      "aria-label": `${placeOf(column)}: change the landmark of ${name}`,
      "data-column": index,
    });
    const line = html(
      "tr",
      { class: column.state === "ignored" && "aside" },
      html("th", { scope: "row", title: name }, name.slice(name.lastIndexOf(":") + 1)),
      html("td", {}, change),
      html("td", {}, strip(presence, timeline, signal)),
      html("td", { class: "number" }, `${fixed(Math.floor(100 * column.seen), 0)}%`),
    );
    onAttention(line, (on) => highlight(on ? index : null));
    return line;
  }

  const host = byId("label-rows");
  const focused = host.querySelector(":focus")?.getAttribute("data-column");
  const rows = columns.map(labelRow);
  const sections = Object.entries(GROUPS).flatMap(([state, title]) => {
    const members = rows.filter((_, index) => columns[index].state === state);
    const heading = html("th", { colspan: 4, scope: "colgroup" }, `${title} (${members.length})`);
    return members.length ? [html("tr", { class: `group ${state}` }, heading), ...members] : [];
  });
  host.replaceChildren(...sections);
  if (focused) rows[Number(focused)]?.querySelector("button")?.focus();
  addStripCursor(host, timeline, signal);
}

/** @param {Column} column */
function placeOf({ state, place, suggestions }) {
  if (place) return place.replace("~", "near ");
  if (state === "ignored") return "Not used";
  return suggestions.length ? `${suggestions[0]}?` : "Pick…";
}
