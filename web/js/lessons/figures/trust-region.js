// Lesson 2: one trust-region step at a time, from the solver's trace.

import { html } from "../../ui/dom.js";
import { fixed } from "../../ui/format.js";
import { addSlider } from "../toolkit/controls.js";
import { mapPanel, valleyMap } from "../toolkit/leg-views.js";
import { percent } from "../toolkit/units.js";

/** @type {import("../toolkit/figure.js").View} */
export function trustRegion(figure) {
  const map = mapPanel(figure);
  const { steps } = figure.answer;
  addSlider(figure, {
    label: "Step",
    input: "step",
    upper: steps,
    reading: (step) => `${step} of ${steps}`,
  });
  const story = html("p", { class: "story" });
  figure.part("controls").append(story);
  figure.key(
    ["bounds", "Step bounds"],
    ["promise", "Where the model promises a gain"],
    ["true-point", "The true leg"],
  );
  return (answer) => {
    const { path, trial, accepted, truth } = answer;
    const here = path.at(-1);
    const verdict = accepted ? "" : "danger";
    map.draw(
      valleyMap(map, answer.valley),
      map.clipped(map.line(answer.model, "promise", true)),
      map.rectangle(answer.box[0], answer.box[1], "bounds"),
      map.line(path, "stroke faded"),
      path.map((/** @type {number[]} */ point) => map.dot(point, 2.5, "filled faded")),
      map.dot([truth.knee, truth.length], 5, "true-point"),
      map.line([here, trial], "halo"),
      map.line([here, trial], `stroke ${verdict}`),
      map.dot(here, 4.5, "filled"),
      map.dot(trial, 5, `hollow ${verdict}`),
      map.text(trial, accepted ? "accepted" : "rejected", `start ${verdict}`, [6, 18]),
    );
    story.textContent = tell(answer);
    figure.facts(
      ["Predicted drop in cost", percent(answer.predicted)],
      ["Actual drop", percent(answer.actual), verdict],
      ["Ratio ρ", fixed(answer.ratio, 2), verdict],
      ["Damping", answer.damping.toPrecision(2)],
    );
  };
}

/** @param {{accepted: boolean, on_bound: boolean, damping: number, next_damping: number | null}} step */
function tell({ accepted, on_bound, damping, next_damping }) {
  const bound = on_bound ? "The step runs into its bound. " : "";
  if (next_damping === null) return `${bound}The markers now fit, so the solver stops.`;
  const factor = Number(
    (Math.max(next_damping, damping) / Math.min(next_damping, damping)).toFixed(1),
  );
  if (!accepted) {
    return `${bound}The cost went up, so the solver stays where it was, and damps ${factor} times as much.`;
  }
  if (factor === 1)
    return `${bound}The cost fell by a fair part of the promise. Damping stays as it is.`;
  return next_damping > damping
    ? `${bound}The cost fell, but by far less than promised. Damping rises ${factor}-fold.`
    : `${bound}The cost fell much as promised, so the solver grows bolder: damping is divided by ${factor}.`;
}
