"""Split a calibration's residuals into what repeats in every frame and what does not.

More frames average away only the second kind, so the first decides how well a scale is known.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, any_along
from .noise import assumed_noise, estimate_noise, spare_numbers
from .unified_problem import Fit, UnifiedProblem

_FEWEST_SPARE = 6


@dataclass(frozen=True, eq=False)
class Misfit:
    means: Floats
    """(markers, 3) the mean of model minus measured, in each marker's body frame, metres."""
    lasting: float
    """Metres an axis: the error of such a mean, for a marker of weight 1."""
    passing: float
    """The same for what is left in one frame."""


def measure_misfit(problem: UnifiedProblem, fit: Fit, masses: Floats) -> Misfit:
    """`masses` (markers, frames) are the squared weights, without the frames' shares."""
    rig, seen = problem.rig, problem.observations
    pose = rig.kinematics.configure(fit.poses, problem.pose_problem(fit).dimensions)
    turns = rig.kinematics.offset_jacobian(pose)
    local = np.einsum("fmij,mif->mjf", turns, pose.markers - seen.positions)
    shares = seen.masses / np.maximum(seen.masses.sum(axis=1, keepdims=True), 1e-300)
    means = np.einsum("mjf,mf->mj", local, shares)
    passing = estimate_noise(rig, np.linalg.norm(local - means[:, :, None], axis=1), masses)

    present = any_along(masses, 1)
    spare = spare_numbers(rig, masses).max() - 3 * present[problem.prior.movable].sum()
    lasting = assumed_noise(rig)
    if spare >= _FEWEST_SPARE:
        spare -= min(rig.scaling.size, spare / 2)
        lasting = float(np.sqrt(masses.max(axis=1) @ (means**2).sum(axis=1) / spare))
    lasting = max(lasting, passing / np.sqrt(seen.frames))
    return Misfit(means, lasting, passing)
