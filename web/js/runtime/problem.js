/** A failure whose message names the cause and the remedy, and is fit to show a visitor. */
export class Problem extends Error {}

/** A file that did not arrive, so that trying again may help. */
export class DownloadProblem extends Problem {}

/**
 * Whether this is only the echo of a cancellation.
 * @param {unknown} error
 */
export function isCancellation(error) {
  return error instanceof DOMException && error.name === "AbortError";
}

/**
 * What to tell the visitor about any error.
 * @param {unknown} error
 */
export function explain(error) {
  if (error instanceof Problem) return error.message;
  const detail = error instanceof Error ? error.message : String(error);
  return `Something went wrong in the page (${detail}). Reload it and try again.`;
}
