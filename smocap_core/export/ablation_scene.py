"""One trial under the three spines, as the ablation page draws it. See web/js/scene/types.d.ts."""

from itertools import combinations
from typing import Any

import numpy as np

from ..ablation import SpineAblation, SpineVariant
from ..analysis.spine import spatial_roughness, spine_angles, spine_curves, temporal_roughness
from ..arrays import Floats
from ..model.model import Model
from .archive import pack, rounded
from .framing import frame_poses
from .rig import describe_rig, describe_track

_BITS = 14  # 0.06 mm and 0.004 degrees: these values are only drawn.


def ablation_bytes(
    ablation: SpineAblation, truth: dict[str, Any] | None = None, compression: int = 1
) -> bytes:
    """`truth` is that of a simulated clip's saved result."""
    variants = ablation.variants
    subject, motion = (first := variants["poly"].reconstruction).subject, first.motion
    model, skeleton = subject.model, subject.skeleton
    true_angles, true_curves = _true_spine(model, truth) if truth else (None, None)
    pairs = list(combinations(variants.values(), 2))
    apart = sum(np.linalg.norm(a.curves - b.curves, axis=2).mean(axis=1) for a, b in pairs)
    document = {
        "kind": "ablation",
        "name": motion.name,
        "rate_hz": float(motion.rate_hz),
        "times": motion.times,
        "measured": rounded(motion.measured, _BITS),
        "rig": describe_rig(model, skeleton, subject.scales),
        "framing": frame_poses(model, skeleton, motion.coordinates, motion.rate_hz),
        "telling_frame": int(np.argmax(apart)),
        "variants": {name: _describe(variant, true_curves) for name, variant in variants.items()},
        "truth": None,
    }
    if true_angles is not None and true_curves is not None:
        document["truth"] = {
            "angles": rounded(true_angles, _BITS),
            "curves": rounded(true_curves, _BITS),
            "spatial_roughness": spatial_roughness(true_angles),
            "temporal_roughness": temporal_roughness(true_angles, motion.rate_hz),
        }
    return pack(document, compression)


def _true_spine(model: Model, truth: dict[str, Any]) -> tuple[Floats, Floats]:
    skeleton = model.skeleton.scaled(np.array([body["scale"] for body in truth["rig"]["bodies"]]))
    coordinates = truth["track"]["coordinates"].astype(float)
    return spine_angles(model, coordinates), spine_curves(model, skeleton, coordinates)


def _describe(variant: SpineVariant, true_curves: Floats | None) -> dict[str, Any]:
    solved = variant.reconstruction
    misses = None if true_curves is None else ((variant.curves - true_curves) ** 2).sum(axis=2)
    track = describe_track(solved.subject.skeleton, solved.motion.coordinates)
    return {
        "track": {name: rounded(values, _BITS) for name, values in track.items()},
        "angles": rounded(variant.angles, _BITS),
        "curves": rounded(variant.curves, _BITS),
        "freedoms": variant.freedoms,
        "rmse": variant.rmse,
        "spatial_roughness": variant.spatial_roughness,
        "temporal_roughness": variant.temporal_roughness,
        "ms_per_frame": variant.ms_per_frame,
        "curve_error": None if misses is None else float(np.sqrt(misses.mean())),
    }
