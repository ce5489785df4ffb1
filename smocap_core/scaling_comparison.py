"""The unified step beside the stage-wise baselines, on one subject's calibration frames."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .arrays import Floats
from .pipeline import gather
from .preparation import MappingSource, ModelSource, TrialSource, prepare_arguments
from .solver import stagewise
from .solver.calibration import overall_scale
from .solver.lengths import Lengths
from .solver.unified_problem import Fit, UnifiedProblem
from .subject import calibrate_sample


@dataclass(frozen=True, eq=False)
class ScalingRun:
    scales: dict[str, float]
    lengths: dict[str, float]
    """Metres."""
    rmse: Floats
    """(updates + 1,) marker RMSE over the frames, metres: at the start and after each update."""


def compare_scaling(
    trial: TrialSource | Sequence[TrialSource],
    model: ModelSource = "human",
    *,
    static: TrialSource | None = None,
    map: MappingSource | None = None,
    rounds: int = 5,
    **options: Any,
) -> dict[str, ScalingRun]:
    """Calibrate by `pairs` then pose, by `alternating` updates, and by the `unified` step.

    All three get the same frames, weights, priors and start: one overall scale, and the poses
    that fit at it. Alternation gets `rounds` rounds. Other arguments are those of `reconstruct`.
    """
    preparation = prepare_arguments(trial, model, static, map, options)
    _, _, sample = gather(preparation)
    markers, calibration = calibrate_sample(sample, preparation.model, preparation.options)
    problem, rig = calibration.problem, calibration.problem.rig
    overall = np.clip(overall_scale(rig, sample.of(list(markers)).positions), *rig.scaling.limits)
    problem = replace(problem, start=replace(problem.start, scales=overall))
    problem = replace(problem, start=stagewise.alternate(problem, 1)[1])
    paths = {
        "pairs": stagewise.scale_then_pose(problem),
        "alternating": stagewise.alternate(problem, rounds),
        "unified": stagewise.unified(problem),
    }
    lengths, groups = Lengths(rig), [group.name for group in rig.scaling.groups]
    return {
        name: ScalingRun(
            dict(zip(groups, path[-1].scales.tolist(), strict=True)),
            dict(zip(lengths.names, lengths(path[-1].scales)[0].tolist(), strict=True)),
            np.array([_rmse(problem, fit) for fit in path]),
        )
        for name, path in paths.items()
    }


def _rmse(problem: UnifiedProblem, fit: Fit) -> float:
    distances = problem.observations.distances(problem.pose_problem(fit).markers_at(fit.poses))
    return float(np.sqrt((distances**2).sum() / np.count_nonzero(problem.observations.masses)))
