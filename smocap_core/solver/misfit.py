"""What a calibration says about the labels: which to doubt, and which of two labellings is best."""

import numpy as np

from ..arrays import Bools, Floats, lengths, visible_points
from ..options import Options
from .calibration import Calibration, calibrate
from .rig import Rig
from .sample import Sample, choose_frames

_FRAMES = 8
_ROAMING = 0.18  # Of the rig's radius: how far from its usual place a tracking marker may well be.
_ASTRAY = 0.07  # Of the rig's radius: about 4 cm on an adult.
_JAM_PENALTY = 0.2
_ON_THE_LIMIT = 1e-6


def labelling_misfit(rig: Rig, positions: Floats) -> float:
    """RMS metres over a few of (frames, markers, 3), counting the moves that seated markers.

    It is raised for each jammed joint, since a limb that is turned over fits almost as well.
    """
    chosen = positions[choose_frames(visible_points(positions), _FRAMES)]
    calibration = calibrate(rig, Sample(chosen, np.zeros(len(chosen), dtype=bool)), Options())
    fit = calibration.fit
    fitted = rig.markers_at(fit.poses, rig.kinematics.dimensions(fit.scales, fit.offsets))
    allowed = _ROAMING * rig.radius * np.array([m.role == "tracking" for m in rig.markers])
    moves = np.maximum(lengths(fit.offsets) - allowed, 0.0)
    misfit = np.sqrt(np.nanmean(lengths(fitted.transpose(2, 0, 1) - chosen) ** 2 + moves**2))
    return float(misfit * (1 + _JAM_PENALTY * _jammed(rig, fit.poses).sum(axis=0).mean()))


def doubtful_landmarks(calibration: Calibration, positions: Floats) -> Bools:
    """(frames, markers) where the sample's landmarks are far from their place or jam a joint."""
    rig, fit = calibration.problem.rig, calibration.fit
    places = rig.markers_at(fit.poses, rig.kinematics.dimensions(fit.scales))
    astray = lengths(places.transpose(2, 0, 1) - positions) > _ASTRAY * rig.radius
    jammed_coordinates = (rig.proxy.basis != 0) @ _jammed(rig, fit.poses)
    bodies = [marker.body for marker in rig.markers]
    jamming = rig.model.skeleton.drives[:, bodies].T @ jammed_coordinates
    doubtful: Bools = (astray | jamming.T) & rig.is_landmark & visible_points(positions)
    return doubtful


def _jammed(rig: Rig, poses: Floats) -> Bools:
    """(variables, frames) angles that rest on a limit although they have half a turn of room.

    A knee may rest on its limit, but a forearm does so when its two wrist markers are swapped.
    """
    proxy, variables = rig.proxy, poses[: rig.proxy.size]
    room = np.minimum(variables - proxy.lower[:, None], proxy.upper[:, None] - variables)
    wide = proxy.is_angle & (proxy.upper - proxy.lower > np.pi)
    jammed: Bools = wide[:, None] & (room < _ON_THE_LIMIT)
    return jammed
