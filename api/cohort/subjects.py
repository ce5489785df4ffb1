"""Which files make up each subject."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePath

from smocap_core.errors import SmocapError
from smocap_core.trial.read import SUFFIXES

from ..jobs.request import InputFile

_FIELD_OF_NAME = {
    "model.xml": "model",
    "model.osim": "model",
    "config.toml": "config",
    "map.json": "map",
}
_STATIC_WORD = re.compile(r"static|(?<![a-z])(cal|calib|calibration)(?![a-z])")
_RESULTS = ("subject.json", "subject.xml")


@dataclass(frozen=True)
class SubjectFolder:
    path: Path
    trials: tuple[Path, ...]
    """Every marker file at any depth, static ones included."""
    extras: Mapping[str, Path]
    """The subject's own `model`, `config` and `map`, where there are any."""

    def name_of(self, trial: Path) -> str:
        return trial.relative_to(self.path).as_posix()

    def input_files(self) -> list[InputFile]:
        """The first file that is named as a static trial is `static`, unless it is the only one."""
        named = (path for path in self.trials if is_named_static(path.name))
        static = next(named, None) if len(self.trials) > 1 else None
        fields = [("static" if path == static else "trial", path) for path in self.trials]
        return [
            InputFile(field, self.name_of(path), path.read_bytes())
            for field, path in (*fields, *self.extras.items())
        ]


def is_named_static(file_name: str) -> bool:
    """True of `static.trc`, `S01Static2.c3d` and `Anna Cal 01.c3d`; false of `calf_raise.c3d`."""
    words = re.sub("(?<=[a-z])(?=[A-Z])", " ", PurePath(file_name).stem)
    return _STATIC_WORD.search(words.lower()) is not None


def is_marker_file(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES


def read_subject(folder: Path, leave_out: Path | None = None) -> SubjectFolder:
    """List a subject's files, apart from those in the folder `leave_out`."""
    entries = visible_entries(folder)
    extras = {_FIELD_OF_NAME[path.name]: path for path in entries if path.name in _FIELD_OF_NAME}
    seen = {folder.resolve(), *([leave_out.resolve()] if leave_out else [])}
    return SubjectFolder(folder, tuple(_marker_files(entries, seen)), extras)


def list_cohort(folder: Path, out: Path) -> tuple[list[Path], list[Path]]:
    """The subjects' folders, and the marker files that lie in none of them."""
    try:
        entries = [path for path in visible_entries(folder) if path.resolve() != out.resolve()]
    except OSError as error:
        raise SmocapError(
            f"Cannot read the folder {str(folder)!r}: {error.strerror}. "
            "Give a folder that holds one folder for each subject."
        ) from None
    if out.resolve() == folder.resolve():
        raise SmocapError("--out is the cohort's own folder. Give another for the results.")
    subjects = [path for path in entries if path.is_dir() and not _holds_cohort_results(path)]
    if not subjects:
        raise SmocapError(
            f"{str(folder)!r} holds no folders. Put each subject's trials in a folder of their "
            "own, or use `smocap solve` for a single subject."
        )
    return subjects, [path for path in entries if is_marker_file(path) and not path.is_dir()]


def visible_entries(folder: Path) -> list[Path]:
    """Without what is hidden, and what macOS adds to an archive."""
    return sorted(path for path in folder.iterdir() if not path.name.startswith((".", "__MACOSX")))


def _marker_files(entries: list[Path], seen: set[Path]) -> Iterator[Path]:
    for path in entries:
        if not path.is_dir():
            if is_marker_file(path):
                yield path
        elif path.resolve() not in seen and not _holds(path, _RESULTS):
            seen.add(path.resolve())  # Links may lead round in a circle.
            yield from _marker_files(visible_entries(path), seen)


def _holds_cohort_results(folder: Path) -> bool:
    return _holds(folder, (".smocap.json", "report.html"))


def _holds(folder: Path, names: tuple[str, ...]) -> bool:
    return all(os.path.exists(folder / name) for name in names)
