"""The paper's spine ablation: one trial, one scale, three proxy maps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .analysis.spine import spatial_roughness, spine_angles, spine_curves, temporal_roughness
from .arrays import Floats
from .errors import SmocapError
from .options import CHOICES
from .pipeline import Progress, calibrate_subject, ignore_progress, part_of, solve_trials
from .preparation import MappingSource, ModelSource, Preparation, TrialSource, prepare_arguments
from .results import Reconstruction

_CALIBRATED = 0.15


@dataclass(frozen=True, eq=False)
class SpineVariant:
    reconstruction: Reconstruction
    freedoms: int
    """The number of the spine's variables."""
    rmse: float
    """The median over frames of the marker RMSE, metres."""
    spatial_roughness: float
    """Degrees."""
    temporal_roughness: float
    """Degrees per second squared."""
    ms_per_frame: float
    angles: Floats
    """(frames, levels, axes) radians."""
    curves: Floats
    """(frames, levels, 3) metres forward, up and right of the lowest level."""


@dataclass(frozen=True, eq=False)
class SpineAblation:
    variants: dict[str, SpineVariant]
    """`poly`, `nopoly` and `classical`."""


def ablate_spine(
    trial: TrialSource | Sequence[TrialSource],
    model: ModelSource = "human",
    *,
    static: TrialSource | None = None,
    map: MappingSource | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> SpineAblation:
    """Solve a trial under all three spines. The arguments are those of `reconstruct`.

    The shared scale is calibrated under the `spine` option. Further trials only add to that.
    """
    return ablate_prepared(prepare_arguments(trial, model, static, map, options), progress)


def ablate_prepared(preparation: Preparation, progress: Progress | None = None) -> SpineAblation:
    if not preparation.model.spines:
        raise SmocapError(
            f"The model {preparation.model.name!r} defines no spine to compare. "
            "Use a built-in model, or add a [spine] section to its configuration."
        )
    report = progress or ignore_progress
    trials, fitted = calibrate_subject(preparation, part_of(report, 0.0, _CALIBRATED))
    edges = np.linspace(_CALIBRATED, 1.0, 1 + len(CHOICES["spine"])).tolist()
    variants = {}
    for spine, start, end in zip(CHOICES["spine"], edges, edges[1:], strict=False):
        chosen = replace(preparation.options, spine=spine)
        variants[spine] = _variant(
            solve_trials(trials[:1], fitted, chosen, part_of(report, start, end))
        )
    return SpineAblation(variants)


def _variant(reconstruction: Reconstruction) -> SpineVariant:
    subject, motion = reconstruction.subject, reconstruction.motion
    angles = spine_angles(subject.model, motion.coordinates)
    groups = subject.model.spines[reconstruction.options.spine]
    return SpineVariant(
        reconstruction,
        freedoms=sum(group.basis.shape[1] for group in groups) if groups else angles[0].size,
        rmse=float(np.nanmedian(motion.rmse)),
        spatial_roughness=spatial_roughness(angles),
        temporal_roughness=temporal_roughness(angles, motion.rate_hz),
        ms_per_frame=1000 * motion.solve_seconds / len(motion.times),
        angles=angles,
        curves=spine_curves(subject.model, subject.skeleton, motion.coordinates),
    )
