// The check before solving: what SmoCap makes of the files, and the visitor's corrections.

import { Activity } from "../app/activity.js";
import { jobInputs, jobLinks, submitJob } from "../app/jobs.js";
import { OWN, openResult } from "../app/results.js";
import { navigate } from "../app/router.js";
import { python } from "../runtime/python.js";
import { byId, save } from "../ui/dom.js";
import { showAdvice } from "./advice.js";
import { asForm, asInputs, noChoices, takeFiles } from "./choices.js";
import { showCloud } from "./cloud.js";
import { readOptions, showDetected, showFiles, showOptions } from "./form.js";
import { showLabels } from "./labels.js";
import { pickLandmark } from "./picker.js";

/** @typedef {import("./types.js").Report} Report */

const [checking, solving] = [new Activity(), new Activity()];
const shown = byId("check-trial", HTMLSelectElement);
let choices = noChoices();
/** @type {Report | null} Null while the choices have not been checked. */
let report = null;
let drawn = new AbortController();

export function hasFiles() {
  return choices.files.length > 0;
}

/**
 * @param {File[]} files
 * @param {{field?: string, afresh: boolean}} options  `afresh` forgets the files before.
 */
export function addFiles(files, { field, afresh }) {
  if (afresh) choices = noChoices();
  takeFiles(choices, files, field);
}

/**
 * @param {AbortSignal} visit
 * @param {URLSearchParams} parameters  `inputs` names a job whose files are to be solved here.
 */
export function showCheck(visit, parameters) {
  visit.addEventListener("abort", () => drawn.abort());
  const job = parameters.get("inputs");
  if (job !== null) choices = noChoices();
  present(null);
  if (job === null) return recheck();
  const fetchInputs = async (/** @type {import("../app/activity.js").Watch} */ { signal }) => {
    choices = await jobInputs(job, signal);
    history.replaceState(null, "", "#check");
    recheck({ thenSolve: true });
  };
  checking.run("Fetching the job's files", fetchInputs, { ways: () => jobLinks(job) });
}

function recheck({ thenSolve = false } = {}) {
  report = null;
  solving.stop();
  showOptions(choices);
  showFiles(choices, recheck);
  showAdvice(choices, null);
  checking.run("Reading the files", async ({ signal, onProgress }) => {
    // Without the signal: cancelling would restart Python, which takes longer than a check.
    const inputs = await asInputs(choices);
    const checked = await python.call("browser.check.check", { inputs }, { onProgress });
    signal.throwIfAborted();
    if (present(checked) && thenSolve) solveHere();
  });
}

/**
 * @param {Report | null} checked
 * @returns {boolean}  Whether the browser can solve it.
 */
function present(checked) {
  report = checked;
  const trials = checked?.trials ?? [];
  const kept = trials[shown.selectedIndex] ? shown.selectedIndex : 0;
  shown.replaceChildren(...trials.map(({ name }) => new Option(name)));
  const troubled = trials.findIndex(({ problem, preview }) => problem && preview);
  shown.selectedIndex = troubled < 0 || trials[kept].problem ? kept : troubled;
  shown.hidden = trials.length < 2;
  showPreview();
  return showAdvice(choices, checked);
}

function showPreview() {
  drawn.abort();
  drawn = new AbortController();
  const preview = report?.trials[shown.selectedIndex]?.preview ?? null;
  byId("preview").classList.toggle("waiting", !report);
  byId("preview").hidden = Boolean(report && !preview);
  showDetected(choices, preview);
  if (!preview) return byId("label-rows").replaceChildren();
  const pick = async (/** @type {number} */ index) => {
    if (await pickLandmark(choices, preview.columns, index)) recheck();
  };
  const cloud = showCloud(preview, pick, drawn.signal);
  showLabels(preview, cloud, pick, drawn.signal);
}

function solveHere() {
  solving.run("Solving", async (watch) => {
    const source = { inputs: await asInputs(choices) };
    const request = { source, options: choices.options };
    await openResult(await python.call("browser.tasks.solve", request, watch), { source });
    navigate(`studio/#${OWN}`);
  });
}

function solveOnServer() {
  solving.run("Uploading", async (watch) => {
    const job = await submitJob(asForm(choices, report?.requested_mapping), watch);
    navigate(`studio/#job=${encodeURIComponent(job)}`);
  });
}

shown.addEventListener("change", showPreview);
byId("solve-here").addEventListener("click", solveHere);
byId("solve-there").addEventListener("click", solveOnServer);
byId("save-mapping").addEventListener("click", () => {
  if (report) save(new Blob([report.whole_mapping]), "map.json");
});
byId("check").addEventListener("change", ({ target }) => {
  const isOption = target instanceof HTMLElement && target.hasAttribute("name");
  if (!isOption) return;
  readOptions(choices);
  recheck();
});
