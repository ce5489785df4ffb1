// A camera that orbits the subject. The subject faces +X, with +Y up and +Z to its right.

import {
  MathUtils,
  OrbitControls,
  PerspectiveCamera,
  Spherical,
} from "../../../static/vendor/three.js";

/** @type {Map<string, number[]>} Azimuth from the subject's right and elevation, in degrees. */
const VIEWS = new Map(
  Object.entries({
    oblique: [48, 9],
    side: [0, 3],
    front: [90, 3],
    back: [-90, 3],
    top: [0, 89.9],
  }),
);
/** @type {Record<string, [azimuth: number, elevation: number, zoom: number]>} */
const KEYS = {
  ArrowLeft: [10, 0, 1],
  ArrowRight: [-10, 0, 1],
  ArrowUp: [0, -10, 1],
  ArrowDown: [0, 10, 1],
  "+": [0, 0, 1.2],
  "=": [0, 0, 1.2],
  "-": [0, 0, 1 / 1.2],
};
const DISTANCE = 4;
const ZOOMS = [0.4, 8];
const MARGIN = 1.14;

/** Fires `change` whenever it moves. */
export class Camera extends EventTarget {
  lens = new PerspectiveCamera(20, 1, 0.1, 30);
  #controls;
  #held = { radius: 0.5, halfHeight: 0.5 };
  /** @type {string | null} */
  #name = null;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {string} view
   */
  constructor(canvas, view) {
    super();
    // The wheel scrolls the page until the view has been chosen by a click or by the keyboard.
    canvas.addEventListener("wheel", (event) => {
      if (document.activeElement !== canvas && !event.ctrlKey) event.stopImmediatePropagation();
    });
    this.#controls = new OrbitControls(this.lens, canvas);
    Object.assign(this.#controls, {
      minDistance: DISTANCE / ZOOMS[1],
      maxDistance: DISTANCE / ZOOMS[0],
      maxTargetRadius: 1,
      zoomToCursor: true,
    });
    canvas.style.touchAction = "pan-y";
    this.look(view);
    this.#controls.addEventListener("change", () => {
      this.#name = null;
      this.dispatchEvent(new Event("change"));
    });
    canvas.addEventListener("keydown", (event) => this.#turn(event));
  }

  /** A name, or numbers, that `look` takes. */
  get view() {
    return this.#name ?? String(this.#numbers().map((value) => Number(value.toFixed(3))));
  }

  /** @param {string} view  Anything that is not a view is ignored. */
  look(view) {
    const numbers = VIEWS.get(view) ?? view.split(",").map(Number);
    if (numbers.length < 2 || !numbers.every(Number.isFinite)) return;
    const [azimuth, elevation, zoom = 1, x = 0, y = 0, z = 0] = numbers;
    const distance = DISTANCE / MathUtils.clamp(zoom, ZOOMS[0], ZOOMS[1]);
    const polar = MathUtils.degToRad(90 - MathUtils.clamp(elevation, -89.9, 89.9));
    this.lens.position
      .setFromSphericalCoords(distance, polar, MathUtils.degToRad(azimuth))
      .add(this.#controls.target.set(x, y, z));
    this.#controls.update();
    this.#name = VIEWS.has(view) ? view : null;
    this.dispatchEvent(new Event("change"));
  }

  /** @param {Element} group  Of buttons, each with a view's name as its value. */
  offerViews(group) {
    for (const button of group.querySelectorAll("button")) {
      const mark = () => button.setAttribute("aria-pressed", String(button.value === this.#name));
      button.addEventListener("click", () => this.look(button.value));
      this.addEventListener("change", mark);
      mark();
    }
  }

  /**
   * Keep an upright cylinder about the origin in view.
   * @param {number} radius
   * @param {number} halfHeight
   */
  hold(radius, halfHeight) {
    this.#held = { radius, halfHeight };
  }

  /** @param {number} aspect  Of the picture: width over height. */
  fit(aspect) {
    const { radius, halfHeight } = this.#held;
    const reach = MARGIN * Math.max(halfHeight + 0.1 * radius, radius / aspect, 0.75 * radius);
    this.lens.aspect = aspect;
    this.lens.fov = MathUtils.radToDeg(2 * Math.atan(reach / DISTANCE));
    this.lens.updateProjectionMatrix();
    this.lens.updateMatrixWorld();
  }

  #numbers() {
    const { target } = this.#controls;
    const { theta, phi, radius } = new Spherical().setFromVector3(
      this.lens.position.clone().sub(target),
    );
    return [MathUtils.radToDeg(theta), 90 - MathUtils.radToDeg(phi), DISTANCE / radius, ...target];
  }

  /** @param {KeyboardEvent} event */
  #turn(event) {
    const step = KEYS[event.key];
    if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const [azimuth, elevation, zoom, ...target] = this.#numbers();
    this.look(String([azimuth + step[0], elevation + step[1], zoom * step[2], ...target]));
  }
}
