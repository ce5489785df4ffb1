"""Tools for writing a motion: key poses, cycles, and limbs that reach for the floor."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

import numpy as np

from ..arrays import Floats
from ..errors import SmocapError
from ..model.posing import pose
from ..model.skeleton import Marker, Skeleton

Pose = Mapping[str, float]
"""Name -> degrees or metres."""

REACH_STEPS = 30
REACH_TOLERANCE = 1e-6
"""Radians: the step below which a limb has arrived."""


def through_poses(times: Floats, keys: Sequence[tuple[float, Pose]]) -> dict[str, Floats]:
    """{name: (frames,)} easing from each (time, pose) to the next; a name left out is zero.

    The easing has minimum jerk, as reaching movements do.
    """
    place = np.interp(times, [time for time, _ in keys], np.arange(len(keys)))
    part = place % 1
    eased = np.floor(place) + part**3 * (10 - 15 * part + 6 * part**2)
    names = dict.fromkeys(name for _, key in keys for name in key)
    return {
        name: np.interp(eased, np.arange(len(keys)), [key.get(name, 0.0) for _, key in keys])
        for name in names
    }


def cycle(phase: Floats, knots: Floats, values: Floats) -> Floats:
    """The cubic spline of period 1 through (knots,) phases and (knots, ...) values, at `phase`."""

    def basis(at: Floats) -> Floats:
        # Shifted copies of this quartic, with weights that sum to zero, span the periodic splines.
        lag = (at[:, None] - knots) % 1
        return np.column_stack([(lag * (1 - lag)) ** 2, np.ones(len(at))])

    system = np.vstack([basis(knots), np.append(np.ones(len(knots)), 0)])
    weights = np.linalg.solve(system, np.concatenate([values, np.zeros_like(values[:1])]))
    curve: Floats = basis(phase) @ weights
    return curve


def cycle_through(phase: Floats, keys: Mapping[int, float]) -> Floats:
    """A periodic curve through {percent of the cycle: value}."""
    return cycle(phase, np.array(list(keys)) / 100, np.array(list(keys.values()), dtype=float))


def wave(phase: Floats, peak: float) -> Floats:
    """A cosine of period 1 that is largest at the phase `peak`."""
    return np.cos(2 * np.pi * (phase - peak))


def compose(skeleton: Skeleton, frames: int, curves: Mapping[str, Floats | float]) -> Floats:
    """(frames, coordinates) from {name pattern: degrees or metres from the neutral pose}.

    Where several patterns match a coordinate, they add.
    """
    coordinates = np.tile(skeleton.defaults, (frames, 1))
    for pattern, curve in curves.items():
        names = [name for name in skeleton.coordinate_index if fnmatchcase(name, pattern)]
        if not names:
            raise SmocapError(f"This motion needs a coordinate {pattern!r}. Use its own model.")
        for index in (skeleton.coordinate_index[name] for name in names):
            is_angle = skeleton.coordinates[index].unit == "rad"
            coordinates[:, index] += np.radians(curve) if is_angle else curve
    return coordinates


def limb(skeleton: Skeleton, body: str, points: Floats) -> Skeleton:
    """Only the chain from the root to a body, with (points, 3) in that body as its markers."""
    chain = skeleton.lineage(skeleton.body_index[body])[::-1]
    return Skeleton(
        bodies=tuple(replace(skeleton.bodies[b], parent=i - 1) for i, b in enumerate(chain)),
        coordinates=skeleton.coordinates,
        joints=tuple(
            replace(joint, body=chain.index(joint.body))
            for joint in skeleton.joints
            if joint.body in chain
        ),
        markers=tuple(Marker(str(i), len(chain) - 1, point) for i, point in enumerate(points)),
    )


def reach(chain: Skeleton, coordinates: Floats, free: Sequence[str], targets: Floats) -> Floats:
    """(frames, coordinates) with the `free` angles changed to put a limb's markers on targets.

    `targets` is (frames, markers, 3). Each step is the smallest that serves, so a limb with joints
    to spare stays close to the motion it was given.
    """
    columns = [chain.coordinate_index[name] for name in free]
    nudge = 1e-6
    nudges = np.zeros((1 + len(columns), 1, coordinates.shape[1]))
    nudges[1 + np.arange(len(columns)), 0, columns] = nudge
    coordinates = coordinates.copy()
    for _ in range(REACH_STEPS):
        tried = (coordinates + nudges).reshape(-1, coordinates.shape[1])
        places = pose(chain, tried).markers.reshape(len(nudges), len(coordinates), -1)
        slopes = ((places[1:] - places[0]) / nudge).transpose(1, 0, 2)
        miss = targets.reshape(places[0].shape) - places[0]
        # Damping in proportion to the miss keeps a nearly straight limb from snapping through.
        damping = (miss**2).sum(axis=1)[:, None, None] + 1e-9
        normal = slopes @ slopes.mT + damping * np.eye(len(columns))
        step = np.linalg.solve(normal, slopes @ miss[..., None])[..., 0]
        coordinates[:, columns] += step
        if np.abs(step).max() < REACH_TOLERANCE:
            break
    return coordinates
