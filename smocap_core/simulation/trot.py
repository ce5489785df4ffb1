"""A dog's trot: diagonal legs land together, with a short flight between the pairs."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..model.posing import pose
from ..model.skeleton import Skeleton
from .animation import compose, cycle_through, limb, reach, wave

STRIDE_SECONDS = 0.54
STRIDE_LENGTH = 0.8
STRIDES = 6
STANCE = 0.44
"""The share of a stride for which a paw is down."""


@dataclass(frozen=True)
class _Leg:
    paw: str
    lag: float
    """When the right one lands, in strides after the right forepaw."""
    shift: float
    """Metres from where the paw stands to the middle of its step."""
    lift: float
    reaching: tuple[str, ...]
    """The angles that carry the paw along its path."""
    angles: dict[str, dict[int, float]]
    """Degrees at each percent of the stride; a first guess for those that reach."""


_FORELEG = _Leg(
    paw="forepaw",
    lag=0.0,
    shift=-0.015,
    lift=0.085,
    reaching=("shoulder_flexion", "shoulder_adduction", "elbow_flexion"),
    angles={
        "scapula_swing": {0: 13, 22: -4, 48: -24, 70: -6, 90: 15},
        "elbow_flexion": {0: 10, 20: 25, 44: 5, 70: 65, 90: 25},
        "carpus_flexion": {0: 2, 12: -12, 26: -16, 42: 4, 62: 88, 76: 68, 92: 8},
    },
)
_HINDLEG = _Leg(
    paw="hindpaw",
    lag=0.5,
    shift=0.02,
    lift=0.06,
    reaching=("hip_flexion", "hip_adduction", "stifle_flexion"),
    angles={"hock_flexion": {0: 0, 18: 24, 32: 10, 46: -16, 70: 36, 90: 8}},
)


def trot(skeleton: Skeleton, rate_hz: float) -> Floats:
    """(frames, coordinates) of whole strides along +X, for the scaled built-in dog."""
    strides = np.arange(round(STRIDES * STRIDE_SECONDS * rate_hz)) / (STRIDE_SECONDS * rate_hz)
    bounce = wave(2 * strides, 0.94)
    curves: dict[str, Floats | float] = {
        "pelvis_tx": STRIDE_LENGTH * strides,
        "pelvis_ty": 0.012 * bounce - 0.036,
        "pelvis_roll": 4 * wave(strides, 0.2),
        "pelvis_yaw": 4 * wave(strides, 0.45),
        "back_*_roll": -0.5 * wave(strides, 0.2),
        "back_*_yaw": -0.7 * wave(strides, 0.45),
        "back_*_pitch": 0.12 * bounce - 0.15,
        "neck_*_pitch": -4 - 0.7 * bounce,
        "neck_*_yaw": wave(strides, 0.45) + 2 * wave(strides / STRIDES, 0.25),
        "head_pitch": 10 + 1.5 * bounce,
        "tail_1_pitch": -8.0,
    }
    for segment in range(1, 9):
        curves[f"tail_{segment}_yaw"] = 5 * wave(strides, 0.04 * segment)
    curves["tail_*_pitch"] = -8 + 1.2 * wave(2 * strides, 0.2)
    coordinates = compose(skeleton, len(strides), curves)
    for leg in (_FORELEG, _HINDLEG):
        for side, lag in (("r", leg.lag), ("l", leg.lag + 0.5)):
            coordinates = _step(skeleton, coordinates, leg, side, strides, (strides - lag) % 1)
    return coordinates


def _step(
    skeleton: Skeleton, coordinates: Floats, leg: _Leg, side: str, strides: Floats, phase: Floats
) -> Floats:
    """The coordinates with one leg stepping; `phase` is zero as its paw lands."""
    coordinates = coordinates.copy()
    for name, keys in leg.angles.items():
        column = skeleton.coordinate_index[f"{name}_{side}"]
        coordinates[:, column] = np.radians(cycle_through(phase, keys))
    chain = limb(skeleton, f"{leg.paw}_{side}", np.zeros((1, 3)))
    swing = np.clip((phase - STANCE) / (1 - STANCE), 0, 1)
    arc = np.sin(np.pi * swing) ** 2
    footprints = strides - phase + STANCE / 2 + swing**2 * (3 - 2 * swing)

    targets = np.tile(pose(chain).markers, (len(phase), 1, 1))
    targets[:, 0, 0] += leg.shift + STRIDE_LENGTH * footprints
    targets[:, 0, 1] = _paw_height(skeleton, chain) + leg.lift * np.sin(np.pi * swing) ** 1.5
    targets[:, 0, 2] *= 0.7
    coordinates = reach(chain, coordinates, [f"{name}_{side}" for name in leg.reaching], targets)

    # The toes lie flat while the paw is down, and trail in line with the leg while it swings.
    toes = pose(chain, coordinates).rotations[:, -1, :, 0]
    flat = np.arctan2(toes[:, 1], toes[:, 0])
    column = skeleton.coordinate_index[f"{leg.paw}_flexion_{side}"]
    in_air = np.minimum(2 * arc, 1) ** 2 * (3 - 2 * np.minimum(2 * arc, 1))
    coordinates[:, column] = (1 - in_air) * flat + in_air * np.radians(20)
    return coordinates


def _paw_height(skeleton: Skeleton, chain: Skeleton) -> float:
    """How far the paw's joint is above the underside of its pad, which is its first shape."""
    paw = skeleton.body_index[chain.bodies[-1].name]
    pad = next(shape for shape in skeleton.shapes if shape.body == paw)
    return float(pad.size[1] - pad.position[1])
