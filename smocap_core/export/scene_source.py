"""What a saved result keeps so that it can be exported, analysed and solved again."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from ..errors import SmocapError
from ..marker_data import marker_data
from ..model.load import BUILT_IN, built_in_model, parse_model
from ..model.model import Model
from ..model.posing import pose
from ..model.skeleton import Marker
from ..options import Options
from ..preparation import Preparation, PreparedTrial
from ..results import Estimate, Motion, Reconstruction, Subject
from ..solver.sample import STATIC_FRAMES, choose_frames
from ..trial.faults import Fault
from ..trial.labels import Assignment, MarkerMatch
from ..trial.orientation import Orientation
from ..trial.trial import Trial
from .archive import DAMAGED, rounded, unpack
from .rig import describe_marker

Document = dict[str, Any]


@dataclass(frozen=True, eq=False)
class SavedResult:
    reconstruction: Reconstruction
    """Its matches refer to the columns of `Motion.measured`."""
    truth: Document | None

    def preparation(self, options: Options) -> Preparation:
        """The same markers, ready to be solved with other options. They are already repaired."""
        saved = self.reconstruction

        def prepared(motion: Motion) -> PreparedTrial:
            notes = tuple(fault.describe() for fault in motion.faults)
            trial = Trial(motion.labels, motion.measured, motion.times, motion.rate_hz, motion.name)
            orientation = replace(motion.orientation, scale=1.0, rotation=np.eye(3))
            return PreparedTrial(replace(trial, warnings=notes), motion.match, orientation)

        trials = tuple(_without(prepared(motion), options.exclude) for motion in saved.motions)
        static = saved.static and _without(saved.static, options.exclude)
        return Preparation(saved.subject.model, trials, static, replace(options, repair="off"))


def describe_source(reconstruction: Reconstruction) -> Document:
    model = reconstruction.subject.model
    return {
        "model": None if model.built_in else model.source,
        "config": model.config and model.config.decode("latin-1"),
        "seated": reconstruction.subject.seated,
        "static": _describe_static(reconstruction),
        "motions": [
            {
                "match": _describe_match(motion.match, motion.labels),
                "orientation": asdict(motion.orientation),
                "stop_reasons": motion.stop_reasons.astype(np.float32),
                "noise": float(motion.noise),
            }
            for motion in reconstruction.motions
        ],
    }


def open_result(content: bytes) -> SavedResult:
    """From the content of a `.smocap` file."""
    scene = unpack(content)
    try:
        subject = _subject(scene)
        sources = zip(scene["motions"], scene["source"]["motions"], strict=True)
        motions = tuple(_motion(subject, motion, source) for motion, source in sources)
        options = Options(**{**scene["options"], "exclude": tuple(scene["options"]["exclude"])})
        static = scene["source"]["static"] and _static(scene["source"]["static"])
        return SavedResult(Reconstruction(subject, motions, options, static), scene["truth"])
    except SmocapError:
        raise
    except (AttributeError, IndexError, KeyError, TypeError, ValueError):
        raise SmocapError(DAMAGED) from None


def _describe_match(match: MarkerMatch, labels: Sequence[str]) -> Document:
    waiting = list(match.assignments)
    columns = []
    for label in labels:
        found = next((a for a in waiting if a.label == label), None)
        waiting = [a for a in waiting if a is not found]
        columns.append(found and {"marker": describe_marker(found.marker), "place": found.place})
    return {
        "columns": columns,
        "marker_set": match.marker_set,
        "subject": match.subject,
        "warnings": match.warnings,
    }


def _describe_static(reconstruction: Reconstruction) -> Document | None:
    """Only the frames that calibrate the subject."""
    static = reconstruction.static
    if static is None:
        return None
    data = marker_data(static, reconstruction.subject.model, reconstruction.options)
    known = [key for key, path in data.trajectories.items() if path.marker]
    frames = choose_frames(np.isfinite(data.positions(known)[..., 0]), STATIC_FRAMES)
    labels = [path.label for path in data.trajectories.values()]
    return {
        "labels": labels,
        "positions": rounded(data.positions(list(data.trajectories), frames)),
        "match": _describe_match(static.match, labels),
    }


def _model(scene: Document) -> Model:
    name, text, config = scene["model"], scene["source"]["model"], scene["source"]["config"]
    config = config and config.encode("latin-1")
    if text is None and name in BUILT_IN:
        model = built_in_model(name, config)
    else:
        model = parse_model(text.encode(), f"{name}.xml", config)
    if model.coordinate_names != [each["name"] for each in scene["rig"]["coordinates"]]:
        raise SmocapError(
            f"This result was made with another version of the model {name!r}. "
            "Solve the marker file again."
        )
    return model


def _subject(scene: Document) -> Subject:
    model, rig = _model(scene), scene["rig"]
    factors = np.array([body["scale"] for body in rig["bodies"]], dtype=float)
    markers = tuple(_marker(marker) for marker in rig["markers"])
    bodies = zip(model.skeleton.bodies, factors, strict=True)
    return Subject(
        model,
        replace(model.skeleton.scaled(factors), markers=markers),
        {body.name: scale for body, scale in bodies if body.scaled_like is None},
        {name: Estimate(**estimate) for name, estimate in scene["scale_groups"].items()},
        {name: Estimate(**estimate) for name, estimate in scene["lengths"].items()},
        scene["leakage"],
        scene["source"]["seated"],
    )


def _motion(subject: Subject, saved: Document, source: Document) -> Motion:
    coordinates = saved["track"]["coordinates"].astype(float)
    indices = np.array(saved["marker_indices"], dtype=np.intp)
    in_use = replace(subject.skeleton, markers=tuple(subject.skeleton.markers[n] for n in indices))
    orientation = {**source["orientation"], "notes": tuple(source["orientation"]["notes"])}
    return Motion(
        name=saved["name"],
        times=saved["times"],
        rate_hz=saved["rate_hz"],
        coordinate_names=subject.model.coordinate_names,
        coordinates=coordinates,
        deviations=saved["deviations"].astype(float),
        labels=saved["labels"],
        marker_indices=indices,
        measured=saved["measured"].astype(float),
        fitted=pose(in_use, coordinates).markers,
        iterations=saved["iterations"].astype(np.intp),
        stop_reasons=source["stop_reasons"].astype(np.intp),
        outliers=np.isin(np.arange(len(coordinates)), saved["outliers"]),
        solve_seconds=saved["solve_seconds"],
        match=_match(source["match"], saved["labels"]),
        orientation=Orientation(**orientation),
        faults=tuple(
            Fault(fault["kind"], tuple(fault["labels"]), tuple(map(tuple, fault["frames"])))
            for fault in saved["faults"]
        ),
        warnings=tuple(saved["warnings"]),
        noise=source["noise"],
    )


def _static(saved: Document) -> PreparedTrial:
    positions = saved["positions"].astype(float)
    trial = Trial(saved["labels"], positions, np.arange(len(positions)) / 100, 100.0, "static")
    orientation = Orientation("m", "y", 0.0, 1.0, np.eye(3))
    return PreparedTrial(trial, _match(saved["match"], saved["labels"]), orientation)


def _match(saved: Document, labels: Sequence[str]) -> MarkerMatch:
    columns = list(enumerate(saved["columns"]))
    return MarkerMatch(
        tuple(Assignment(n, labels[n], _marker(c["marker"]), c["place"]) for n, c in columns if c),
        tuple(n for n, column in columns if not column),
        marker_set=saved["marker_set"],
        subject=saved["subject"],
        warnings=tuple(saved["warnings"]),
        keys=tuple(labels),
    )


def _marker(saved: Document) -> Marker:
    return Marker(**{**saved, "position": np.array(saved["position"], dtype=float)})


def _without(prepared: PreparedTrial, labels: Sequence[str]) -> PreparedTrial:
    match = prepared.match
    assignments = tuple(a for a in match.assignments if a.label not in labels)
    if len(assignments) < min(3, len(match.assignments)):
        raise SmocapError("Too few markers are left to place the body. Switch some back on.")
    unknown = tuple(n for n in match.unknown if prepared.trial.labels[n] not in labels)
    return replace(prepared, match=replace(match, assignments=assignments, unknown=unknown))
