"""How large the markers' errors are, judged from the residuals.

Priors are weighed against this figure, so they fade away on exact data.
"""

import numpy as np

from ..arrays import Floats
from .rig import Rig

_FIRST_GUESS, _LEAST, _MOST = 0.015, 1e-4, 0.03  # Of the rig's radius: 8, 0.05 and 16 mm.
_FEWEST_SPARE = 3


def assumed_noise(rig: Rig) -> float:
    """Metres: the usual error of a skin marker, for when the residuals cannot tell."""
    return _FIRST_GUESS * rig.radius


def bounded_noise(rig: Rig, noise: float) -> float:
    """The noise to weigh priors against. A very poor fit must not let them take over."""
    return float(np.clip(noise, _LEAST * rig.radius, _MOST * rig.radius))


def estimate_noise(rig: Rig, distances: Floats, masses: Floats) -> float:
    """Metres an axis, for a marker of weight 1, from (markers, frames) residuals and masses."""
    spare = spare_numbers(rig, masses)
    telling = spare >= _FEWEST_SPARE
    if not telling.any():
        return assumed_noise(rig)
    squares, spare = (masses * distances**2).sum(axis=0)[telling], spare[telling]
    # The median of chi-squared lies this far below its mean.
    return float(np.sqrt(np.median(squares / (spare * (1 - 2 / (9 * spare)) ** 3))))


def spare_numbers(rig: Rig, masses: Floats) -> Floats:
    """(frames,) how many of the measured numbers are left once the pose has used its share.

    From the leaves inwards, a segment's variables use up the numbers on and below it, and no
    more than the six that its own motion has.
    """
    tree, visible = rig.segments.tree, masses > 0
    left = np.zeros((len(tree) + 1, masses.shape[1]))
    _, first_columns = np.unique(rig.segments.column_variables, return_index=True)
    owned = np.bincount(rig.segments.column_segments[first_columns], minlength=len(tree))
    for number, segment in reversed(list(enumerate(tree))):
        left[number] += 3 * visible[segment.markers].sum(axis=0)
        left[segment.parent] += np.maximum(left[number] - min(owned[number], 6), 0)
    spare: Floats = left[-1]
    return spare
