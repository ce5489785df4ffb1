// How well the markers determine each body of a pose.

import { DEGREES_PER_RADIAN } from "../ui/format.js";
import { mix, rgb } from "../ui/theme.js";

/** Degrees at the two ends of the colour scale, which is logarithmic. The legend repeats them. */
const [SURE, UNSURE] = [1, 16];

/**
 * For each body, the largest standard deviation among the angles of its own joint, in degrees:
 * infinite if one is not observed, and null if none is. A body with no free angle takes its parent's.
 * @param {import("../scene/types.js").Rig} rig
 * @param {ArrayLike<number>} deviations  Of one frame's coordinates.
 */
export function bodyDeviations(rig, deviations) {
  /** @type {number[][]} */
  const own = rig.bodies.map(() => []);
  rig.coordinates.forEach(({ unit, bodies, dependent }, index) => {
    if (unit !== "rad" || !deviations[index]) return;
    // A joint that merely follows another says nothing of a body with angles of its own.
    const isOnlyKind = (/** @type {number} */ body) =>
      rig.coordinates.every((other) => other.dependent || !other.bodies.includes(body));
    for (const body of dependent ? bodies.filter(isOnlyKind) : bodies) {
      own[body].push(deviations[index] * DEGREES_PER_RADIAN);
    }
  });
  // One level of a spine turns little, but the levels err together, so their doubts add up.
  rig.spine.slice(1).forEach((body, level) => {
    const below = own[rig.spine[level]];
    if (own[body].length === below.length)
      own[body] = own[body].map((doubt, axis) => doubt + below[axis]);
  });
  /** @type {(number | null)[]} */
  const worst = [];
  rig.bodies.forEach(({ parent }, body) => {
    if (!own[body].length) worst.push(parent < 0 ? 0 : worst[parent]);
    else worst.push(own[body].some(Number.isFinite) ? Math.max(...own[body]) : null);
  });
  return worst;
}

/** @param {number} degrees */
export function doubtColour(degrees) {
  const share = Math.log(degrees / SURE) / Math.log(UNSURE / SURE);
  if (share < 0.5) return mix(rgb("sure"), rgb("bone"), 2 * share);
  return mix(rgb("bone"), rgb("unsure"), 2 * share - 1);
}
