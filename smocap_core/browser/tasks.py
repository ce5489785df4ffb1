"""Solving, comparing and exporting for the pages.

A `source` is {"inputs": the fields of `Inputs`} or {"saved": the content of a saved result}.
"""

import io
import zipfile
import zlib
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..ablation import ablate_prepared
from ..analysis.observability import weakest_directions
from ..errors import SmocapError
from ..export.files import result_zip
from ..export.rig import describe_track
from ..export.scene import scene_bytes
from ..export.scene_source import SavedResult, open_result
from ..pipeline import Progress, part_of, reconstruct_prepared
from ..preparation import Preparation
from .ablation_scene import ablation_bytes
from .inputs import Inputs, as_options, cached_model, refuse_too_long

Document = dict[str, Any]

_SCENE = "scene.smocap"
_MOST_SCENE_BYTES = 1 << 29
_SOLVED = 0.92

_opened = lru_cache(maxsize=1)(open_result)


def warm_up() -> None:
    """Import and compile what a first solve needs, while the visitor is still looking around."""
    cached_model("human", None, None)


def solve(source: Document, options: Document, progress: Progress) -> bytes:
    """The saved result."""
    preparation, saved = _prepare(source, options)
    solved = reconstruct_prepared(preparation, part_of(progress, 0.0, _SOLVED))
    progress(_SOLVED, "Drawing the result")
    if saved is None:
        return scene_bytes(solved)
    # Its markers had been turned and repaired already, and the account of that still holds.
    motions = tuple(
        replace(motion, faults=before.faults, orientation=before.orientation)
        for motion, before in zip(solved.motions, saved.reconstruction.motions, strict=True)
    )
    return scene_bytes(replace(solved, motions=motions, options=as_options(options)), saved.truth)


def ablate(source: Document, options: Document, motion: int, progress: Progress) -> bytes:
    """The comparison of spines on one of the source's trials."""
    preparation, saved = _prepare(source, options)
    trials = list(preparation.trials)
    trials.insert(0, trials.pop(motion))
    ablation = ablate_prepared(
        replace(preparation, trials=tuple(trials)), part_of(progress, 0.0, _SOLVED)
    )
    progress(_SOLVED, "Drawing the result")
    return ablation_bytes(ablation, saved.truth if saved else None)


def directions(saved: bytes, motion: int, frame: int) -> list[Document]:
    """The weakest directions of one frame, each with a loop of poses."""
    reconstruction = _opened(saved).reconstruction
    return [
        {
            "description": direction.description,
            "deviation": direction.deviation,
            "swing": direction.swing,
            "marker_travel": direction.marker_travel,
            "track": describe_track(reconstruction.subject.skeleton, direction.coordinates),
        }
        for direction in weakest_directions(reconstruction, frame, motion=motion)
    ]


def everything(saved: bytes) -> bytes:
    """A zip archive of the files that `smocap solve` writes, with the saved result itself."""
    buffer = io.BytesIO(result_zip(_opened(saved).reconstruction))
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.writestr(_SCENE, saved)
    return buffer.getvalue()


def saved_in(archive: bytes) -> bytes:
    """The saved result in what `everything` made."""
    try:
        with zipfile.ZipFile(io.BytesIO(archive)) as files, files.open(_SCENE) as file:
            return file.read(_MOST_SCENE_BYTES)
    except (KeyError, OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error):
        raise SmocapError(
            f"This archive holds no {_SCENE}. Unpack it and drop the marker files, or drop an "
            "archive that the studio saved."
        ) from None


def _prepare(source: Document, options: Document) -> tuple[Preparation, SavedResult | None]:
    saved = _opened(source["saved"]) if "saved" in source else None
    preparation = (saved or Inputs(**source["inputs"])).preparation(as_options(options))
    refuse_too_long(sum(len(prepared.trial.times) for prepared in preparation.trials))
    # An imported model is drawn with the human's bones. Asking for those only after the solve
    # would start the whole call again.
    warm_up()
    return preparation, saved
