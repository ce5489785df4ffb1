// What the studio's stage shows, and in which colours.

import { byId } from "../ui/dom.js";

/** @param {import("./studio.js").Session} session */
export function showLayers({ result, replay, signal }) {
  const isOn = (/** @type {string} */ name) => byId(`show-${name}`, HTMLInputElement).checked;
  byId("truth-switch").hidden = !result.scene.truth;

  function apply() {
    const { measured, fitted, residuals } = replay.layers;
    measured.visible = isOn("measured");
    fitted.visible = isOn("fitted");
    residuals.visible = measured.visible && fitted.visible;
    replay.showsDoubt = isOn("doubt");
    byId("doubt-legend").hidden = !replay.showsDoubt;
    replay.showTruth(isOn("truth")).catch((error) => signal.aborted || reportError(error));
  }
  byId("layers").addEventListener("change", apply, { signal });
  apply();
}
