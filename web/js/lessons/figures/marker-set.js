// Lesson 5: put markers on a leg, and see how well each angle is then known.

import { button, html } from "../../ui/dom.js";
import { sketch } from "../toolkit/anatomy.js";
import { Panel } from "../toolkit/panel.js";
import { degrees, plusOrMinus } from "../toolkit/units.js";

/** @typedef {import("../toolkit/figure.js").LiveFigure} LiveFigure */
/** @typedef {{name: string, label: string, point: number[], worn: boolean}} Place */
/** @typedef {{label: string, body: string, deviation: number | null}} Angle */

const LONGEST_BAR = 12;
const BEHIND = ["RPSI", "LPSI", "RGTR", "RTHI", "RKNE", "RTIB", "RANK", "RHEE", "RMT5"];
const SWITCH = { width: 104, height: 30 };

/** @type {import("../toolkit/figure.js").View} */
export function markerSet(figure) {
  const panel = new Panel(figure, {
    label: "A pelvis and right leg, with the places where a marker can go",
    x: [-0.29, 0.23],
    y: [-1.02, 0.11],
    kind: "whole tall",
  });
  const table = html("table");
  figure.part("panels").append(html("div", { class: "deviations" }, table));
  const switches = addSwitches(figure, panel);
  const add = button("Add the best next marker", () => wear(figure, figure.answer.best, true));
  figure.part("controls").append(
    add,
    button("Remove all", () => figure.set({ markers: [] })),
  );
  figure.key(["measured", "Marker on"], ["spare", "Marker off"], ["unobserved", "Not observed"]);

  return (answer) => {
    /** @type {{places: Place[], angles: Angle[]}} */
    const { places, angles } = answer;
    const lost = new Set(angles.filter((each) => each.deviation === null).map((each) => each.body));
    const anchors = switchAnchors(panel, places);
    panel.draw(
      sketch(panel, answer.shapes, (body) => (lost.has(body) ? "unobserved" : "")),
      places.map(({ point, worn }, n) =>
        panel.line([anchors[n], point], `leader ${worn ? "marker" : ""}`),
      ),
      places.map(({ point, worn }) =>
        panel.dot(point, worn ? 5 : 3.5, worn ? "measured" : "spare"),
      ),
    );
    places.forEach(({ worn }, index) => {
      switches[index].ariaPressed = String(worn);
      panel.pin(switches[index], anchors[index]);
    });
    table.replaceChildren(
      html("caption", {}, "Standard deviation"),
      html("tbody", {}, ...angles.map(row)),
    );
    add.disabled = answer.best === null;
    figure.facts(
      ["Markers", String(places.filter(({ worn }) => worn).length), "marker"],
      [
        "Angles observed",
        `${angles.filter((each) => each.deviation !== null).length} of ${angles.length}`,
        "pose",
      ],
      ["Best next marker", places.find(({ name }) => name === answer.best)?.label ?? "–"],
    );
  };
}

/**
 * @param {LiveFigure} figure
 * @param {string} name
 * @param {boolean} worn
 */
function wear(figure, name, worn) {
  /** @type {string[]} */
  const markers = figure.inputs.markers;
  if (markers.includes(name) === worn) return;
  figure.set({ markers: worn ? [...markers, name] : markers.filter((other) => other !== name) });
}

/**
 * A button for each place. Dragging on from one sets the others that it crosses alike.
 * @param {LiveFigure} figure
 * @param {Panel} panel
 */
function addSwitches(figure, panel) {
  /** @type {boolean | null} */
  let painting = null;
  for (const ending of ["pointerup", "pointercancel"]) {
    addEventListener(ending, () => {
      painting = null;
    });
  }
  /** @type {Place[]} */
  const places = figure.answer.places;
  return places.map(({ name, label }) => {
    const isOff = () => !figure.inputs.markers.includes(name);
    const toggle = html(
      "button",
      {
        type: "button",
        class: `switch ${BEHIND.includes(name) ? "behind" : ""}`,
        onpointerdown: (/** @type {PointerEvent} */ event) => {
          if (event.button) return;
          // A finger is captured by the first button, which would hide the others from it.
          toggle.releasePointerCapture(event.pointerId);
          painting = isOff();
          wear(figure, name, painting);
        },
        onpointerenter: () => painting !== null && wear(figure, name, painting),
        // A pointer has done its work by now; a click without one comes from the keyboard.
        onclick: (/** @type {MouseEvent} */ event) =>
          event.detail === 0 && wear(figure, name, isOff()),
      },
      label,
    );
    panel.element.append(toggle);
    return toggle;
  });
}

/**
 * Where each switch meets its line: in two columns beside the leg, as near its marker as fits.
 * @param {Panel} panel
 * @param {Place[]} places
 */
function switchAnchors(panel, places) {
  const { width, height } = panel.box;
  const reach = Math.min(width / 2 - SWITCH.width, 100);
  const anchors = places.map(({ name, point }) => [
    width / 2 + (BEHIND.includes(name) ? -reach : reach),
    panel.toPixels(point)[1],
  ]);
  for (const side of new Set(anchors.map(([x]) => x))) {
    const column = anchors.filter(([x]) => x === side).sort((a, b) => a[1] - b[1]);
    let limit = -SWITCH.height / 2;
    for (const anchor of column) limit = anchor[1] = Math.max(anchor[1], limit + SWITCH.height);
    limit = height + SWITCH.height / 2;
    for (const anchor of column.reverse())
      limit = anchor[1] = Math.min(anchor[1], limit - SWITCH.height);
  }
  return anchors.map((anchor) => panel.fromPixels(anchor));
}

/** @param {Angle} angle */
function row({ label, deviation }) {
  const bar = html("span", { class: deviation === null ? "bar unobserved" : "bar" });
  bar.style.width = `${100 * Math.min((deviation ?? Infinity) / LONGEST_BAR, 1)}%`;
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, label),
    html("td", { class: "gauge" }, bar),
    html(
      "td",
      { class: "number" },
      plusOrMinus(deviation, (angle) => degrees(angle, 1)),
    ),
  );
}
