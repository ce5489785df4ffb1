// Solving the same markers again, with other choices.

import { Activity } from "../app/activity.js";
import { jobOf, OWN, openResult } from "../app/results.js";
import { navigate } from "../app/router.js";
import { address } from "../app/site.js";
import { python } from "../runtime/python.js";
import { quantile } from "../scene/tables.js";
import { byId, html } from "../ui/dom.js";
import { count, millimetres } from "../ui/format.js";

const activity = new Activity();
/** @type {WeakMap<import("../app/results.js").Result, number>} The RMSE of what each replaced. */
const earlier = new WeakMap();

/** @param {import("./studio.js").Session} session */
export function showAgain({ result, motion, excluded, signal, link }) {
  const { options, rig } = result.scene;
  const [spine, markers] = ["spine", "markers"].map((name) => {
    const select = byId(`again-${name}`, HTMLSelectElement);
    select.value = String(options[name]);
    return select;
  });
  spine.disabled = rig.spine.length === 0;
  const rmse = quantile(motion.rmse.values, 0.5);
  const before = earlier.get(result);
  const resting =
    before === undefined
      ? "Switch a marker off, or change a mode."
      : `Median RMSE went from ${millimetres(before)} to ${millimetres(rmse)}.`;

  function refresh() {
    const sameMarkers = String([...excluded].sort()) === String(options.exclude?.toSorted());
    const changed =
      !sameMarkers || spine.value !== options.spine || markers.value !== options.markers;
    byId("solve-again").classList.toggle("primary", changed);
    const off = excluded.size ? `, with ${count(excluded.size, "marker")} off` : "";
    byId("again-state").textContent = changed ? `Not solved yet${off}.` : resting;
  }
  /** @param {import("../app/activity.js").Watch} watch */
  async function solve(watch) {
    const chosen = {
      ...options,
      spine: spine.value,
      markers: markers.value,
      exclude: [...excluded],
    };
    const { source, title, lost } = result;
    const bytes = await python.call("browser.tasks.solve", { source, options: chosen }, watch);
    earlier.set(await openResult(bytes, { source, title, lost }), rmse);
    navigate(`studio/#${link().replace(result.key, OWN)}`, { inPlace: true });
  }
  const job = jobOf(result.key);
  const setUp = address(`studio/#inputs=${encodeURIComponent(job ?? "")}`);
  const ways = () => (job ? [html("a", { class: "button", href: setUp }, "Set it up again")] : []);
  byId("panels").addEventListener("change", refresh, { signal });
  byId("solve-again").addEventListener("click", () => activity.run("Solving", solve, { ways }), {
    signal,
  });
  refresh();
}
