// The worker's end of runtime/channel.js.

import { DownloadProblem, Problem } from "../runtime/problem.js";

/** @typedef {(fraction: number, stage: string) => void} Report */

/**
 * Answer calls by name. Each method gets the call's parameters, then a function to report progress.
 * @param {Record<string, (...parameters: any[]) => unknown>} methods
 */
export function answer(methods) {
  self.onmessage = async ({ data: { id, method, parameters } }) => {
    /** @type {Report} */
    const report = (fraction, stage) => self.postMessage({ id, progress: [fraction, stage] });
    try {
      self.postMessage({ id, value: await methods[method](...parameters, report) });
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      self.postMessage({ id, error: kindOf(error), message });
    }
  };
}

/** @param {unknown} error */
function kindOf(error) {
  if (error instanceof DownloadProblem) return "download";
  return error instanceof Problem ? "problem" : "bug";
}
