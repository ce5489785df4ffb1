"""A host's own recordings, solved once and shown beside the samples.

In the gallery folder, each marker file is one recording. Each subfolder is one subject, with an
optional static trial (`static` in its name), `model.xml` or `model.osim`, `config.toml` and
`map.json`. A `.smocap` file is a saved result, and is shown as it is.
"""

import hashlib
import logging
import re
import shutil
import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib.metadata import version
from io import BytesIO
from pathlib import Path

from smocap_core.errors import SmocapError
from smocap_core.export.archive import read_header

from .execution import Cancelled, Executor
from .jobs import tasks
from .jobs.folders import write_folder
from .jobs.request import InputFile, JobRequest

log = logging.getLogger(__name__)

_SAVED_RESULT = ".smocap"
_FIELD_OF_NAME = {
    "model.xml": "model",
    "model.osim": "model",
    "config.toml": "config",
    "map.json": "map",
}


@dataclass(frozen=True)
class Recording:
    """A solved entry of the gallery."""

    slug: str
    title: str
    scene: Path


class Gallery:
    """Solves a folder in the background, so that the server starts at once."""

    def __init__(self, folder: Path | None, cache: Path, executor: Executor) -> None:
        self.recordings: tuple[Recording, ...] = ()
        """Those solved so far."""
        self._cancel = threading.Event()
        pending = () if folder is None else solve_gallery(folder, cache, executor, self._cancel)
        self._thread = threading.Thread(target=self._collect, args=(pending, cache), daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._cancel.set()
        self._thread.join()

    def _collect(self, pending: Iterator[Recording], cache: Path) -> None:
        with suppress(Cancelled):
            for recording in pending:
                self.recordings += (recording,)
                log.info("gallery: %r is ready", recording.title)
            # A recording that the host has withdrawn should not linger here.
            shown = {recording.scene.parent for recording in self.recordings}
            for stale in set(cache.glob("*")) - shown:
                shutil.rmtree(stale, ignore_errors=True)


def solve_gallery(
    folder: Path, cache: Path, executor: Executor, cancel: threading.Event | None = None
) -> Iterator[Recording]:
    """Yield each recording once solved. One that is refused is logged and left out."""
    try:
        entries = [path for path in _visible(folder) if path.is_dir() or _is_recording(path)]
    except OSError as error:
        raise SmocapError(
            f"Cannot read the gallery folder {str(folder)!r}: {error.strerror}. Check --gallery."
        ) from None
    return _solve_entries(entries, cache, executor, cancel)


def _solve_entries(
    entries: list[Path], cache: Path, executor: Executor, cancel: threading.Event | None
) -> Iterator[Recording]:
    slugs: set[str] = set()
    for entry in entries:
        try:
            scene = _cached_scene(entry, cache, executor, cancel)
        except (SmocapError, OSError) as error:
            log.warning("gallery: %r is left out. %s", entry.name, error)
            continue
        name = entry.name if entry.is_dir() else entry.stem
        slug = re.sub("[^a-z0-9]+", "-", name.lower()).strip("-")
        if not slug or slug in slugs:
            slug += hashlib.sha256(ascii(entry.name).encode()).hexdigest()[:6]
        slugs.add(slug)
        yield Recording(slug, name.replace("_", " "), scene)


def _cached_scene(
    entry: Path, cache: Path, executor: Executor, cancel: threading.Event | None
) -> Path:
    """A saved result is copied too, so that the host may change the folder while we serve."""
    files = _subject_files(entry) if entry.is_dir() else [_input("trial", entry)]
    digest = hashlib.sha256(version("smocap").encode())
    for file in files:
        digest.update(ascii((file.field, file.name, len(file.content))).encode() + file.content)
    folder = cache / digest.hexdigest()[:32]
    if not folder.is_dir():
        if entry.suffix.lower() == _SAVED_RESULT:
            scene = files[0].content
        else:
            scene = executor.run(tasks.solve_scene, JobRequest(tuple(files)), cancel=cancel)
        if "card" not in read_header(BytesIO(scene)):
            raise SmocapError("It is not a reconstruction. Save one from the studio.")
        cache.mkdir(parents=True, exist_ok=True)
        write_folder(folder, {tasks.SCENE: BytesIO(scene)})
    return folder / tasks.SCENE


def _subject_files(folder: Path) -> list[InputFile]:
    paths = _visible(folder)
    trials = [path for path in paths if _is_marker_file(path)]
    if not trials:
        raise SmocapError("It holds no marker file.")
    statics = [path for path in trials if "static" in path.stem.lower()]
    moving = [path for path in trials if path not in statics]
    return [
        *(_input("trial", path) for path in moving or statics),
        *(_input("static", path) for path in statics[:1] if moving),
        *(_input(_FIELD_OF_NAME[path.name], path) for path in paths if path.name in _FIELD_OF_NAME),
    ]


def _input(field: str, path: Path) -> InputFile:
    return InputFile(field, path.name, path.read_bytes())


def _visible(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if not path.name.startswith("."))


def _is_recording(path: Path) -> bool:
    return path.suffix.lower() == _SAVED_RESULT or _is_marker_file(path)


def _is_marker_file(path: Path) -> bool:
    from smocap_core.trial.read import SUFFIXES

    return path.suffix.lower() in SUFFIXES
