// Three stages with one camera and one timeline. The spine is solid, and the rest a ghost.

import { MARKER_RADIUS } from "../player/replay.js";
import { row } from "../scene/tables.js";
import { byId, lazy, newestOnly } from "../ui/dom.js";
import { rgb } from "../ui/theme.js";
import { Figure } from "../viewer/figure.js";
import { Dots } from "../viewer/points.js";
import { Stage } from "../viewer/stage.js";
import { SPINES } from "./spines.js";

/** @typedef {import("../scene/types.js").Rig} Rig */

const theStages = lazy(() => {
  const stages = SPINES.map(
    ({ name }) => new Stage(byId(`${name}-stage`), `The ${name} spine`, { view: "side" }),
  );
  let passingOn = false;
  for (const { camera } of stages) {
    camera.addEventListener("change", () => {
      if (passingOn) return;
      passingOn = true;
      for (const other of stages) if (other.camera !== camera) other.camera.look(camera.view);
      passingOn = false;
    });
  }
  stages[0].camera.offerViews(byId("ablation-views"));
  return stages;
});

/**
 * @param {import("./spines.js").Ablation} ablation
 * @param {import("../player/timeline.js").Timeline} timeline
 * @param {AbortSignal} signal
 * @returns {Promise<import("../viewer/camera.js").Camera>}  The others follow it.
 */
export async function showViews({ rig, variants, measured, framing, trunk }, timeline, signal) {
  const stages = theStages();
  const views = await Promise.all(
    SPINES.map(async ({ name, tone }, index) => {
      const spine = await Figure.open(partOf(rig, true), { signal });
      const rest = await Figure.open(partOf(rig, false), { ghost: "floor", signal });
      spine.paint(() => rgb(tone));
      const dots = new Dots("marker", MARKER_RADIUS * framing.size);
      return { stage: stages[index], track: variants[name].track, spine, rest, dots };
    }),
  );
  signal.throwIfAborted();
  for (const { stage, spine, rest, dots } of views) {
    stage.add(spine, rest, dots);
    signal.addEventListener("abort", () => stage.clear());
  }

  const whole = byId("whole-body", HTMLInputElement);
  const refresh = newestOnly(async () => {
    const { frame } = timeline;
    const posing = views.flatMap(({ spine, rest, track }) =>
      [spine, rest].map((figure) => figure.pose(track, frame)),
    );
    await Promise.all(posing);
    if (signal.aborted) return;
    for (const { stage, dots } of views) {
      dots.place(row(measured, frame));
      stage.frame(whole.checked ? framing : trunk, frame);
    }
  });
  whole.addEventListener("change", refresh, { signal });
  timeline.addEventListener("frame", refresh, { signal });
  await refresh();
  signal.throwIfAborted();
  return stages[0].camera;
}

/**
 * @param {Rig} rig
 * @param {boolean} spine  Whether to draw only the vertebrae, or all but them.
 * @returns {Rig}
 */
function partOf(rig, spine) {
  const kept = (/** @type {{body: number}} */ { body }) => rig.spine.includes(body) === spine;
  return { ...rig, bones: rig.bones.filter(kept), shapes: rig.shapes.filter(kept) };
}
