"""The files that a solve writes: in memory, in a folder or in a zip archive."""

import io
import json
import os
import re
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import SmocapError
from ..results import Motion, Reconstruction
from .atomic import cannot_write, existing_ancestor, write_files
from .knees import bare_knees, knees_csv
from .mjcf import Mjcf, skeleton_mjcf
from .summary import FORMAT_VERSION, subject_summary, trial_summary, unobserved_scales
from .tables import column_units, coordinates_csv, deviations_csv, mot_file, timed_csv
from .text import one_line
from .trc import trc_file

_SUBJECT = "subject"
_ENDINGS = ("", "_markers", "_sd", "_knees", "_qpos")
_LONGEST_STEM = 200  # Bytes, which leaves room for the endings within a file name's 255.
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def write_results(reconstruction: Reconstruction, folder: str | os.PathLike[str]) -> list[Path]:
    """Write all the files, or none, and return their paths. The folder is made if need be."""
    check_destination(folder, [motion.name for motion in reconstruction.motions])
    return write_files(_contents(reconstruction), Path(folder))


def result_files(reconstruction: Reconstruction) -> dict[str, bytes]:
    """File name -> content."""
    return {name: b"".join(pieces) for name, pieces in _contents(reconstruction).items()}


def result_zip(reconstruction: Reconstruction) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in _contents(reconstruction).items():
            with archive.open(name, "w", force_zip64=True) as file:
                file.writelines(pieces)
    return buffer.getvalue()


def check_destination(folder: str | os.PathLike[str], trial_names: Sequence[str]) -> None:
    """Refuse a folder that cannot be written, or in which a user's input would be replaced."""
    folder = Path(folder)
    base = existing_ancestor(folder)
    if not base.is_dir():
        raise cannot_write(folder, f"{str(base)!r} is a file")
    if not os.access(base, os.W_OK | os.X_OK):
        raise cannot_write(folder, "permission denied")
    # Marker tables and models have these endings too. An earlier result has its JSON beside it.
    names = [f"{_SUBJECT}.xml", f"{_SUBJECT}.osim", *(f"{s}.csv" for s in file_stems(trial_names))]
    for path in (folder / name for name in names):
        if os.path.isfile(path) and not os.path.isfile(path.with_suffix(".json")):
            raise SmocapError(
                f"The results would replace {str(path)!r}, which is not an earlier result. "
                "Choose another folder for them."
            )


def file_stems(trial_names: Sequence[str]) -> list[str]:
    """What each trial's files are called: safe on any disk, and unlike any other file."""
    taken, stems = {_SUBJECT}, []
    for name in trial_names:
        safe = re.sub(r'[\\/:*?"<>|]', "_", one_line(name)).strip(". ")
        safe = safe.encode()[:_LONGEST_STEM].decode(errors="ignore") or "trial"
        stem = safe = f"_{safe}" if _WINDOWS_DEVICE.match(safe) else safe
        number = 1
        while any(stem.casefold() + ending in taken for ending in _ENDINGS):
            number += 1
            stem = f"{safe}_{number}"
        taken.update(stem.casefold() + ending for ending in _ENDINGS)
        stems.append(stem)
    return stems


def _contents(reconstruction: Reconstruction) -> dict[str, Iterable[bytes]]:
    """File name -> its pieces. Tables are made as they are read, so memory stays bounded."""
    subject, motions = reconstruction.subject, reconstruction.motions
    model = subject.model
    notes = _model_notes(reconstruction)
    mjcf = skeleton_mjcf(subject.skeleton, model.name, model.up, notes)
    files: dict[str, Iterable[bytes]] = {f"{_SUBJECT}.xml": [mjcf.text.encode()]}
    if model.format == "osim":
        from .osim import scaled_osim  # Only now, so that other solves do not wait for it.

        files[f"{_SUBJECT}.osim"] = [scaled_osim(subject, notes)]
    knees = bare_knees(subject)
    units = dict(zip(model.coordinate_names, column_units(model), strict=True))
    for motion, stem in zip(motions, file_stems([m.name for m in motions]), strict=True):
        files[f"{stem}.json"] = _json({**trial_summary(motion), "units": units})
        files[f"{stem}.mot"] = mot_file(model, motion)
        files[f"{stem}.csv"] = coordinates_csv(model, motion)
        files[f"{stem}_sd.csv"] = deviations_csv(model, motion)
        files[f"{stem}_markers.trc"] = trc_file(subject, motion, f"{stem}_markers.trc")
        if knees:
            files[f"{stem}_knees.csv"] = knees_csv(knees, motion)
        if not set(mjcf.names) <= set(motion.coordinate_names):
            files[f"{stem}_qpos.csv"] = _qpos_csv(mjcf, motion)
    # Last, so that whoever finds it can count on the rest.
    files[f"{_SUBJECT}.json"] = _json(subject_summary(reconstruction))
    return files


def _model_notes(reconstruction: Reconstruction) -> dict[str, str]:
    """What a scaled model says about itself."""
    unseen = np.all([np.isinf(m.deviations).all(axis=0) for m in reconstruction.motions], axis=0)
    names = reconstruction.motion.coordinate_names
    return {
        "smocap_format": str(FORMAT_VERSION),
        "scales_not_observed": " ".join(unobserved_scales(reconstruction.subject)),
        "coordinates_not_observed": " ".join(names[index] for index in np.flatnonzero(unseen)),
    }


def _qpos_csv(mjcf: Mjcf, motion: Motion) -> Iterable[bytes]:
    observed = dict(zip(motion.coordinate_names, np.isfinite(motion.deviations).T, strict=True))
    return timed_csv(
        motion.times, mjcf.names, lambda rows: mjcf.qpos(motion.coordinates[rows]), observed, 9
    )


def _json(document: dict[str, Any]) -> list[bytes]:
    return [json.dumps(document, indent=2, allow_nan=False).encode() + b"\n"]
