"""Short names for the array types used throughout the core."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def any_along(values: Floats | Bools, axis: int) -> Bools:
    """`values.any(axis)`, typed as the array that it is."""
    return np.asarray(values.any(axis=axis))


def visible_points(positions: Floats) -> Bools:
    """(...) whether each of (..., 3) points is present."""
    return np.isfinite(positions[..., 0] + positions[..., 1] + positions[..., 2])


def lengths(vectors: Floats) -> Floats:
    """(...) the lengths of (..., 3) vectors."""
    found: Floats = np.sqrt(np.einsum("...i,...i->...", vectors, vectors))
    return found


def stretches(mask: Bools) -> list[tuple[int, int]]:
    """(first, last) of each run of True in a (frames,) mask."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return [(first, end - 1) for first, end in zip(edges[::2], edges[1::2], strict=True)]
