// Taking a result away: its files, a picture, or a link.

import { Activity } from "../app/activity.js";
import { OWN } from "../app/results.js";
import { address } from "../app/site.js";
import { python } from "../runtime/python.js";
import { byId, html, save } from "../ui/dom.js";

const activity = new Activity();

/** @param {import("./studio.js").Session} session */
export function showSaving({ result, motion, timeline, stage, signal, link }) {
  const name = motion.name;
  const saveScene = () => save(new Blob([result.bytes]), `${name}.smocap`);

  function saveEverything() {
    activity.run("Writing the files", async (watch) => {
      const archive = await python.call("browser.tasks.everything", { saved: result.bytes }, watch);
      save(new Blob([archive], { type: "application/zip" }), `${name}.zip`);
    });
  }
  async function savePicture() {
    const what = result.title + (result.scene.truth ? " (simulated)" : "");
    const picture = await stage.picture(`${what}, frame ${timeline.frame} · SmoCap`);
    save(picture, `${name}-frame-${timeline.frame}.png`);
  }
  async function copyLink() {
    const url = address(`studio/#${link()}`);
    const field = html("input", { readonly: true, value: url, "aria-label": "Link" });
    // There is no clipboard on a page served over plain HTTP.
    const copied = await navigator.clipboard?.writeText(url).then(
      () => true,
      () => false,
    );
    const opens = "It opens this clip, frame and view.";
    activity.say(`${copied ? "The link is copied." : "Copy this link."} ${opens}`, "plain", [
      field,
    ]);
    field.select();
  }

  byId("copy-link").hidden = result.key === OWN;
  const actions = {
    "save-everything": saveEverything,
    "save-scene": saveScene,
    "save-picture": savePicture,
    "copy-link": copyLink,
  };
  for (const [id, action] of Object.entries(actions)) {
    byId(id).addEventListener("click", action, { signal });
  }
}
