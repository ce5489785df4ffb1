"""Turn a known body and motion into the marker trial that a lab would have recorded."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace

import numpy as np

from ..arrays import Bools, Floats
from ..errors import SmocapError
from ..model.model import Model
from ..model.posing import pose, with_dependents
from ..model.skeleton import WORLD, Skeleton, look_up
from ..trial.trial import Trial

_PAIRED = "FHD BHD SHO UPA ELB FRM WRA WRB FIN ASI PSI THI KNE TIB ANK HEE TOE"
PLUG_IN_GAIT = (
    *("C7", "T10", "CLAV", "STRN", "RBAK"),
    *(side + place for place in _PAIRED.split() for side in "LR"),
)

GAP_SECONDS = (0.05, 0.3)
FULL_ARTEFACT_ANGLE = 0.1
"""Radians RMS. Skin over joints that move less than this slides less in proportion."""


@dataclass(frozen=True)
class Errors:
    """How a recording departs from the model. Zero turns an error off."""

    placement: float = 0.005
    """Standard deviation per axis of where a marker is stuck on, metres."""
    tissue: float = 1.0
    """Soft-tissue artefact, as a multiple of each marker's expected skin motion."""
    noise: float = 0.0005
    """Standard deviation per axis of the cameras' white noise, metres."""
    gaps: float = 0.01
    """The share of samples that are hidden, in runs."""

    def __post_init__(self) -> None:
        for name, size in asdict(self).items():
            if not 0 <= size < math.inf:
                raise SmocapError(f"The {name} error cannot be {size!r}. Give zero or more.")
        if self.gaps > 0.9:
            raise SmocapError(f"gaps cannot be {self.gaps!r}. Give a share from 0 to 0.9.")


TYPICAL = Errors()
EXACT = Errors(placement=0.0, tissue=0.0, noise=0.0, gaps=0.0)


@dataclass(frozen=True, eq=False)
class Simulation:
    """A simulated trial and the truth behind it, both in the model's axes."""

    trial: Trial
    model: Model
    scales: dict[str, Floats]
    """Body -> (3,) factors."""
    skeleton: Skeleton
    """Scaled, with the trial's markers where they were stuck on."""
    coordinates: Floats
    """(frames, coordinates), radians and metres."""
    true_markers: Floats
    """(frames, markers, 3), metres, before soft tissue, noise and gaps."""


def simulate(
    model: Model,
    coordinates: Floats,
    rate_hz: float,
    *,
    scales: Mapping[str, Sequence[float] | Floats] | None = None,
    labels: Sequence[str] | None = None,
    errors: Errors = TYPICAL,
    seed: int = 0,
    name: str = "simulated",
) -> Simulation:
    """Record (frames, coordinates) of a model, in radians and metres, at {body: xyz} scales.

    `labels` names the model's markers to use: by default Plug-in-Gait on a human, else all.
    """
    _check_motion(model, coordinates, rate_hz)
    if labels is None:
        labels = PLUG_IN_GAIT if model.vocabulary == "human" else list(model.skeleton.marker_index)
    # A stream for each error, so that changing one leaves the others as they were.
    placement, tissue, noise, gaps = np.random.default_rng(seed).spawn(4)
    factors = model.skeleton.scale_array(scales)
    offsets = placement.normal(0, errors.placement, (len(labels), 3))
    skeleton = _wearing(model.skeleton.scaled(factors), labels, offsets)
    coordinates = with_dependents(skeleton, coordinates)
    posed = pose(skeleton, coordinates)

    sliding = errors.tissue * _skin_motion(skeleton, coordinates, tissue)
    carriers = posed.rotations[:, [marker.body for marker in skeleton.markers]]
    positions = posed.markers + (carriers @ sliding[..., None])[..., 0]
    positions += noise.normal(0, errors.noise, positions.shape)
    positions[_hidden(len(positions), len(labels), errors.gaps, rate_hz, gaps)] = np.nan

    trial = Trial(list(labels), positions, np.arange(len(positions)) / rate_hz, rate_hz, name)
    true_scales = dict(zip(skeleton.body_index, factors, strict=True))
    return Simulation(trial, model, true_scales, skeleton, coordinates, posed.markers)


def _check_motion(model: Model, coordinates: Floats, rate_hz: float) -> None:
    shape, columns = np.shape(coordinates), len(model.skeleton.coordinates)
    if shape[1:] != (columns,) or not shape[0] or not np.isfinite(coordinates).all():
        raise SmocapError(
            f"Cannot simulate these coordinates, of shape {shape}. Give finite numbers: "
            f"a row for each frame and a column for each of the model's {columns} coordinates."
        )
    if not 0 < rate_hz < math.inf:
        raise SmocapError(f"The rate cannot be {rate_hz!r}. Give it in frames a second.")


def _wearing(skeleton: Skeleton, labels: Sequence[str], offsets: Floats) -> Skeleton:
    """The skeleton with only these markers, each moved by its row of (markers, 3) offsets."""
    chosen = [skeleton.markers[look_up(skeleton.marker_index, label, "marker")] for label in labels]
    moved = (replace(m, position=m.position + by) for m, by in zip(chosen, offsets, strict=True))
    return replace(skeleton, markers=tuple(moved))


def _skin_motion(skeleton: Skeleton, coordinates: Floats, rng: np.random.Generator) -> Floats:
    """(frames, markers, 3) in body frames: a random linear function of nearby joint angles.

    Like real artefact, it repeats with the movement, so it does not average away as noise does.
    """
    sliding = np.zeros((len(coordinates), len(skeleton.markers), 3))
    for index, marker in enumerate(skeleton.markers):
        bends = np.sin(coordinates[:, _angles_near(skeleton, marker.body)] / 2) * 2
        bends -= bends.mean(axis=0)
        pattern = bends @ rng.normal(size=(bends.shape[1], 3))
        size = max(np.sqrt(np.mean(pattern**2)), FULL_ARTEFACT_ANGLE)
        sliding[:, index] = marker.tissue * pattern / size
    return sliding


def _angles_near(skeleton: Skeleton, body: int) -> list[int]:
    """The angles that move a body, its parent or its children. A root's stretch no skin."""
    near = {body, skeleton.bodies[body].parent}
    near.update(index for index, child in enumerate(skeleton.bodies) if child.parent == body)
    return [
        joint.coordinate
        for joint in skeleton.joints
        if joint.body in near
        and joint.kind == "hinge"
        and joint.coordinate is not None
        and skeleton.bodies[joint.body].parent != WORLD
    ]


def _hidden(
    frames: int, markers: int, share: float, rate_hz: float, rng: np.random.Generator
) -> Bools:
    """(frames, markers) runs of occlusion that cover `share` of the samples."""
    hidden = np.zeros((frames, markers), dtype=bool)
    remaining = int(share * hidden.size)
    while remaining > 0:
        length = min(math.ceil(rng.uniform(*GAP_SECONDS) * rate_hz), remaining)
        first = rng.integers(frames)
        run = hidden[first : first + length, rng.integers(markers)]
        remaining -= int((~run).sum())
        run[:] = True
    return hidden
