// The server's job routes, as the pages use them.

import { download } from "../runtime/download.js";
import { DownloadProblem, isCancellation, Problem } from "../runtime/problem.js";
import { html } from "../ui/dom.js";
import { upload } from "../upload.js";
import { address, site } from "./site.js";

/** @typedef {import("./activity.js").Watch} Watch */

const POLL_MS = 400;

/**
 * @param {string} job
 * @param {string} [rest]
 */
function route(job, rest = "") {
  if (!site.server) throw new Problem("This site runs no jobs. Open the link where it was made.");
  return address(`api/jobs/${encodeURIComponent(job)}${rest}`);
}

/**
 * @param {string} url
 * @param {AbortSignal} signal
 */
async function readJson(url, signal) {
  return JSON.parse(new TextDecoder().decode(await download(url, "The job", signal)));
}

/**
 * @param {FormData} form
 * @param {Watch} watch
 * @returns {Promise<string>}  The job's id.
 */
export async function submitJob(form, { signal, onProgress }) {
  const { status, text } = await upload(address("api/jobs"), form, {
    signal,
    onProgress: (fraction) => onProgress(fraction, fraction < 1 ? "Uploading" : "Checking"),
  }).catch((error) => {
    throw isCancellation(error) ? error : new DownloadProblem(error.message);
  });
  const answer = await new Response(text).json().catch(() => ({}));
  if (status === 202) return answer.id;
  if (typeof answer.detail === "string") throw new Problem(answer.detail);
  throw new DownloadProblem(`The server did not take the job (status ${status}). Try again later.`);
}

/**
 * Wait for a job, and fetch its saved result.
 * @param {string} job
 * @param {Watch} watch
 */
export async function finishedScene(job, { signal, onProgress }) {
  for (;;) {
    const { state, progress, stage, error, queue_position } = await readJson(route(job), signal);
    if (state === "done") return download(route(job, "/scene.smocap"), "The result", signal);
    if (state === "failed") throw new Problem(error);
    if (state === "cancelled") throw new Problem("This job was cancelled. Send its files again.");
    const waiting = `Waiting for the server: number ${queue_position} in the queue`;
    onProgress(progress, state === "queued" ? waiting : stage || "Solving on the server");
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

/**
 * What a job was given.
 * @param {string} job
 * @param {AbortSignal} signal
 * @returns {Promise<import("../check/types.js").Choices>}
 */
export async function jobInputs(job, signal) {
  const { model, options, files } = await readJson(route(job, "/request"), signal);
  const fetched = [];
  for (const [index, { field, name }] of files.entries()) {
    const content = await download(route(job, `/files/${index}`), name, signal);
    fetched.push({ field, file: new File([content], name) });
  }
  return { files: fetched, model, options, picks: {} };
}

/** @param {string} job */
export function jobPage(job) {
  return address(`jobs/${encodeURIComponent(job)}`);
}

/**
 * The ways on from a job that gave no result.
 * @param {string | null} job
 */
export function jobLinks(job) {
  if (job === null || !site.server) return [];
  return [html("a", { class: "button", href: jobPage(job) }, "Open the job's page")];
}
