// The lessons' numbers as readers see them.

import { fixed } from "../../ui/format.js";

/**
 * @param {number} angle  Degrees.
 * @param {number} [decimals]
 */
export function degrees(angle, decimals = 0) {
  return `${fixed(angle, decimals)}°`;
}

/** @param {number} metres */
export function centimetres(metres) {
  return `${fixed(100 * metres)} cm`;
}

/**
 * @param {number} share
 * @param {number} [decimals]
 */
export function percent(share, decimals = 0) {
  return `${fixed(100 * share, decimals)}%`;
}

/**
 * @param {number | null} deviation  Null if the markers do not determine the quantity.
 * @param {(value: number) => string} write
 */
export function plusOrMinus(deviation, write) {
  return deviation === null ? "not observed" : `± ${write(deviation)}`;
}
