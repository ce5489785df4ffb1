"""Split a calibration's residuals into what repeats in every frame and what does not.

More frames average away only the second kind, so the first decides how well a scale is known.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, any_along
from .noise import assumed_noise, estimate_noise, spare_numbers
from .unified_problem import Fit, UnifiedProblem

_FEWEST_SPARE = 3
_CLEAN = 0.8
_CAUTION = 1.5
_NUDGE = 1e-4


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
    shares = seen.masses / np.maximum(seen.masses.sum(axis=1, keepdims=True), 1e-300)
    present = any_along(masses, 1)
    spare = spare_numbers(rig, masses).max() - 3 * present[problem.prior.movable].sum()

    def split(markers: Floats, scales_used: float) -> Misfit:
        local = np.einsum("fmij,mif->mjf", turns, markers - seen.positions)
        means = np.einsum("mjf,mf->mj", local, shares)
        passing = estimate_noise(rig, np.linalg.norm(local - means[:, :, None], axis=1), masses)
        lasting = assumed_noise(rig)
        if spare - scales_used >= _FEWEST_SPARE:
            squares = masses.max(axis=1) @ (means**2).sum(axis=1)
            lasting = float(np.sqrt(squares / (spare - scales_used)))
        return Misfit(means, max(lasting, passing / np.sqrt(seen.frames)), passing)

    misfit = split(pose.markers, min(rig.scaling.size, spare / 2))
    if misfit.lasting > _CLEAN * assumed_noise(rig):
        return misfit
    # On clean data the residuals are mostly the priors' own doing, so see what is left without.
    unbiased = split(_markers_without_priors(problem, fit), min(rig.scaling.size, spare * 0.75))
    lasting = min(misfit.lasting, _CAUTION * unbiased.lasting)
    return Misfit(misfit.means, lasting, min(misfit.passing, _CAUTION * unbiased.passing))


def _markers_without_priors(problem: UnifiedProblem, fit: Fit) -> Floats:
    """(markers, 3, frames) after the linear step that the markers alone would take."""
    state = problem.pack(fit)
    evaluation = problem.evaluate(state)
    system = evaluation.marker_system()
    step = system.solve(1e-8 * problem.damping_weights(system) + 1e-12, -system.gradient)
    nudged = problem.evaluate(problem.advance(state, _NUDGE * step)).frames.pose.markers
    markers = evaluation.frames.pose.markers
    return markers + (nudged - markers) / _NUDGE
