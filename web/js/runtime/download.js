// Fetching and inflating, for pages and workers alike.

import { DownloadProblem, isCancellation, Problem } from "./problem.js";

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

const MOST_INFLATED_BYTES = 2 ** 30;

/**
 * @param {URL | string} url
 * @param {string} what  Names the file in a failure: "The bones".
 * @param {AbortSignal} [signal]
 * @returns {Promise<Bytes>}
 */
export async function download(url, what, signal) {
  try {
    const response = await fetch(url, { signal });
    if (response.ok) return new Uint8Array(await response.arrayBuffer());
    const refusal = await response.json().catch(() => null);
    if (typeof refusal?.detail === "string") throw new Problem(refusal.detail);
  } catch (error) {
    if (isCancellation(error) || error instanceof Problem) throw error;
  }
  throw new DownloadProblem(
    `${what} could not be downloaded. Check your connection and try again.`,
  );
}

/**
 * Undo gzip, unless the host has already. Plain file hosts compress nothing, so large assets are
 * fetched as `.gz` files.
 * @param {Bytes} bytes
 * @returns {Promise<Bytes>}
 */
export async function inflate(bytes) {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream("gzip"))
    .getReader();
  const pieces = [];
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    pieces.push(read.value);
    size += read.value.length;
    if (size > MOST_INFLATED_BYTES) {
      await reader.cancel();
      throw new Problem("This is too large to open in a browser. Solve a shorter part of it.");
    }
  }
  const whole = new Uint8Array(size);
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

/**
 * Share one attempt between all callers, but forget a failure so that it can be tried again.
 * @template T
 * @param {() => Promise<T>} load
 * @returns {() => Promise<T>}
 */
export function once(load) {
  /** @type {Promise<T> | null} */
  let attempt = null;
  return () => {
    attempt ??= load().catch((error) => {
      attempt = null;
      throw error;
    });
    return attempt;
  };
}
