// Numbers and names as visitors read them.

export const DEGREES_PER_RADIAN = 180 / Math.PI;
/** Standard deviations to each side of a 95% interval. */
export const INTERVAL = 1.96;

/**
 * With a true minus sign, and a dash where there is no value.
 * @param {number | null} value
 * @param {number} [decimals]
 */
export function fixed(value, decimals = 1) {
  if (value === null || !Number.isFinite(value)) return "–";
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) !== 0 ? `−${digits}` : digits;
}

/** @param {number | null} metres */
export function millimetres(metres) {
  return metres === null || !Number.isFinite(metres) ? "–" : `${fixed(1000 * metres)} mm`;
}

/**
 * @param {number} amount
 * @param {string} noun  In the singular.
 */
export function count(amount, noun) {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

/**
 * "hip_flexion_r" reads as "Hip flexion, right".
 * @param {string} name
 */
export function inWords(name) {
  const words = name.replace(/_r$/, ", right").replace(/_l$/, ", left").replaceAll("_", " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}
