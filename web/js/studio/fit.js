// The fit and the effort of each frame, under the stage.

import { timeChart } from "../charts/time-chart.js";
import { byId } from "../ui/dom.js";
import { count, millimetres } from "../ui/format.js";

/** @param {import("./studio.js").Session} session */
export function showFit({ motion, timeline, signal }) {
  const [rmse, iterations] = [motion.rmse.values, motion.iterations.values];
  const inMillimetres = rmse.map((metres) => 1000 * metres);
  const outliers = new Set(motion.outliers);
  const flagged = inMillimetres.map((value, frame) => (outliers.has(frame) ? value : Number.NaN));

  /** @param {number} frame */
  function fitOf(frame) {
    if (!Number.isFinite(rmse[frame])) return "No marker";
    return millimetres(rmse[frame]) + (outliers.has(frame) ? ", an outlier" : "");
  }
  const effortOf = (/** @type {number} */ frame) => count(iterations[frame], "iteration");

  /** @type {Record<string, import("../charts/time-chart.js").Chart>} */
  const charts = {
    rmse: {
      label: "Marker RMSE of each frame, in millimetres",
      height: 76,
      series: [
        { values: inMillimetres, tone: "marker", style: "area" },
        { values: flagged, tone: "ink", style: "dots" },
      ],
      describe: fitOf,
      bare: true,
    },
    iterations: {
      label: "Iterations spent on each frame",
      height: 76,
      series: [{ values: iterations, tone: "pose", style: "steps" }],
      describe: effortOf,
    },
  };
  for (const [name, chart] of Object.entries(charts)) {
    timeChart(byId(`${name}-chart`), timeline, { ...chart, fromZero: true }, signal);
  }
  timeline.follow((frame) => {
    byId("rmse-now").textContent = fitOf(frame);
    byId("iterations-now").textContent = String(iterations[frame]);
  }, signal);
}
