// The paper's comparisons in figures: fit, roughness and run time.

import { byId, html, showFacts } from "../ui/dom.js";
import { count, fixed, millimetres } from "../ui/format.js";
import { SPINES } from "./spines.js";

/** @typedef {import("./spines.js").Ablation} Ablation */
/** @typedef {import("../scene/types.js").Variant} Variant */

/** @param {Ablation} ablation */
export function showComparison(ablation) {
  const { variants, truth } = ablation;
  for (const { name } of SPINES) {
    const { freedoms, rmse, spatial_roughness } = variants[name];
    byId(`${name}-freedoms`).textContent = count(freedoms, "variable");
    showFacts(byId(`${name}-facts`), [
      ["Marker fit", millimetres(rmse)],
      ["Roughness", `${fixed(spatial_roughness, 2)}°`],
    ]);
  }
  byId("verdict").replaceChildren(...verdict(ablation));

  /** @param {number} rmse */
  function change(rmse) {
    const percent = 100 * (rmse / variants.classical.rmse - 1);
    return `${percent >= 0.05 ? "+" : ""}${fixed(percent)}%`;
  }
  /** @type {[string, string, (variant: Variant) => number, (value: number) => string][]} */
  const measures = [
    ["Change in fit", "RMSE against classical", (v) => v.rmse, change],
    ["Roughness along the spine", "degrees", (v) => v.spatial_roughness, (n) => fixed(n, 2)],
    ["Roughness in time", "degrees/s²", (v) => v.temporal_roughness, (n) => fixed(n, 0)],
    ["Run time", "ms a frame", (v) => v.ms_per_frame, (n) => fixed(n, 2)],
  ];
  if (truth)
    measures.push(["Distance from the truth", "mm", (v) => 1000 * (v.curve_error ?? 0), fixed]);
  const rows = measures.map(([title, unit, read, format]) => {
    const values = SPINES.map(({ name }) => read(variants[name]));
    const cells = values.map((value, index) => {
      const bar = html("span", { class: `bar ${SPINES[index].tone}` });
      bar.style.width = `${(100 * value) / (Math.max(...values) || 1)}%`;
      return html("td", {}, format(value), bar);
    });
    const heading = html("th", { scope: "row" }, title, html("span", { class: "hint" }, unit));
    return html("tr", {}, heading, ...cells);
  });
  byId("comparison-rows").replaceChildren(...rows);
}

/** @param {Ablation} ablation */
function verdict({ variants, widest_gap }) {
  const fits = SPINES.map(({ name }) => variants[name].rmse);
  const strong = (/** @type {string} */ text) => html("strong", {}, text);
  return [
    "The three marker fits are within ",
    strong(millimetres(Math.max(...fits) - Math.min(...fits))),
    " of each other. The spines are up to ",
    strong(millimetres(widest_gap)),
    " apart.",
  ];
}
