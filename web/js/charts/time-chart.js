// A chart over the frames of a clip. It carries the timeline's cursor, and a drag moves that.

import uPlot from "../../../static/vendor/uplot.js";
import { html } from "../ui/dom.js";
import { colour, onThemeChange } from "../ui/theme.js";
import { scrubs } from "./scrubbing.js";

/**
 * @typedef {object} Series
 * @property {ArrayLike<number>} values  One a frame; anything not finite is a gap.
 * @property {string} tone  A colour of the theme.
 * @property {"line" | "area" | "steps" | "dashes" | "dots"} [style]
 */

/**
 * @typedef {object} Chart
 * @property {string} label
 * @property {number} height  Pixels.
 * @property {Series[]} series
 * @property {{low: ArrayLike<number>, high: ArrayLike<number>, tone: string}} [band]
 * @property {(frame: number) => string} describe  For the tooltip.
 * @property {boolean} [fromZero]
 * @property {boolean} [bare]  Leaves the seconds to a chart below.
 */

const FONT = "11px Inter, sans-serif";
const AXIS_WIDTH = 40;

/**
 * Draw a chart in `host`, until the signal aborts.
 * @param {HTMLElement} host
 * @param {import("../player/timeline.js").Timeline} timeline
 * @param {Chart} chart
 * @param {AbortSignal} signal
 */
export function timeChart(host, timeline, chart, signal) {
  const times = Array.from(timeline.times);
  const [start, end] = [times[0], Math.max(times[times.length - 1], times[0] + 0.01)];
  const { band, height } = chart;
  const edges = band ? [band.high, band.low] : [];
  const columns = [...edges, ...chart.series.map(({ values }) => values)].map((values) =>
    Array.from(values, (value) => (Number.isFinite(value) ? value : null)),
  );
  const [seconds, values] = [axis(), axis()];
  const plot = new uPlot(
    {
      width: host.clientWidth || 300,
      height,
      padding: [6, 12, chart.bare ? 6 : 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false, range: [start, end] },
        y: chart.fromZero ? { range: (_plot, _low, high) => [0, 1.05 * high || 1] } : {},
      },
      axes: [
        { ...seconds, show: !chart.bare, size: 22, values: (_, all) => all.map((s) => `${s} s`) },
        {
          ...values,
          size: AXIS_WIDTH,
          space: 22,
          grid: { stroke: () => colour("line"), width: 1 },
        },
      ],
      series: [
        {},
        ...edges.map(() => ({ width: 0, points: { show: false } })),
        ...chart.series.map(look),
      ],
      bands: band ? [{ series: [1, 2], fill: () => `${colour(band.tone)}38` }] : [],
    },
    [times, ...columns],
    host,
  );
  Object.assign(plot.root, { role: "img", ariaLabel: chart.label });

  const cursor = html("div", { class: "cursor" });
  plot.over.append(cursor);
  timeline.follow((frame) => {
    cursor.style.left = `${(100 * (times[frame] - start)) / (end - start)}%`;
  }, signal);
  const frameAt = (/** @type {number} */ share) => plot.valToIdx(start + share * (end - start));
  scrubs(plot.over, timeline, chart.describe, frameAt);

  const sizes = new ResizeObserver(() => {
    if (host.clientWidth) plot.setSize({ width: host.clientWidth, height });
  });
  sizes.observe(host);
  onThemeChange(() => plot.redraw(), signal);
  signal.addEventListener("abort", () => {
    sizes.disconnect();
    plot.destroy();
  });
}

/** @returns {uPlot.Axis} */
function axis() {
  const hidden = { show: false };
  return { stroke: () => colour("muted"), font: FONT, gap: 6, ticks: hidden, grid: hidden };
}

/**
 * @param {Series} series
 * @returns {uPlot.Series}
 */
function look({ tone, style = "line" }) {
  const stroke = () => colour(tone);
  const line = { stroke, width: 1.5, points: { show: false } };
  const area = { ...line, fill: () => `${colour(tone)}1f` };
  return {
    line,
    area,
    steps: { ...area, width: 1, paths: uPlot.paths.stepped?.({ align: 1 }) },
    dashes: { ...line, dash: [5, 4] },
    dots: { stroke, paths: () => null, points: { show: true, size: 5, fill: stroke } },
  }[style];
}
