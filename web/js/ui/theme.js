// The stylesheet's colours, for what is drawn on a canvas.

/** @typedef {[red: number, green: number, blue: number]} Rgb  sRGB, each from 0 to 1. */

const darkScheme = matchMedia("(prefers-color-scheme: dark)");
/** @type {Map<string, string>} */
const known = new Map();
darkScheme.addEventListener("change", () => known.clear());

/** @param {string} name  A custom property of static/smocap.css, without its dashes: "pose". */
export function colour(name) {
  const value =
    known.get(name) ??
    getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  known.set(name, value);
  return value;
}

/**
 * @param {string} name
 * @returns {Rgb}
 */
export function rgb(name) {
  const packed = Number.parseInt(colour(name).slice(1), 16);
  return [(packed >> 16) / 255, ((packed >> 8) & 255) / 255, (packed & 255) / 255];
}

/**
 * @param {Rgb} from
 * @param {Rgb} to
 * @param {number} share  Clamped to between 0 and 1.
 * @returns {Rgb}
 */
export function mix(from, to, share) {
  const clamped = Math.min(Math.max(share, 0), 1);
  return /** @type {Rgb} */ (from.map((value, index) => value + (to[index] - value) * clamped));
}

/**
 * @param {() => void} repaint  Called when the visitor changes between light and dark.
 * @param {AbortSignal} [signal]
 */
export function onThemeChange(repaint, signal) {
  darkScheme.addEventListener("change", repaint, { signal });
}

export function prefersStillness() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
