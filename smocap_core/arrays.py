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
