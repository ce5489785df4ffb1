// A grid that fades away from the subject, and takes their shadow.

import {
  Group,
  Mesh,
  PlaneGeometry,
  ShaderMaterial,
  ShadowMaterial,
  Vector2,
  Vector3,
} from "../../../static/vendor/three.js";
import { rgb } from "../ui/theme.js";

const RADIUS = 1.3;
const SPACINGS = [0.25, 0.1, 0.05, 0.02, 0.01];

const vertexShader = `
  varying vec2 place;
  void main() {
    place = position.xz;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;
const fragmentShader = `
  uniform vec3 colour;
  uniform vec2 shift;
  uniform float spacing;
  varying vec2 place;
  void main() {
    vec2 cell = place / spacing + shift;
    vec2 width = fwidth(cell);
    // Lines fade out where they come too close together to be told apart.
    vec2 line = (1.0 - min(abs(fract(cell - 0.5) - 0.5) / width, 1.0)) * (1.0 - min(2.0 * width, 1.0));
    float fade = 1.0 - smoothstep(0.1, 1.0, length(place) / ${RADIUS});
    gl_FragColor = vec4(colour, fade * (0.16 + 0.7 * max(line.x, line.y)));
  }`;

export class Floor extends Group {
  #uniforms = {
    colour: { value: new Vector3() },
    shift: { value: new Vector2() },
    spacing: { value: 1 },
  };
  #focus = new Vector2();

  constructor() {
    super();
    const plane = new PlaneGeometry(2 * RADIUS, 2 * RADIUS).rotateX(-Math.PI / 2);
    const veil = { transparent: true, depthWrite: false };
    const uniforms = this.#uniforms;
    const grid = new Mesh(
      plane,
      new ShaderMaterial({ uniforms, vertexShader, fragmentShader, ...veil }),
    );
    const shadow = new Mesh(plane, new ShadowMaterial({ opacity: 0.22, ...veil }));
    shadow.receiveShadow = true;
    [grid.renderOrder, shadow.renderOrder] = [-2, -1];
    this.add(grid, shadow);
    this.recolour();
  }

  /**
   * @param {Vector3} focus  What the camera looks at, in upright axes and metres.
   * @param {number} height  Of the floor, metres.
   * @param {number} size  Metres to a unit of the stage.
   */
  lieUnder(focus, height, size) {
    const spacing = SPACINGS.find((metres) => metres < size / 5) ?? size / 5;
    const step = new Vector2(focus.x, focus.z).sub(this.#focus);
    this.#focus.add(step);
    // When a clip starts over, the grid carries on as if the subject had too.
    if (step.length() < size / 3) this.#uniforms.shift.value.addScaledVector(step, 1 / spacing);
    this.#uniforms.spacing.value = spacing / size;
    this.position.y = (height - focus.y) / size;
  }

  recolour() {
    this.#uniforms.colour.value.set(...rgb("floor"));
  }
}
