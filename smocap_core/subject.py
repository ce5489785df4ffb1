"""From a subject's trials to their scaled skeleton, with the markers seated on it."""

from dataclasses import dataclass, replace

import numpy as np

from .analysis.anthropometry import measure_body
from .analysis.leakage import leakage
from .arrays import visible_points
from .marker_data import SubjectSample
from .model.model import Model
from .model.skeleton import Marker, Skeleton
from .options import Options
from .preparation import distinct_names
from .results import Subject
from .solver.adoption import find_seats
from .solver.calibration import Calibration, calibrate
from .solver.misfit import doubtful_landmarks
from .solver.priors import STATURE
from .solver.rig import Rig
from .solver.weights import with_references

_UNKNOWN_TISSUE = 0.008  # Metres. An unknown marker may well be on a fleshy part.
_OFTEN = 0.3  # Of the frames of one trial.


@dataclass(frozen=True, eq=False)
class FittedSubject:
    subject: Subject
    marker_indices: dict[str, int]
    """Trajectory key -> its marker in `subject.skeleton`, for those in use."""
    warnings: tuple[str, ...]
    suspects: list[set[str]]
    """For each trial of the sample, the model's markers whose labels it may have wrong."""


def fit_subject(sample: SubjectSample, model: Model, options: Options) -> FittedSubject:
    markers, calibration = calibrate_sample(sample, model, options)
    labels = distinct_names([sample.trajectories[key].label for key in markers])
    fit = calibration.fit
    factors = calibration.problem.rig.scaling.factors(fit.scales)
    seated = [
        replace(
            marker,
            name=label,
            position=marker.position * factors[marker.body] + offset,
            role="tracking" if is_seated else "landmark",
        )
        for marker, label, offset, is_seated in zip(
            markers.values(), labels, fit.offsets, calibration.seated, strict=True
        )
    ]
    names = [
        marker.name if sample.trajectories[k].marker else None for k, marker in markers.items()
    ]
    skeleton, indices = _with_markers(model.skeleton.scaled(factors), names, seated)
    groups, lengths = measure_body(calibration)
    moves = np.linalg.norm(fit.offsets, axis=1).tolist()
    subject = Subject(
        model,
        skeleton,
        {b.name: factors[n] for n, b in enumerate(skeleton.bodies) if b.scaled_like is None},
        groups,
        lengths,
        leakage(calibration.problem),
        {m.name: move for m, move in zip(seated, moves, strict=True) if m.role == "tracking"},
    )
    misplaced = [
        placed.name
        for placed, marker in zip(seated, markers.values(), strict=True)
        if placed.role != marker.role
    ]
    warnings = _warnings(subject, misplaced, options)
    suspects = _suspects(sample, markers, calibration)
    return FittedSubject(subject, dict(zip(markers, indices, strict=True)), warnings, suspects)


def calibrate_sample(
    sample: SubjectSample, model: Model, options: Options
) -> tuple[dict[str, Marker], Calibration]:
    """Calibrate on the known markers, then take in the unknown ones that ride on a segment."""
    model = with_references(model, options)
    markers = {key: path.marker for key, path in sample.trajectories.items() if path.marker}
    rig = Rig(model, list(markers.values()), options.spine)
    calibration = calibrate(rig, sample.of(list(markers)), options)
    unknown = [key for key in sample.trajectories if key not in markers]
    if not unknown:
        return markers, calibration

    seats = find_seats(rig, calibration.fit, sample.of(unknown).positions)
    adopted = {
        key: Marker(key, seat.body, seat.position, "tracking", _UNKNOWN_TISSUE)
        for key, seat in zip(unknown, seats, strict=True)
        if seat is not None
    }
    if not adopted:
        return markers, calibration
    markers |= adopted
    offsets = np.vstack([calibration.fit.offsets, np.zeros((len(adopted), 3))])
    rig = Rig(model, list(markers.values()), options.spine)
    start = replace(calibration.fit, offsets=offsets)
    return markers, calibrate(rig, sample.of(list(markers)), options, start)


def _suspects(
    sample: SubjectSample, markers: dict[str, Marker], calibration: Calibration
) -> list[set[str]]:
    positions = sample.of(list(markers)).positions
    doubtful, visible = doubtful_landmarks(calibration, positions), visible_points(positions)
    names = np.array([marker.name for marker in markers.values()])
    return [
        set(names[doubtful[frames].sum(axis=0) > _OFTEN * visible[frames].sum(axis=0)].tolist())
        for frames in sample.spans
    ]


def _with_markers(
    skeleton: Skeleton, names: list[str | None], seated: list[Marker]
) -> tuple[Skeleton, list[int]]:
    """Put each seated marker in place of the model's marker of that name, or after them all."""
    markers, indices = list(skeleton.markers), []
    for name, marker in zip(names, seated, strict=True):
        index = skeleton.marker_index.get(name or "", len(markers))
        index = len(markers) if index in indices else index
        markers[index : index + 1] = [marker]
        indices.append(index)
    # A label may be the name of another of the model's markers, which then gives way.
    order = [*indices, *(index for index in range(len(markers)) if index not in indices)]
    for index, name in zip(order, distinct_names([markers[n].name for n in order]), strict=True):
        markers[index] = replace(markers[index], name=name)
    return replace(skeleton, markers=tuple(markers)), indices


def _warnings(subject: Subject, misplaced: list[str], options: Options) -> tuple[str, ...]:
    warnings = []
    if misplaced:
        moves = ", ".join(f"{name} ({1000 * subject.seated[name]:.0f} mm)" for name in misplaced)
        warnings.append(
            "These markers are far from where the model expects them, so they were seated from "
            f"the data: {moves}. Check their labels and placement."
        )
    if options.height is not None and STATURE not in subject.lengths:
        warnings.append(
            f"The height was not used, because the model defines no length named {STATURE!r}. "
            "Add one in a configuration file."
        )
    pinned = [
        group.name
        for group in subject.model.scale_groups
        if not group.lower < subject.scale_groups[group.name].value < group.upper
    ]
    if pinned:
        warnings.append(
            f"These scales stopped at their limits: {', '.join(pinned)}. "
            "Check the units, the labels and the choice of model."
        )
    return tuple(warnings)
