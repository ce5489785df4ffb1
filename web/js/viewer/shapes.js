// MuJoCo's primitives as geometry, for bodies that have no bone mesh.

import {
  BoxGeometry,
  CapsuleGeometry,
  CylinderGeometry,
  mergeGeometries,
  Quaternion,
  SphereGeometry,
} from "../../../static/vendor/three.js";

/** @typedef {import("../scene/types.js").Shape} Shape */

const AROUND = 14;

/**
 * One geometry for all the shapes of a body, in its frame.
 * @param {Shape[]} shapes
 */
export function shapesGeometry(shapes) {
  return mergeGeometries(
    shapes.map(({ kind, size, position, quaternion: [w, x, y, z] }) =>
      primitive(kind, size)
        .applyQuaternion(new Quaternion(x, y, z, w))
        .translate(...position),
    ),
  );
}

/**
 * @param {Shape["kind"]} kind
 * @param {Shape["size"]} size  Radii and half lengths. Capsules and cylinders lie along Z.
 */
function primitive(kind, [a, b, c]) {
  switch (kind) {
    case "capsule":
      return new CapsuleGeometry(a, 2 * b, 4, AROUND).rotateX(Math.PI / 2);
    case "cylinder":
      return new CylinderGeometry(a, a, 2 * b, AROUND).rotateX(Math.PI / 2);
    case "box":
      return new BoxGeometry(2 * a, 2 * b, 2 * c);
    case "ellipsoid":
      return new SphereGeometry(1, AROUND, 10).scale(a, b, c);
    default:
      return new SphereGeometry(a, AROUND, 10);
  }
}
