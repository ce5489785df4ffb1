"""Trials and a model in, a reconstruction out: the one way in for command, server and browser."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from .marker_data import MarkerData, SubjectSample, marker_data, sample_subject, with_second_look
from .motion import solve_motion
from .options import Options
from .preparation import MappingSource, ModelSource, Preparation, TrialSource, prepare_arguments
from .results import Reconstruction
from .subject import FittedSubject, fit_subject

Progress = Callable[[float, str], None]
"""Told the share done, from 0 to 1, and the stage. It may raise to cancel the solve."""

_CHECKED, _CALIBRATED = 0.05, 0.3


def reconstruct(
    trial: TrialSource | Sequence[TrialSource],
    model: ModelSource = "human",
    *,
    static: TrialSource | None = None,
    map: MappingSource | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Reconstruction:
    """Scale a model to one subject, and solve the pose in every frame of their trial or trials.

    `options` are the fields of `Options`, and `config`, the path of a model's configuration.
    """
    return reconstruct_prepared(prepare_arguments(trial, model, static, map, options), progress)


def reconstruct_prepared(
    preparation: Preparation, progress: Progress | None = None
) -> Reconstruction:
    report = progress or ignore_progress
    trials, fitted = calibrate_subject(preparation, report)
    result = solve_trials(trials, fitted, preparation.options, part_of(report, _CALIBRATED, 1.0))
    return replace(result, static=preparation.static)


def calibrate_subject(
    preparation: Preparation, progress: Progress
) -> tuple[list[MarkerData], FittedSubject]:
    progress(0.0, "Checking the markers")
    model, options = preparation.model, preparation.options
    trials, static, sample = gather(preparation)
    progress(_CHECKED, "Scaling the skeleton")
    fitted = fit_subject(sample, model, options)
    # Some lasting swaps show only once the model has been fitted.
    first, second = [*trials, *([static] if static else [])], []
    for data, suspects in zip(first, fitted.suspects, strict=True):
        progress(_CHECKED, "Scaling the skeleton")
        second.append(with_second_look(data, model, options, suspects))
    if second != first:
        trials, static = second[: len(trials)], second[-1] if static else None
        fitted = fit_subject(sample_subject(trials, static), model, options)
    notes = [f"Static trial: {warning}" for warning in (static.warnings if static else ())]
    return trials, replace(fitted, warnings=(*notes, *fitted.warnings))


def gather(preparation: Preparation) -> tuple[list[MarkerData], MarkerData | None, SubjectSample]:
    """The markers of the trials and of the static trial, and the frames to calibrate from."""
    model, options = preparation.model, preparation.options
    trials = [marker_data(trial, model, options) for trial in preparation.trials]
    static = marker_data(preparation.static, model, options) if preparation.static else None
    return trials, static, sample_subject(trials, static)


def solve_trials(
    trials: Sequence[MarkerData], fitted: FittedSubject, options: Options, progress: Progress
) -> Reconstruction:
    """Solve each trial at the subject's scale."""
    counts = [len(data.prepared.trial.times) for data in trials]
    motions = []
    for number, data in enumerate(trials):
        start, end = (sum(counts[:n]) / sum(counts) for n in (number, number + 1))
        report = part_of(progress, 0.98 * start, 0.98 * end)
        stage = f"Solving {data.prepared.trial.name}"
        report(0.0, stage)
        motions.append(solve_motion(data, fitted, options, partial(_tell, report, stage)))
    progress(1.0, "Solved")
    return Reconstruction(fitted.subject, tuple(motions), options)


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """Progress through one stretch of a larger task."""
    return lambda share, stage: progress(start + share * (end - start), stage)


def ignore_progress(share: float, stage: str) -> None:
    """For callers that give no `progress`."""


def _tell(progress: Progress, stage: str, share: float) -> None:
    progress(share, stage)
