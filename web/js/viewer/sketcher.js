// Draws a stage as sticks and dots, for browsers without WebGL.

/** @typedef {ArrayLike<number>} Point  In the model's world. */

/**
 * @typedef {object} Pen
 * @property {(from: Point, to: Point, colour: string, width: number) => void} line
 * @property {(at: Point, colour: string) => void} dot
 */

const DOT_WIDTH = 7;

export class Sketcher {
  #canvas;
  #stage;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {import("./stage.js").Stage} stage
   */
  constructor(canvas, stage) {
    this.#canvas = canvas;
    this.#stage = stage;
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  setSize(width, height) {
    Object.assign(this.#canvas, { width, height });
  }

  render() {
    const context = this.#canvas.getContext("2d");
    if (!context) return;
    const ratio = this.#canvas.width / this.#canvas.clientWidth;
    context.reset();
    context.scale(ratio, ratio);
    context.lineCap = "round";
    /** @type {Pen["line"]} */
    const line = (from, to, strokeStyle, lineWidth) => {
      const [start, end] = [this.#stage.project(from), this.#stage.project(to)];
      Object.assign(context, { strokeStyle, lineWidth });
      context.beginPath();
      context.moveTo(start.x, start.y);
      // A line of no length would not be drawn.
      context.lineTo(end.x + 0.01, end.y);
      context.stroke();
    };
    for (const layer of this.#stage.layers.filter(({ visible }) => visible)) {
      layer.sketch({ line, dot: (at, colour) => line(at, at, colour, DOT_WIDTH) });
    }
  }
}
