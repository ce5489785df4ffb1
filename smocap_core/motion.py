"""Solve one trial at a subject's scale, and give an account of the result."""

from collections.abc import Callable
from dataclasses import replace
from time import perf_counter

import numpy as np

from .analysis.subject_rig import subject_rig
from .arrays import Floats
from .marker_data import MarkerData
from .model.posing import with_dependents
from .options import Options
from .results import Motion
from .solver.frames import chunks
from .solver.information import coordinate_deviations
from .solver.pose_problem import Observations
from .solver.retries import outlier_threshold
from .solver.tracking import Track, track
from .solver.trust_region import StopReason
from .solver.weights import marker_weights
from .subject import FittedSubject

_POOR_FIT = 0.08  # Of the markers' radius: 45 mm for an adult.
_NEGLIGIBLE = 1e-4  # Metres. On exact data, rounding must not make outliers.
_NAMES_SHOWN = 8


def solve_motion(
    data: MarkerData, fitted: FittedSubject, options: Options, progress: Callable[[float], None]
) -> Motion:
    trial, skeleton = data.prepared.trial, fitted.subject.skeleton
    keys = [key for key in data.trajectories if key in fitted.marker_indices]
    indices = np.array([fitted.marker_indices[key] for key in keys], dtype=np.intp)
    markers = [skeleton.markers[index] for index in indices]
    measured = data.positions(keys)
    rig, dimensions = subject_rig(fitted.subject, markers, options)

    began = perf_counter()
    observations = Observations.of(measured, marker_weights(markers, options))
    solved = track(
        rig, dimensions, observations, trial.rate_hz, options.presolve, progress=progress
    )
    coordinates = rig.proxy.to_coordinates(solved.state)
    seconds = perf_counter() - began

    motion = Motion(
        name=trial.name,
        times=trial.times,
        rate_hz=trial.rate_hz,
        coordinate_names=list(skeleton.coordinate_index),
        coordinates=with_dependents(skeleton, coordinates.T),
        deviations=_deviations(solved, coordinates),
        labels=[data.trajectories[key].label for key in keys],
        marker_indices=indices,
        measured=measured,
        fitted=solved.markers.transpose(2, 0, 1),
        iterations=solved.iterations,
        stop_reasons=solved.reasons,
        outliers=np.zeros(len(measured), dtype=bool),
        solve_seconds=seconds,
        match=data.prepared.match,
        orientation=data.prepared.orientation,
        faults=data.faults,
        warnings=(),
        noise=solved.noise,
    )
    rmse = motion.rmse
    threshold = outlier_threshold(rmse[np.isfinite(rmse)])
    warnings = [*data.warnings, *fitted.warnings, *_unknown_labels(data, fitted)]
    warnings += _shortcomings(motion, float(np.nanmedian(rmse)), rig.radius)
    return replace(motion, outliers=rmse > max(threshold, _NEGLIGIBLE), warnings=tuple(warnings))


def _deviations(solved: Track, coordinates: Floats) -> Floats:
    """(frames, coordinates), from (coordinates, frames)."""
    frames = np.arange(solved.state.shape[1])
    deviations = np.empty(coordinates.shape[::-1])
    for part in chunks(len(frames)):
        evaluation = solved.problem.evaluate(np.take(solved.state, frames[part], 1), frames[part])
        deviations[part] = coordinate_deviations(evaluation, coordinates[:, part], solved.noise).T
    return deviations


def _unknown_labels(data: MarkerData, fitted: FittedSubject) -> list[str]:
    skeleton = fitted.subject.skeleton
    adopted, strays = [], []
    for key, path in data.trajectories.items():
        if key not in fitted.marker_indices:
            strays.append(path.label)
        elif path.marker is None:
            body = skeleton.bodies[skeleton.markers[fitted.marker_indices[key]].body]
            adopted.append(f"{path.label} ({body.name})")
    sentences = {
        "These unknown markers move with a segment, so they help to track it": adopted,
        "These unknown markers move with no segment, so they are ignored": strays,
    }
    return [f"{sentence}: {', '.join(names)}." for sentence, names in sentences.items() if names]


def _shortcomings(motion: Motion, median_rmse: float, radius: float) -> list[str]:
    warnings = []
    if median_rmse > _POOR_FIT * radius:
        warnings.append(
            f"The fit is poor: the median marker RMSE is {1000 * median_rmse:.0f} mm. "
            "Check the labels, the units and the choice of model."
        )
    empty = np.count_nonzero(motion.stop_reasons == StopReason.NO_MARKERS)
    if empty:
        warnings.append(
            f"No marker is visible in {empty} of {len(motion.times)} frames. "
            "Their poses are filled in from their neighbours and are not observed."
        )
    never = np.flatnonzero(np.isinf(motion.deviations).all(axis=0))
    if len(never):
        names = ", ".join(motion.coordinate_names[index] for index in never[:_NAMES_SHOWN])
        more = f" and {len(never) - _NAMES_SHOWN} more" if len(never) > _NAMES_SHOWN else ""
        warnings.append(f"Not observed in any frame, so not measurements: {names}{more}.")
    return warnings
