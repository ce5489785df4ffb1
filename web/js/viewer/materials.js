// The surfaces of bones and ghosts.

import { Color, MeshLambertMaterial, SRGBColorSpace } from "../../../static/vendor/three.js";

const OUTPUT = "#include <opaque_fragment>";
const EDGE = "float edge = 1.0 - abs(dot(normal, normalize(vViewPosition)));";

/** @param {import("../ui/theme.js").Rgb} rgb */
export function asColor(rgb) {
  return new Color().setRGB(...rgb, SRGBColorSpace);
}

/** Darker where it turns away, as in an engraving, so that pale bone stands out on a pale page. */
export function boneMaterial() {
  return withEdge(new MeshLambertMaterial(), "outgoingLight *= 1.0 - 0.62 * edge * edge;");
}

/** Clear where it faces the viewer. It yields to a bone that is in the very same place. */
export function ghostMaterial() {
  const material = new MeshLambertMaterial({
    transparent: true,
    depthWrite: false,
    polygonOffset: true,
    polygonOffsetFactor: 1,
    polygonOffsetUnits: 4,
  });
  return withEdge(material, "outgoingLight = diffuse; diffuseColor.a = 0.22 + 0.6 * edge * edge;");
}

/**
 * @param {MeshLambertMaterial} material
 * @param {string} shading  GLSL, in which `edge` goes from 0 face-on to 1 at the outline.
 */
function withEdge(material, shading) {
  material.onBeforeCompile = (shader) => {
    shader.fragmentShader = shader.fragmentShader.replace(OUTPUT, `${EDGE}\n${shading}\n${OUTPUT}`);
  };
  material.customProgramCacheKey = () => shading;
  return material;
}
