// The three spines, as the ablation page names and colours them.

/** @typedef {import("../scene/types.js").Ablation} Ablation */

/** @type {{name: keyof Ablation["variants"], tone: string}[]} */
export const SPINES = [
  { name: "poly", tone: "pose" },
  { name: "nopoly", tone: "nopoly" },
  { name: "classical", tone: "classical" },
];

/**
 * The shapes to overlay, with the truth of a simulated clip at the back.
 * @param {Ablation} ablation
 */
export function shapesOf({ variants, truth }) {
  const solved = SPINES.map(({ name, tone }) => ({ name, tone, shape: variants[name] }));
  return [...(truth ? [{ name: "truth", tone: "truth", shape: truth }] : []), ...solved.reverse()];
}
