// The results that the studio and the ablation can open, and where each comes from.

import { download } from "../runtime/download.js";
import { Problem } from "../runtime/problem.js";
import { openScene } from "../scene/scene.js";
import { html } from "../ui/dom.js";
import { finishedScene } from "./jobs.js";
import { address, site } from "./site.js";

/** @typedef {import("../runtime/download.js").Bytes} Bytes */
/** @typedef {{saved: Bytes} | {inputs: import("../check/types.js").Inputs}} Source */

/**
 * @typedef {object} Result
 * @property {string} key  The part of a link that names it: `clip=…`, `job=…` or `OWN`.
 * @property {string} title
 * @property {Bytes} bytes  As a saved file.
 * @property {import("../scene/types.js").Scene} scene
 * @property {Source} source  What it can be solved again from.
 * @property {string[]} lost  Labels that were left out before the source was saved.
 */

/** The key of the one result that exists only in this tab. */
export const OWN = "own";

/** @type {{own: Result | null, last: Result | null}} */
const kept = { own: null, last: null };

/**
 * @param {Bytes} bytes
 * @param {Partial<Result>} [known]
 * @returns {Promise<Result>}
 */
export async function openResult(bytes, known = {}) {
  const scene = await openScene(bytes);
  const lost = known.source ? [] : (scene.options.exclude ?? []);
  const usual = { key: OWN, title: scene.motions[0].name, source: { saved: bytes }, lost };
  const result = { ...usual, ...known, bytes, scene };
  if (result.key === OWN) kept.own = result;
  kept.last = result;
  return result;
}

/**
 * The key that a link names, if any.
 * @param {URLSearchParams} parameters
 */
export function keyIn(parameters) {
  const kind = ["clip", "job"].find((name) => parameters.has(name));
  if (kind) return `${kind}=${encodeURI(parameters.get(kind) ?? "")}`;
  return parameters.has(OWN) ? OWN : null;
}

/** @param {import("./site.js").Clip} clip */
export function keyOf(clip) {
  return `clip=${encodeURI(clip.slug)}`;
}

/** @param {string} key */
export function clipOf(key) {
  return site.clips.find((clip) => keyOf(clip) === key);
}

/** @param {string} key */
export function jobOf(key) {
  return new URLSearchParams(key).get("job");
}

/** The result that was opened last. */
export function lastResult() {
  return kept.last;
}

/**
 * @param {string} key
 * @param {import("./activity.js").Watch} watch
 */
export async function resultFor(key, watch) {
  const [clip, job] = [clipOf(key), jobOf(key)];
  if (key === OWN && kept.own) kept.last = kept.own;
  if (kept.last?.key === key) return kept.last;
  if (job !== null) return openResult(await finishedScene(job, watch), { key });
  if (clip) {
    const bytes = await download(address(clip.url), "The clip", watch.signal);
    return openResult(bytes, { key, title: clip.title });
  }
  throw new Problem(
    key === OWN
      ? "A result from your own browser lasts only as long as its tab. Drop its file here again."
      : "This site has no such clip. Choose one from the list.",
  );
}

/**
 * Fill a list with all that can be opened.
 * @param {HTMLSelectElement} select
 * @param {string} key  The chosen one.
 */
export function listResults(select, key) {
  const yours = [...new Set([kept.own, kept.last])].flatMap((result) =>
    result && !clipOf(result.key) ? [result] : [],
  );
  const entries = (/** @type {boolean} */ simulated) =>
    site.clips
      .filter((clip) => clip.simulated === simulated)
      .map((clip) => ({ key: keyOf(clip), title: clip.title }));
  const groups = { Yours: yours, Simulated: entries(true), Recorded: entries(false) };
  select.replaceChildren();
  for (const [label, members] of Object.entries(groups)) {
    const options = members.map((member) => new Option(member.title, member.key));
    if (options.length) select.append(html("optgroup", { label }, ...options));
  }
  select.value = key;
}
