// Charts of the coordinates, with their 95% intervals.

import { timeChart } from "../charts/time-chart.js";
import { column, quantile } from "../scene/tables.js";
import { byId, html } from "../ui/dom.js";
import { DEGREES_PER_RADIAN, fixed, INTERVAL, inWords } from "../ui/format.js";

/** @typedef {import("./studio.js").Session} Session */

const UNITS = {
  rad: { factor: DEGREES_PER_RADIAN, sign: "°" },
  m: { factor: 1000, sign: " mm" },
};

/** The charted coordinates. They carry over to the next result, where it has them. */
const chosen = ["hip_flexion_r", "knee_angle_r", "ankle_angle_r"];

/** @param {Session} session */
export function showAngles(session) {
  const { result, motion } = session;
  const coordinates = result.scene.rig.coordinates.map((coordinate, index) => {
    const values = column(motion.track.coordinates, index);
    const observed = column(motion.deviations, index).some(Number.isFinite);
    const range = coordinate.unit === "rad" ? quantile(values, 0.95) - quantile(values, 0.05) : 0;
    return { ...coordinate, index, observed, interest: observed ? range : -1 };
  });
  const named = chosen.map((wanted) => coordinates.find(({ name }) => name === wanted));
  const spare = coordinates
    .filter((coordinate) => !named.includes(coordinate))
    .sort((a, b) => b.interest - a.interest);
  const slots = named.flatMap((coordinate, slot) => {
    const first = coordinate?.observed ? coordinate : (spare.shift() ?? coordinate);
    if (!first) return [];
    const options = coordinates.map(
      ({ name, index, observed }) =>
        new Option(inWords(name) + (observed ? "" : " (not observed)"), String(index)),
    );
    const select = html("select", { "aria-label": `Coordinate of chart ${slot + 1}` }, ...options);
    select.value = String(first.index);
    select.addEventListener("change", () => {
      chosen[slot] = coordinates[Number(select.value)].name;
    });
    return [chartSlot(session, select)];
  });
  byId("angle-charts").replaceChildren(...slots);
  byId("angle-truth").hidden = !result.scene.truth;
}

/**
 * @param {Session} session
 * @param {HTMLSelectElement} select
 */
function chartSlot(session, select) {
  const [host, readout] = [html("div", { class: "chart" }), html("span", { class: "readout" })];
  let drawn = new AbortController();
  function draw() {
    drawn.abort();
    drawn = new AbortController();
    chart(session, Number(select.value), host, readout, drawn.signal);
  }
  select.addEventListener("change", draw);
  session.signal.addEventListener("abort", () => drawn.abort());
  draw();
  return html("div", {}, html("div", { class: "row spread" }, select, readout), host);
}

/**
 * @param {Session} session
 * @param {number} index  Of the coordinate.
 * @param {HTMLElement} host
 * @param {HTMLElement} readout
 * @param {AbortSignal} signal
 */
function chart({ result, motion, timeline }, index, host, readout, signal) {
  const { rig, truth } = result.scene;
  const { name, unit } = rig.coordinates[index];
  const { factor, sign } = UNITS[unit];
  /** @param {import("../scene/types.js").Table} table */
  const shown = (table) => column(table, index).map((value) => factor * value);
  const values = shown(motion.track.coordinates);
  const margins = shown(motion.deviations).map((deviation) => INTERVAL * deviation);
  const where = (/** @type {boolean} */ observed) =>
    values.map((value, frame) =>
      Number.isFinite(margins[frame]) === observed ? value : Number.NaN,
    );

  /** @param {number} frame */
  function describe(frame) {
    if (!Number.isFinite(margins[frame])) return "Not observed";
    const margin = margins[frame] ? ` ± ${fixed(margins[frame])}${sign}` : ", held still";
    return fixed(values[frame]) + sign + margin;
  }
  /** @type {import("../charts/time-chart.js").Series[]} */
  const series = [
    { values: where(false), tone: "unobserved", style: "dashes" },
    { values: where(true), tone: "pose" },
  ];
  if (truth)
    series.push({ values: shown(truth.track.coordinates), tone: "truth", style: "dashes" });
  const band = {
    low: values.map((value, frame) => value - margins[frame]),
    high: values.map((value, frame) => value + margins[frame]),
    tone: "pose",
  };
  const label = `${inWords(name)} over time, with its 95% interval`;
  timeChart(host, timeline, { label, height: 118, series, band, describe }, signal);
  timeline.follow((frame) => {
    readout.textContent = describe(frame);
  }, signal);
}
