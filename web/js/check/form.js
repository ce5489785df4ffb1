// The check's controls: the files, the model and the options, with what was detected for each.

import { button, byId, html, showFacts, showNotes } from "../ui/dom.js";
import { fixed } from "../ui/format.js";
import { assign, FIELDS } from "./choices.js";

/** @typedef {import("./types.js").Choices} Choices */

const controls = /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ ([
  ...byId("check").querySelectorAll("[name]"),
]);
const defaults = new Map(controls.map(({ name, value }) => [name, value]));
const [model, subject] = ["model", "subject"].map((name) =>
  byId(`option-${name}`, HTMLSelectElement),
);

/** @param {Choices} choices */
export function showOptions({ files, model: builtIn, options }) {
  for (const control of controls) {
    control.value = String(options[control.name] ?? defaults.get(control.name));
  }
  const own = files.find(({ field }) => field === "model");
  model.querySelector("[value='']")?.remove();
  if (own) model.add(new Option(own.file.name, ""));
  model.value = own ? "" : builtIn;
}

/** @param {Choices} choices  Changed to what the controls say. */
export function readOptions(choices) {
  for (const { name, value, type } of controls.filter((control) => control !== model)) {
    choices.options[name] = value && type === "number" ? Number(value) : value || null;
  }
  if (!model.value) return;
  // Landmarks that were picked on one model mean nothing on another.
  const files = choices.files.filter(({ field }) => field !== "model");
  if (model.value !== choices.model || files.length < choices.files.length) choices.picks = {};
  Object.assign(choices, { model: model.value, files });
}

/**
 * @param {Choices} choices
 * @param {() => void} onChange
 */
export function showFiles(choices, onChange) {
  const items = choices.files.map((entry) => {
    const { name, size } = entry.file;
    const options = Object.entries(FIELDS).map(([field, label]) => new Option(label, field));
    const part = html("select", { "aria-label": `What ${name} is` }, ...options);
    part.value = entry.field;
    part.addEventListener("change", () => {
      assign(choices, entry, part.value);
      onChange();
    });
    function remove() {
      choices.files = choices.files.filter((other) => other !== entry);
      onChange();
    }
    const bytes = size < 1e6 ? `${Math.ceil(size / 1e3)} kB` : `${fixed(size / 1e6)} MB`;
    return html(
      "li",
      {},
      html("span", {}, name, " ", html("span", { class: "hint" }, bytes)),
      part,
      button("Remove", remove, { "aria-label": `Remove ${name}` }),
    );
  });
  byId("file-list").replaceChildren(...items);
}

/**
 * @param {Choices} choices
 * @param {import("./types.js").Preview | null} preview
 */
export function showDetected({ options }, preview) {
  for (const name of /** @type {const} */ (["units", "up"])) {
    const detected = !options[name] && preview?.[name];
    const [automatic] = byId(`option-${name}`, HTMLSelectElement).options;
    automatic.text = detected ? `${detected} (detected)` : "Detect";
  }
  const heading = byId("option-heading", HTMLInputElement);
  heading.placeholder = preview?.heading == null ? "Detect" : `${preview.heading} (detected)`;

  const names = new Set([...(preview?.subjects ?? []), String(options.subject ?? "")]);
  const usual = names.size > 2 ? "Choose one" : (preview?.subject ?? "Not named");
  names.delete("");
  subject.replaceChildren(
    new Option(usual, ""),
    ...[...names].map((name) => new Option(name, name)),
  );
  subject.value = String(options.subject ?? "");

  showFacts(byId("check-facts"), [
    ["Marker set", preview ? (preview.marker_set ?? "Not a known one") : "–"],
    ["Frames", preview?.frames.toLocaleString("en") ?? "–"],
    ["Rate", preview ? `${Number(preview.rate_hz.toFixed(2))} Hz` : "–"],
    ["Length", preview ? `${fixed(preview.frames / preview.rate_hz)} s` : "–"],
  ]);
  showNotes(byId("check-notes"), preview?.notes ?? []);
}
