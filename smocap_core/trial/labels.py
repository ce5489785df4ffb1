"""Which of a trial's columns is which of a model's markers."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from ..errors import SmocapError
from ..model.model import Model
from ..model.skeleton import Marker
from .trial import Trial


@dataclass(frozen=True)
class Assignment:
    column: int
    label: str
    """As the file has it."""
    marker: Marker
    """One of the model's, or a tracking marker made for this label. Names are unique in a match."""


@dataclass(frozen=True)
class Ignored:
    column: int
    label: str
    reason: str


@dataclass(frozen=True)
class MarkerMatch:
    assignments: tuple[Assignment, ...]
    unknown: tuple[int, ...] = ()
    """Columns that may be skin markers, though their labels say nothing known."""
    ignored: tuple[Ignored, ...] = ()
    marker_set: str | None = None
    subject: str | None = None
    subjects: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


class SeveralSubjects(SmocapError):
    """The file holds more than one subject, and none was chosen."""

    subjects: Sequence[str] = ()


class TooFewMarkers(SmocapError):
    """Too few labels were recognised to place the body."""


def match_markers(
    trial: Trial,
    model: Model,
    *,
    subject: str | None = None,
    mapping: Mapping[str, str | None] | None = None,
    exclude: Collection[str] = (),
) -> MarkerMatch:
    """Match a trial's labels with a model's markers."""
    markers = {marker.name.casefold(): marker for marker in model.skeleton.markers}
    assignments, unknown = [], []
    for column, label in enumerate(trial.labels):
        if label in exclude or column in trial.computed:
            continue
        name = (mapping or {}).get(label, model.aliases.get(label, label.rpartition(":")[2]))
        if marker := markers.pop((name or "").casefold(), None):
            assignments.append(Assignment(column, label, marker))
        else:
            unknown.append(column)
    if len(assignments) < 3:
        raise TooFewMarkers("Too few labels match the model's markers. Give a mapping.")
    return MarkerMatch(tuple(assignments), tuple(unknown), subject=subject)
