// The three spines of one frame, overlaid: their curves, and the bending at each level.

import { row } from "../scene/tables.js";
import { byId, html, svg } from "../ui/dom.js";
import { DEGREES_PER_RADIAN, fixed } from "../ui/format.js";
import { shapesOf } from "./spines.js";

/** @typedef {import("./spines.js").Ablation} Ablation */
/** @typedef {import("../scene/types.js").SpineShape} SpineShape */
/** @typedef {{figure: HTMLElement, show: (frame: number) => void}} Profile */

const HEIGHT = 230;
const MARGIN = 10;
const LEVELS_NAMED = 6;

/**
 * @param {Ablation} ablation
 * @param {import("../player/timeline.js").Timeline} timeline
 * @param {AbortSignal} signal
 */
export function showProfiles(ablation, timeline, signal) {
  const shapes = shapesOf(ablation);
  const [top] = row(ablation.variants.poly.curves, 0).slice(-3, -2);
  const [height] = row(ablation.variants.poly.curves, 0).slice(-2, -1);
  // An animal's spine lies along its length, so its second view is from above.
  const second = Math.abs(top) > 1.5 * Math.abs(height) ? curves(shapes, "From above", 2, 0) : null;
  const groups = {
    curves: [curves(shapes, "From the side", 0, 1), second ?? curves(shapes, "From behind", 2, 1)],
    levels: ablation.axes.map((title, axis) => bending(ablation, title, axis)),
  };
  for (const [id, profiles] of Object.entries(groups)) {
    byId(id).replaceChildren(...profiles.map(({ figure }) => figure));
    for (const { show } of profiles) timeline.follow(show, signal);
  }
  byId("true-spine").hidden = !ablation.truth;
}

/**
 * One line for each spine, through a point for each level.
 * @param {ReturnType<typeof shapesOf>} shapes
 * @param {{title: string, width: number, backdrop: SVGElement[], table: "curves" | "angles"}} frame
 * @param {(values: ArrayLike<number>, level: number) => number[]} place  From a level's three values.
 * @returns {Profile}
 */
function overlay(shapes, { title, width, backdrop, table }, place) {
  const lines = shapes.map(({ name, tone }) =>
    svg("polyline", { class: tone, "data-spine": name }),
  );
  const box = { viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": title };
  const figure = html(
    "figure",
    {},
    svg("svg", box, ...backdrop, ...lines),
    html("figcaption", {}, title),
  );
  /** @param {number} frame */
  function show(frame) {
    shapes.forEach(({ shape }, index) => {
      const values = row(shape[table], frame);
      const [, levels, axes] = shape[table].shape;
      const points = Array.from({ length: levels }, (_, level) =>
        place(values.subarray(axes * level), level).map((value) => value.toFixed(1)),
      );
      lines[index].setAttribute("points", points.join(" "));
    });
  }
  return { figure, show };
}

/**
 * The least and greatest value on one axis, over all spines, frames and levels.
 * @param {ReturnType<typeof shapesOf>} shapes
 * @param {"curves" | "angles"} table
 * @param {number} axis
 */
function extent(shapes, table, axis) {
  let [low, high] = [0, 0];
  for (const { values, shape } of shapes.map((each) => each.shape[table])) {
    for (let index = axis; index < values.length; index += shape[2]) {
      low = Math.min(low, values[index]);
      high = Math.max(high, values[index]);
    }
  }
  return [low, high];
}

/**
 * @param {ReturnType<typeof shapesOf>} shapes
 * @param {string} title
 * @param {number} across  The axis that runs to the right: 0 forward, 1 up, 2 right.
 * @param {number} upward
 */
function curves(shapes, title, across, upward) {
  const width = 170;
  const [[left, right], [bottom, top]] = [across, upward].map((axis) =>
    extent(shapes, "curves", axis),
  );
  const scale = Math.min(
    (width - 2 * MARGIN) / (right - left),
    (HEIGHT - 2 * MARGIN) / (top - bottom),
  );
  const x = (/** @type {number} */ metres) => width / 2 + scale * (metres - (left + right) / 2);
  const y = (/** @type {number} */ metres) => HEIGHT / 2 - scale * (metres - (bottom + top) / 2);
  const backdrop = [svg("path", { d: `M0 ${y(0)}H${width}M${x(0)} 0V${HEIGHT}` })];
  const place = (/** @type {ArrayLike<number>} */ point) => [x(point[across]), y(point[upward])];
  return overlay(shapes, { title, width, backdrop, table: "curves" }, place);
}

/**
 * @param {Ablation} ablation
 * @param {string} title
 * @param {number} axis
 */
function bending(ablation, title, axis) {
  const { rig } = ablation;
  const shapes = shapesOf(ablation);
  const [width, left, bottom] = [150, 34, HEIGHT - 22];
  const most =
    Math.ceil(DEGREES_PER_RADIAN * Math.max(...extent(shapes, "angles", axis).map(Math.abs))) || 1;
  const x = (/** @type {number} */ degrees) =>
    left + ((width - left - MARGIN) * (1 + degrees / most)) / 2;
  const y = (/** @type {number} */ level) =>
    bottom - ((bottom - MARGIN) * level) / (rig.spine.length - 1 || 1);
  const named = Array.from({ length: LEVELS_NAMED }, (_, step) =>
    Math.round((step * (rig.spine.length - 1)) / (LEVELS_NAMED - 1)),
  );
  const backdrop = [
    svg("path", {
      d: `M${x(0)} ${MARGIN}V${bottom}${named.map((n) => `M${left} ${y(n)}H${x(most)}`).join("")}`,
    }),
    ...named.map((level) =>
      svg(
        "text",
        { x: 0, y: y(level) + 4 },
        rig.bodies[rig.spine[level]].name.replace(/^(\w)\w+_/, "$1"),
      ),
    ),
    ...[-most, 0, most].map((degrees) =>
      svg(
        "text",
        { x: x(degrees), y: HEIGHT - 4, "text-anchor": "middle" },
        `${fixed(degrees, 0)}°`,
      ),
    ),
  ];
  return overlay(shapes, { title, width, backdrop, table: "angles" }, (angles, level) => [
    x(DEGREES_PER_RADIAN * angles[axis]),
    y(level),
  ]);
}
