// What a reader moves: a handle on the picture, or a slider. Both take mouse, touch and keys.

import { html } from "../../ui/dom.js";

/** @typedef {import("./figure.js").LiveFigure} LiveFigure */
/** @typedef {import("./figure.js").Values} Values */
/** @typedef {import("./panel.js").Point} Point */

/** @type {Record<string, [axis: number, steps: number]>} */
const KEYS = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowDown: [1, -1],
  ArrowUp: [1, 1],
  PageDown: [0, -10],
  PageUp: [0, 10],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

/**
 * @param {LiveFigure} figure
 * @param {import("./panel.js").Panel} panel
 * @param {object} handle
 * @param {string} handle.label
 * @param {string[]} handle.inputs  What the left and right keys change; then, if it is another
 *   input, what up and down do.
 * @param {(point: Point) => Values} handle.dragged  The inputs that put the handle at a point.
 * @returns {(point: Point, reading: string) => void}  Places it, and says its value in words.
 */
export function addHandle(figure, panel, { label, inputs, dragged }) {
  const { lower, upper } = figure.ranges[inputs[0]];
  const handle = html("div", {
    class: "handle",
    role: "slider",
    tabindex: 0,
    "aria-label": label,
    "aria-valuemin": lower,
    "aria-valuemax": upper,
  });
  panel.element.append(handle);
  let centre = [0, 0];
  let grip = [0, 0];

  /** @param {PointerEvent} event */
  const inPanel = ({ clientX, clientY }) => {
    const { left, top } = panel.element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  handle.addEventListener("pointerdown", (event) => {
    handle.setPointerCapture(event.pointerId);
    grip = inPanel(event).map((at, axis) => at - centre[axis]);
  });
  handle.addEventListener("pointermove", (event) => {
    if (!handle.hasPointerCapture(event.pointerId)) return;
    figure.set(dragged(panel.fromPixels(inPanel(event).map((at, axis) => at - grip[axis]))));
  });
  handle.addEventListener("keydown", (event) => {
    if (!(event.key in KEYS) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [axis, steps] = KEYS[event.key];
    const name = inputs[axis] ?? inputs[0];
    const { step } = figure.ranges[name];
    figure.set({ [name]: (Math.round(figure.inputs[name] / step) + steps) * step });
  });

  return (point, reading) => {
    centre = panel.toPixels(point);
    panel.pin(handle, point);
    handle.ariaValueNow = String(figure.inputs[inputs[0]]);
    handle.ariaValueText = reading;
  };
}

/**
 * @param {LiveFigure} figure
 * @param {object} slider
 * @param {string} slider.label
 * @param {string} slider.input
 * @param {(value: number) => string} slider.reading  Its value in words.
 * @param {number} [slider.upper]  For a range that has no upper end of its own.
 * @param {string} [slider.colour]
 */
export function addSlider(figure, { label, input, reading, upper, colour }) {
  const range = figure.ranges[input];
  const output = html("span", { class: "reading", "aria-hidden": "true" });
  const slider = html("input", {
    type: "range",
    class: colour,
    min: range.lower,
    max: upper ?? range.upper,
    step: range.step,
    oninput: () => {
      figure.set({ [input]: slider.valueAsNumber });
      show();
    },
  });
  function show() {
    slider.valueAsNumber = figure.inputs[input];
    slider.ariaValueText = output.textContent = reading(figure.inputs[input]);
  }
  figure.part("controls").append(html("label", { class: "slider" }, label, output, slider));
  figure.onDraw(show);
}
