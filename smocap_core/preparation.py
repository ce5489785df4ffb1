"""Everything that can be checked, and so refused, before any solving."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from os import PathLike
from pathlib import Path
from typing import Any

from .arrays import visible_points
from .errors import SmocapError
from .model.load import load_model
from .model.model import Model
from .options import Options
from .trial.labels import MarkerMatch, match_markers
from .trial.mapping import read_mapping
from .trial.orientation import Orientation, detect_orientation
from .trial.read import read_trial
from .trial.trial import Trial

TrialSource = Trial | str | PathLike[str]
ModelSource = Model | str | PathLike[str]
LabelMapping = Mapping[str, str | None]
MappingSource = LabelMapping | str | PathLike[str]


@dataclass(frozen=True, eq=False)
class PreparedTrial:
    trial: Trial
    match: MarkerMatch
    orientation: Orientation
    mapping: LabelMapping | None = None
    """The user's, from which the match was made."""


@dataclass(frozen=True, eq=False)
class Preparation:
    model: Model
    trials: tuple[PreparedTrial, ...]
    static: PreparedTrial | None
    options: Options


def prepare(
    trials: Sequence[Trial],
    model: Model,
    *,
    static: Trial | None = None,
    mapping: LabelMapping | None = None,
    options: Options | None = None,
) -> Preparation:
    """Match each trial's labels to the model, and find its units and axes."""
    options = options or Options()
    if not trials:
        raise SmocapError("There is no trial to solve. Give at least one marker file.")

    def prepared(trial: Trial) -> PreparedTrial:
        trial = trial if options.rate is None else trial.at_rate(options.rate)
        return prepare_trial(trial, model, mapping, options)

    names = distinct_names([trial.name for trial in trials])
    motions = tuple(prepared(replace(t, name=n)) for t, n in zip(trials, names, strict=True))
    return Preparation(model, motions, None if static is None else prepared(static), options)


def prepare_trial(
    trial: Trial, model: Model, mapping: LabelMapping | None, options: Options
) -> PreparedTrial:
    match = match_markers(
        trial, model, subject=options.subject, mapping=mapping, exclude=options.exclude
    )
    _refuse_unseen(trial, match)
    orientation = detect_orientation(
        trial, match, model, units=options.units, up=options.up, heading=options.heading
    )
    return PreparedTrial(trial, match, orientation, mapping)


def prepare_arguments(
    trials: TrialSource | Sequence[TrialSource],
    model: ModelSource,
    static: TrialSource | None,
    mapping: MappingSource | None,
    options: dict[str, Any],
) -> Preparation:
    """`prepare`, from arguments as users give them: objects or paths, and options by name."""
    chosen = dict(options)
    config = chosen.pop("config", None)
    known = [field.name for field in fields(Options)]
    for name in chosen.keys() - known:
        raise SmocapError(f"There is no option {name!r}. Use any of: {', '.join(known)}.")
    exclude = chosen.get("exclude") or ()
    chosen["exclude"] = (exclude,) if isinstance(exclude, str) else tuple(exclude)
    checked = Options(**chosen)

    if not isinstance(model, Model):
        model = load_model(model if isinstance(model, str) else Path(model), config)
    elif config is not None:
        raise SmocapError("The model is already loaded. Give the config to load_model instead.")
    if mapping is not None and not isinstance(mapping, Mapping):
        mapping = read_mapping(Path(mapping))
    several = trials if isinstance(trials, list | tuple) else [trials]
    return prepare(
        [_as_trial(trial) for trial in several],
        model,
        static=None if static is None else _as_trial(static),
        mapping=mapping,
        options=checked,
    )


def distinct_names(names: Sequence[str]) -> list[str]:
    """Number the repeats. Case does not tell names apart, as it does not on many disks."""
    taken: set[str] = set()
    given = {name.casefold() for name in names}
    distinct = []
    for name in names:
        candidate, number = name, 1
        while candidate.casefold() in taken or (number > 1 and candidate.casefold() in given):
            number += 1
            candidate = f"{name}_{number}"
        taken.add(candidate.casefold())
        distinct.append(candidate)
    return distinct


def _as_trial(source: object) -> Trial:
    if isinstance(source, Trial):
        return source
    if isinstance(source, str | PathLike):
        return read_trial(Path(source))
    raise SmocapError(
        f"A trial cannot be a {type(source).__name__}. Give a path, or what read_trial returns."
    )


def _refuse_unseen(trial: Trial, match: MarkerMatch) -> None:
    columns = [assignment.column for assignment in match.assignments]
    if not visible_points(trial.positions)[:, columns].any():
        raise SmocapError(
            f"{trial.name}: none of the matched markers is visible in any frame. "
            "Export the trial again with its labelled trajectories."
        )
