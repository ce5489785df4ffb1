"""One figure for how well a model can fit some markers, to compare two labellings of them."""

import numpy as np

from ..arrays import Floats, lengths, visible_points
from ..options import Options
from .calibration import calibrate
from .rig import Rig
from .sample import Sample, choose_frames

_FRAMES = 8
_ROAMING = 0.18  # Of the rig's radius: how far from its usual place a tracking marker may well be.


def labelling_misfit(rig: Rig, positions: Floats) -> float:
    """RMS metres over a few of (frames, markers, 3), counting the moves that seated markers."""
    chosen = positions[choose_frames(visible_points(positions), _FRAMES)]
    calibration = calibrate(rig, Sample(chosen, np.zeros(len(chosen), dtype=bool)), Options())
    fit = calibration.fit
    fitted = rig.markers_at(fit.poses, rig.kinematics.dimensions(fit.scales, fit.offsets))
    allowed = _ROAMING * rig.radius * np.array([m.role == "tracking" for m in rig.markers])
    moves = np.maximum(lengths(fit.offsets) - allowed, 0.0)
    return float(np.sqrt(np.nanmean(lengths(fitted.transpose(2, 0, 1) - chosen) ** 2 + moves**2)))
