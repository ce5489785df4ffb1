// A visitor's files and choices, in the forms that Python and the server take.

import { Problem } from "../runtime/problem.js";

/** @typedef {import("./types.js").Choices} Choices */

/** What each field of the server's form is called on the page. Only `trial` may be repeated. */
export const FIELDS = {
  trial: "Trial",
  static: "Static trial",
  model: "Model",
  config: "Model configuration",
  map: "Label mapping",
};

const MOST_MEGABYTES = 250;
const BY_SUFFIX = new Map(
  Object.entries({ xml: "model", osim: "model", toml: "config", json: "map" }),
);
const STATIC_NAME = /static|standing|(^|[^a-z])cal(ib(ration)?)?([^a-z]|$)/i;

/** @returns {Choices} */
export function noChoices() {
  return { files: [], model: "human", options: {}, picks: {} };
}

/**
 * @param {Choices} choices
 * @param {File[]} files
 * @param {string} [field]  By default each file's part is guessed from its name.
 */
export function takeFiles(choices, files, field) {
  const isTrial = (/** @type {File} */ file) => !BY_SUFFIX.has(suffixOf(file));
  const standing = (/** @type {File} */ file) => STATIC_NAME.test(file.name);
  const moves =
    choices.files.some((entry) => entry.field === "trial") ||
    files.some((file) => isTrial(file) && !standing(file));
  for (const file of files) {
    const vacant = !choices.files.some((entry) => entry.field === "static");
    const kind = moves && vacant && standing(file) ? "static" : "trial";
    const entry = { field: "trial", file };
    choices.files.push(entry);
    assign(choices, entry, field ?? BY_SUFFIX.get(suffixOf(file)) ?? kind);
  }
}

/**
 * Give a file a part. A static trial that had it becomes a trial; any other file gives way.
 * @param {Choices} choices
 * @param {Choices["files"][number]} entry
 * @param {string} field
 */
export function assign(choices, entry, field) {
  const holder = choices.files.find((other) => other !== entry && other.field === field);
  if (holder && field === "static") holder.field = "trial";
  else if (field !== "trial") choices.files = choices.files.filter((other) => other !== holder);
  entry.field = field;
}

/**
 * @param {File} file
 * @returns {Promise<import("../runtime/download.js").Bytes>}
 */
export async function contentOf(file) {
  if (file.size > MOST_MEGABYTES * 1e6) {
    throw new Problem(
      `${file.name} is over ${MOST_MEGABYTES} MB, which is too large for a browser. ` +
        "Use a SmoCap server or `smocap solve`, or export a shorter stretch.",
    );
  }
  const buffer = await file.arrayBuffer().catch(() => {
    throw new Problem(`${file.name} cannot be read. If it is a folder, drop the files in it.`);
  });
  return new Uint8Array(buffer);
}

/**
 * @param {Choices} choices
 * @returns {Promise<import("./types.js").Inputs>}
 */
export async function asInputs({ files, ...rest }) {
  const snapshot = structuredClone(rest);
  const read = files.map(async ({ field, file }) => {
    return { field, name: file.name, content: await contentOf(file) };
  });
  return { ...snapshot, files: await Promise.all(read) };
}

/**
 * @param {Choices} choices
 * @param {string} [mapping]  The text of a mapping file that holds the picks too.
 */
export function asForm({ files, model, options, picks }, mapping = JSON.stringify(picks)) {
  const form = new FormData();
  form.set("model", model);
  for (const { field, file } of files) form[field === "trial" ? "append" : "set"](field, file);
  if (Object.keys(picks).length) form.set("map", new File([mapping], "map.json"));
  for (const [name, value] of Object.entries(options)) {
    for (const each of [value ?? []].flat()) form.append(name, String(each));
  }
  return form;
}

/** @param {File} file */
function suffixOf(file) {
  return file.name.slice(file.name.lastIndexOf(".") + 1).toLowerCase();
}
