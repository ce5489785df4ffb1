// Joins the views of the one document: home, check, studio and ablation.

import { showAblation } from "../ablation/ablation.js";
import { addFiles, hasFiles, showCheck } from "../check/check.js";
import { contentOf } from "../check/choices.js";
import { preloadMujoco } from "../runtime/mujoco.js";
import { python } from "../runtime/python.js";
import { showStudio } from "../studio/studio.js";
import { byId } from "../ui/dom.js";
import { hideTooltip } from "../ui/tooltip.js";
import { Activity, stopActivities } from "./activity.js";
import { acceptFiles } from "./drop.js";
import { showHome } from "./home.js";
import { OWN, openResult } from "./results.js";
import { navigate, startRouter } from "./router.js";

/** Each shows itself, and tidies up when its signal aborts. */
const VIEWS = { home: showHome, check: showCheck, studio: showStudio, ablation: showAblation };
const SAVED = /\.(smocap|zip)$/i;

const opening = new Activity();
let visit = new AbortController();

/**
 * @param {string} path
 * @param {URLSearchParams} parameters
 * @returns {keyof typeof VIEWS}
 */
function viewAt(path, parameters) {
  if (path === "ablation/") return "ablation";
  if (path !== "studio/") return "home";
  return parameters.has("inputs") || (parameters.has("check") && hasFiles()) ? "check" : "studio";
}

/** @param {File} file */
function openSaved(file) {
  opening.run("Opening the result", async (watch) => {
    const content = await contentOf(file);
    const zipped = /\.zip$/i.test(file.name);
    await openResult(
      zipped ? await python.call("browser.tasks.saved_in", { archive: content }, watch) : content,
    );
    watch.signal.throwIfAborted();
    navigate(`studio/#${OWN}`);
  });
}

preloadMujoco();
startRouter((path, parameters) => {
  visit.abort();
  visit = new AbortController();
  stopActivities();
  hideTooltip();
  const shown = viewAt(path, parameters);
  for (const name of Object.keys(VIEWS)) byId(name).hidden = name !== shown;
  document.title = `${byId(shown).dataset.title} · SmoCap`;
  VIEWS[shown](visit.signal, parameters);
});
acceptFiles((files, field) => {
  const saved = files.find((file) => SAVED.test(file.name));
  if (saved) return openSaved(saved);
  addFiles(files, { field, afresh: Boolean(byId("check").hidden) });
  navigate("studio/#check");
});
