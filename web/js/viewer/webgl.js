// The WebGL renderer and its lights.

import {
  DirectionalLight,
  HemisphereLight,
  PCFShadowMap,
  WebGLRenderer,
} from "../../../static/vendor/three.js";

/**
 * Light `scene` and return its renderer, or null if the browser has no WebGL 2.
 * @param {HTMLCanvasElement} canvas
 * @param {import("../../../static/vendor/three.js").Scene} scene
 * @param {import("../../../static/vendor/three.js").Object3D} lens
 */
export function webglRenderer(canvas, scene, lens) {
  const context = canvas.getContext("webgl2", { antialias: true, alpha: true });
  if (!context) return null;
  const renderer = new WebGLRenderer({ canvas, context, alpha: true });
  renderer.shadowMap.enabled = true;
  renderer.shadowMap.type = PCFShadowMap;

  const sun = new DirectionalLight(0xffffff, 0.7);
  sun.position.set(0.5, 3, 0.7);
  sun.castShadow = true;
  sun.shadow.radius = 3;
  Object.assign(sun.shadow.camera, { left: -1, right: 1, top: 1, bottom: -1, near: 1, far: 6 });
  // This one moves with the camera, so that the side in view is never the dark one.
  const key = new DirectionalLight(0xffffff, 1.7);
  key.position.set(-2.5, 2, 0);
  lens.add(key);
  scene.add(sun, new HemisphereLight(0xffffff, 0x6f6658, 1.25));
  return renderer;
}
