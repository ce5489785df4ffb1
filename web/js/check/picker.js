// Correcting a label: pick its landmark on the model, or from a list.

import { Activity } from "../app/activity.js";
import { MARKER_RADIUS } from "../player/replay.js";
import { python } from "../runtime/python.js";
import { byId, html, lazy } from "../ui/dom.js";
import { inWords } from "../ui/format.js";
import { rgb } from "../ui/theme.js";
import { Figure } from "../viewer/figure.js";
import { watchPoints } from "../viewer/picking.js";
import { Dots } from "../viewer/points.js";
import { Stage } from "../viewer/stage.js";
import { asInputs } from "./choices.js";

/** @typedef {import("../scene/types.js").Rig} Rig */
/** @typedef {{rig: Rig, track: import("../scene/types.js").Track, framing: import("../scene/types.js").Framing}} Neutral */

const [DETECT, LEAVE_OUT] = ["?", ""];

const activity = new Activity();
const dialog = byId("picker", HTMLDialogElement);
const places = byId("picker-place", HTMLSelectElement);
const theStage = lazy(() => {
  const stage = new Stage(byId("picker-stage"), "The model's landmarks", { view: "front" });
  stage.camera.offerViews(byId("picker-views"));
  return stage;
});

/**
 * Ask where a column belongs, and put the answer among the choices.
 * @param {import("./types.js").Choices} choices
 * @param {import("./types.js").Column[]} columns
 * @param {number} index
 * @returns {Promise<boolean>}  Whether an answer was given.
 */
export async function pickLandmark(choices, columns, index) {
  const column = columns[index];
  const open = new AbortController();
  await activity.run("Opening the model", async ({ signal }) => {
    const files = choices.files.filter(({ field }) => field === "model" || field === "config");
    const inputs = await asInputs({ ...choices, files });
    /** @type {Neutral} */
    const model = await python.call("browser.check.landmarks", { inputs });
    const figure = await Figure.open(model.rig, { signal: open.signal });
    await figure.pose(model.track, 0);
    signal.throwIfAborted();
    byId("picker-label").textContent = column.label || column.key;
    listPlaces(model.rig, column);
    dialog.returnValue = "";
    dialog.showModal();
    showLandmarks(model, figure, new Set(columns.map(({ place }) => place)), open.signal);
  });
  if (dialog.open)
    await new Promise((done) => dialog.addEventListener("close", done, { once: true }));
  const answered = dialog.returnValue === "use";
  dialog.returnValue = "";
  open.abort();
  if (!answered) return false;

  const place = places.value;
  const isLandmark = places.selectedOptions[0].dataset.marker !== undefined;
  for (const [key, other] of Object.entries(choices.picks)) {
    const isThisColumn = key === column.label || key === `#${index + 1}`;
    if (isThisColumn || (isLandmark && other === place)) delete choices.picks[key];
  }
  choices.picks = { ...choices.picks, [column.key]: place === LEAVE_OUT ? null : place };
  return true;
}

/**
 * @param {Rig} rig
 * @param {import("./types.js").Column} column
 */
function listPlaces(rig, { place, state, suggestions }) {
  const groups = rig.bodies.flatMap(({ name: body }, index) => {
    const markers = rig.markers.filter((marker) => marker.body === index);
    if (!markers.length) return [];
    const options = markers.map(({ name }) =>
      html("option", { value: name, "data-marker": true }, name),
    );
    // A mapping that names a body asks for a tracking marker, unless a marker has that name too.
    if (!rig.markers.some(({ name }) => name === body)) {
      options.push(new Option(`Anywhere on: ${inWords(body)}`, body));
    }
    return [html("optgroup", { label: inWords(body) }, ...options)];
  });
  places.replaceChildren(
    new Option("Let SmoCap decide", DETECT),
    new Option("Leave this marker out", LEAVE_OUT),
    ...groups,
  );
  places.value = place ?? suggestions[0] ?? (state === "ignored" ? LEAVE_OUT : DETECT);
  if (places.selectedIndex < 0) places.value = DETECT;
}

/**
 * @param {Neutral} model
 * @param {Figure} figure
 * @param {Set<string | null>} taken  The landmarks that have a label.
 * @param {AbortSignal} signal
 */
function showLandmarks({ rig, framing }, figure, taken, signal) {
  const stage = theStage();
  const names = rig.markers.map(({ name }) => name);
  const dots = new Dots("pose", MARKER_RADIUS * framing.size);
  dots.place(figure.markers());
  function mark() {
    const chosen = names.indexOf(places.value);
    dots.paint((index) =>
      rgb(index === chosen ? "marker" : taken.has(names[index]) ? "edge" : "pose"),
    );
    dots.highlight(chosen);
    stage.draw();
  }
  watchPoints(stage, dots, {
    name: (index) => `${names[index]} · ${inWords(rig.bodies[rig.markers[index].body].name)}`,
    hover() {},
    click(index) {
      places.value = names[index];
      mark();
    },
    signal,
  });
  places.addEventListener("change", mark, { signal });
  signal.addEventListener("abort", () => stage.clear());
  stage.add(figure, dots);
  stage.frame(framing);
  mark();
}
