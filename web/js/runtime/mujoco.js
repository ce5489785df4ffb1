// The page's side of the MuJoCo worker.

import { Channel } from "./channel.js";

/** @typedef {import("../scene/types.js").Rig} Rig */

const channel = new Channel(new URL("../workers/mujoco-worker.js", import.meta.url), "MuJoCo");

/** Begin the download early. A failure shows when MuJoCo is first used. */
export function preloadMujoco() {
  channel.call("start", []).catch(() => {});
}

/**
 * Compile MJCF into the named `mjModel` arrays, with the names of bodies, joints and sites.
 * @param {string} xml
 * @param {string[]} fields
 * @returns {Promise<Record<string, unknown>>}
 */
export function compileArrays(xml, fields) {
  return channel.call("arrays", [xml, fields]);
}

/** One compiled model. MuJoCo collects no garbage, so call `close` when done. */
export class Poser {
  #handle;

  /** @param {number} handle */
  constructor(handle) {
    this.#handle = handle;
  }

  /** @param {Rig} rig */
  static async open(rig) {
    const counts = [rig.bodies.length, rig.joint_columns.length];
    return new Poser(await channel.call("open", [rig.mjcf, ...counts]));
  }

  /**
   * @param {ArrayLike<number>} joints  One displacement a joint, radians or metres.
   * @returns {Promise<Float32Array>}  Seven numbers a body: origin, then quaternion (x, y, z, w).
   */
  pose(joints) {
    return channel.call("pose", [this.#handle, joints]);
  }

  close() {
    channel.call("close", [this.#handle]).catch(() => {});
  }
}
