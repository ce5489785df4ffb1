"""Simulated trials of the built-in human that lie exactly within the model."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from smocap_core import Trial, load_model
from smocap_core.model.posing import pose, with_dependents
from smocap_core.model.proxy import ProxyMap
from smocap_core.model.scaling import ScaleMap

RATE_HZ = 50.0

_SIDED = "FHD BHD SHO UPA ELB ELM WRA WRB FIN ASI PSI THI KNE KNM TIB ANK MED HEE TOE MT5"
LABELS = ["C7", "T10", "CLAV", "STRN", *(side + name for name in _SIDED.split() for side in "RL")]

# Variable -> (middle, amplitude), degrees or metres.
_SWINGS = {
    "pelvis_tx": (0, 0.3),
    "pelvis_ty": (0.95, 0.05),
    "hip_flexion": (25, 25),
    "hip_adduction": (-5, 6),
    "hip_rotation": (0, 10),
    "knee_angle": (45, 35),
    "knee_adduction": (0, 2),
    "knee_rotation": (0, 4),
    "ankle_angle": (0, 12),
    "elbow_flex": (60, 35),
    "pro_sup": (70, 25),
    "spine_flexion_0": (15, 20),
    "spine_bending_0": (0, 12),
    "spine_rotation": (0, 15),
    "head_rotation": (0, 15),
}
_TURNS = {"pelvis_rotation": (0, 20), "arm_flex": (20, 30), "arm_add": (-25, 15)}


@dataclass
class Synthetic:
    trial: Trial
    coordinates: np.ndarray
    scales: dict


@cache
def human():
    return load_model("human")


def waving(frames):
    """(frames, coordinates) with every large joint swinging at a pace of its own."""
    model = human()
    proxy = ProxyMap(model, "poly", range(len(model.skeleton.bodies)))
    times = np.arange(frames) / RATE_HZ

    def swing(table, name, number):
        middle, amplitude = table.get(name, table.get(name[:-2], (0, 0)))
        values = middle + amplitude * np.sin(times * (2 + number % 7 * 0.4) + number)
        return values if name.startswith("pelvis_t") else np.radians(values)

    variables = np.array([swing(_SWINGS, name, n) for n, name in enumerate(proxy.names)])
    turns = np.array([swing(_TURNS, name, n) for n, name in enumerate(model.coordinate_names)])
    return with_dependents(model.skeleton, (proxy.basis @ variables + turns).T)


def standing(frames=5):
    coordinates = np.tile(human().skeleton.defaults, (frames, 1))
    coordinates[:, human().coordinate_names.index("pelvis_ty")] = 1.0
    return coordinates


def varied_scales(seed, stature=1.0):
    rng = np.random.default_rng(seed)
    return stature * (1 + rng.uniform(-0.06, 0.06, len(human().scale_groups)))


def synthetic(coordinates, scales=None, labels=LABELS, noise=0.0, offsets=None, seed=0):
    """`offsets` is {label: xyz in its body's frame}; `noise` is metres an axis."""
    model = human()
    scales = np.ones(len(model.scale_groups)) if scales is None else scales
    skeleton = model.skeleton.scaled(ScaleMap(model).factors(scales))
    posed = pose(skeleton, coordinates)
    indices = [skeleton.marker_index[label] for label in labels]
    positions = posed.markers[:, indices]
    for label, offset in (offsets or {}).items():
        body = skeleton.markers[skeleton.marker_index[label]].body
        positions[:, labels.index(label)] += posed.rotations[:, body] @ offset
    positions += np.random.default_rng(seed).normal(0, noise, positions.shape)
    trial = Trial(
        list(labels), positions, np.arange(len(positions)) / RATE_HZ, RATE_HZ, "simulated"
    )
    names = [group.name for group in model.scale_groups]
    return Synthetic(trial, coordinates, dict(zip(names, scales, strict=True)))


def column(name):
    return human().coordinate_names.index(name)


def angle_errors(motion, truth):
    """(frames, angles) degrees, of the angles that are observed in every frame."""
    is_angle = np.array([c.unit == "rad" for c in human().skeleton.coordinates])
    chosen = is_angle & np.isfinite(motion.deviations).all(axis=0)
    return np.degrees(motion.coordinates - truth)[:, chosen]
