"""The shape and the roughness of a solved spine."""

import numpy as np

from ..arrays import Floats
from ..model.model import Model
from ..model.posing import pose
from ..model.skeleton import WORLD, Skeleton


def spine_angles(model: Model, coordinates: Floats) -> Floats:
    """(frames, levels, axes) radians from (frames, coordinates); axes in the model's order."""
    columns = np.array([group.coordinates for group in model.spines["poly"]]).T
    return np.asarray(coordinates[:, columns] - model.skeleton.defaults[columns])


def spine_curves(model: Model, skeleton: Skeleton, coordinates: Floats) -> Floats:
    """(frames, levels, 3) metres forward, up and right of the lowest level, in pelvis axes."""
    levels = list(model.spine_levels)
    base = skeleton.bodies[levels[0]].parent
    posed = pose(skeleton, coordinates)
    curves = posed.origins[:, levels] - posed.origins[:, levels[:1]]
    if base != WORLD:
        curves = curves @ posed.rotations[:, base] @ pose(skeleton).rotations[0, base].T
    axes = np.stack([model.forward, model.up, np.cross(model.forward, model.up)], axis=1)
    return np.asarray(curves @ axes)


def spatial_roughness(angles: Floats) -> float:
    """RMS second difference along the spine, degrees, of (frames, levels, axes) radians."""
    return _second_difference(angles, axis=1)


def temporal_roughness(angles: Floats, rate_hz: float) -> float:
    """RMS second difference in time, degrees/s², of (frames, levels, axes) radians."""
    return _second_difference(angles, axis=0) * rate_hz**2


def _second_difference(angles: Floats, axis: int) -> float:
    differences = np.degrees(np.diff(angles, n=2, axis=axis))
    return float(np.sqrt(np.mean(differences**2))) if differences.size else 0.0
