"""A trial's markers as the solver takes them: in the model's axes, repaired, and named."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Floats, Ints
from .model.model import Model
from .model.skeleton import Marker
from .options import Options
from .preparation import PreparedTrial, distinct_names, prepare_trial
from .solver.misfit import labelling_misfit
from .solver.rig import Rig
from .solver.sample import MOTION_FRAMES, STATIC_FRAMES, Sample, choose_frames
from .trial.faults import Fault
from .trial.repair import repair_markers, suggests_more_swaps

_Misfits = dict[tuple[tuple[str, ...], bytes], float]
"""(marker names, positions) -> misfit. Each takes a calibration, so none is found twice."""


@dataclass(frozen=True, eq=False)
class Trajectory:
    label: str
    positions: Floats
    """(frames, 3), metres; NaN where missing."""
    marker: Marker | None
    """None for a label that the model does not know."""


@dataclass(frozen=True, eq=False)
class MarkerData:
    prepared: PreparedTrial
    trajectories: dict[str, Trajectory]
    """Those that are ever visible, under a key that is the same in all of a subject's trials."""
    faults: tuple[Fault, ...]
    misfits: _Misfits

    @property
    def warnings(self) -> list[str]:
        """What reading, matching, orienting and repairing had to say."""
        prepared = self.prepared
        notes = (*prepared.trial.warnings, *prepared.match.warnings, *prepared.orientation.notes)
        return [*notes, *(fault.describe() for fault in self.faults)]

    def positions(self, keys: Sequence[str], frames: slice | Ints = slice(None)) -> Floats:
        """(frames, keys, 3); NaN for a key that this trial lacks."""
        positions = np.full((len(self.prepared.trial.times[frames]), len(keys), 3), np.nan)
        for column, key in enumerate(keys):
            if key in self.trajectories:
                positions[:, column] = self.trajectories[key].positions[frames]
        return positions


def marker_data(prepared: PreparedTrial, model: Model, options: Options) -> MarkerData:
    return _marker_data(prepared, model, options, (), {})


def with_second_look(
    data: MarkerData, model: Model, options: Options, suspects: Collection[str]
) -> MarkerData:
    """Try these of the model's markers for lasting swaps. If that finds none, return `data`."""
    if not suspects or options.repair == "off":
        return data
    known = {key: path.marker for key, path in data.trajectories.items() if path.marker}
    if not suggests_more_swaps(data.positions(list(known)), list(known.values()), model, suspects):
        return data
    again = _marker_data(data.prepared, model, options, suspects, data.misfits)
    return data if again.faults == data.faults else again


def _marker_data(
    prepared: PreparedTrial,
    model: Model,
    options: Options,
    suspects: Collection[str],
    misfits: _Misfits,
) -> MarkerData:
    matched, faults = _matched_positions(prepared, model, options, suspects, misfits)
    whole = ((0, len(matched) - 1),)
    if swaps := [fault for fault in faults if fault.kind == "swap" and fault.frames == whole]:
        prepared = _prepared_as_if_mended(prepared, swaps, model, options)
        matched, faults = _matched_positions(prepared, model, options, suspects, misfits)
    trial, match = prepared.trial, prepared.match
    unknown = prepared.orientation.apply(trial.positions[:, list(match.unknown)])

    known_keys = distinct_names([f"marker {a.marker.name}" for a in match.assignments])
    unknown_labels = [trial.labels[column] for column in match.unknown]
    unknown_keys = distinct_names([f"label {label.rpartition(':')[2]}" for label in unknown_labels])
    found = [Trajectory(a.label, matched[:, n], a.marker) for n, a in enumerate(match.assignments)]
    found += [Trajectory(label, unknown[:, n], None) for n, label in enumerate(unknown_labels)]
    keyed = zip([*known_keys, *unknown_keys], found, strict=True)
    visible = {key: path for key, path in keyed if np.isfinite(path.positions).any()}
    return MarkerData(prepared, visible, tuple(faults), misfits)


def _matched_positions(
    prepared: PreparedTrial,
    model: Model,
    options: Options,
    suspects: Collection[str],
    misfits: _Misfits,
) -> tuple[Floats, tuple[Fault, ...]]:
    """(frames, assignments, 3), and the faults that were mended in them."""
    trial, match = prepared.trial, prepared.match
    columns = [assignment.column for assignment in match.assignments]
    matched = prepared.orientation.apply(trial.positions[:, columns])
    if options.repair == "off":
        return matched, ()

    def misfit(positions: Floats) -> float:
        markers = [assignment.marker for assignment in match.assignments]
        key = tuple(marker.name for marker in markers), positions.tobytes()
        if key not in misfits:
            misfits[key] = labelling_misfit(Rig(model, markers), positions)
        return misfits[key]

    return repair_markers(matched, trial.rate_hz, match, model, misfit, suspects)


def _prepared_as_if_mended(
    prepared: PreparedTrial, swaps: list[Fault], model: Model, options: Options
) -> PreparedTrial:
    """Matching and orienting look at where markers are, so a lasting swap may have misled them."""
    column = {assignment.label: assignment.column for assignment in prepared.match.assignments}
    positions = prepared.trial.positions.copy()
    for pair in ([column[label] for label in swap.labels] for swap in swaps):
        positions[:, pair] = positions[:, pair[::-1]]
    mended = replace(prepared.trial, positions=positions)
    return replace(prepare_trial(mended, model, prepared.mapping, options), trial=prepared.trial)


@dataclass(frozen=True, eq=False)
class SubjectSample:
    """The frames that calibrate a subject, with every trajectory that any trial has."""

    trajectories: dict[str, Trajectory]
    """Their positions are those of the sampled frames."""
    static: list[bool]
    spans: list[slice]
    """The frames that come from each trial. The static trial is the last."""

    def of(self, keys: Sequence[str]) -> Sample:
        positions = np.stack([self.trajectories[key].positions for key in keys], axis=1)
        return Sample(positions, np.array(self.static))


def sample_subject(motions: Sequence[MarkerData], static: MarkerData | None) -> SubjectSample:
    trials = [*motions, *([static] if static else [])]
    first: dict[str, Trajectory] = {}
    for data in trials:
        first |= {key: path for key, path in data.trajectories.items() if key not in first}
    parts, spans = [], []
    is_static: list[bool] = []
    for data in trials:
        known = [path.positions for path in data.trajectories.values() if path.marker]
        visible = np.stack([np.isfinite(positions[:, 0]) for positions in known], axis=1)
        count = STATIC_FRAMES if data is static else max(2, -(-MOTION_FRAMES // len(motions)))
        parts.append(data.positions(list(first), choose_frames(visible, count)))
        spans.append(slice(len(is_static), len(is_static) + len(parts[-1])))
        is_static += [data is static] * len(parts[-1])
    positions = np.concatenate(parts)
    sampled = {k: replace(first[k], positions=positions[:, n]) for n, k in enumerate(first)}
    return SubjectSample(sampled, is_static, spans)
