"""The interpolating curves of OpenSim, each as polynomial pieces."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats


@dataclass(frozen=True, eq=False)
class Piecewise:
    """A polynomial between each two knots, one before the first and one after the last."""

    knots: Floats
    """(knots,), increasing."""
    coefficients: Floats
    """(degree + 1, knots + 1), lowest power first, of the distance from the knot before; for the
    first piece, from the first knot."""

    def __call__(self, x: Floats) -> tuple[Floats, Floats]:
        piece = np.searchsorted(self.knots, x, side="right")
        along = x - self.knots[np.maximum(piece - 1, 0)]
        *lower, value = self.coefficients.take(piece, axis=1)
        slope = np.zeros_like(along)
        for coefficient in reversed(lower):
            slope = slope * along + value
            value = value * along + coefficient
        return value, slope


def linear_pieces(x: Floats, y: Floats) -> Piecewise:
    return _extended(x, np.array([y[:-1], np.diff(y) / np.diff(x)]), 1)


def simm_spline(x: Floats, y: Floats) -> Piecewise:
    """The cubic spline of Forsythe, Malcolm and Moler, continued by straight lines.

    At each end its third derivative is that of the cubic through the four nearest points.
    """
    if len(x) == 2:
        return linear_pieces(x, y)
    widths = np.diff(x)
    slopes = np.diff(y) / widths
    # The unknowns are the second derivatives at the knots, over 6.
    diagonal = np.concatenate([-widths[:1], 2 * (widths[:-1] + widths[1:]), -widths[-1:]])
    right = np.concatenate([[0.0], np.diff(slopes), [0.0]])
    if len(x) > 3:
        third = np.diff(np.diff(slopes) / (x[2:] - x[:-2])) / (x[3:] - x[:-3])
        right[0], right[-1] = third[0] * widths[0] ** 2, -third[-1] * widths[-1] ** 2
    bends = _solve_tridiagonal(diagonal, widths, right)
    linear = slopes - widths * (bends[1:] + 2 * bends[:-1])
    return _extended(x, np.array([y[:-1], linear, 3 * bends[:-1], np.diff(bends) / widths]), 1)


def natural_spline(x: Floats, y: Floats, half_order: int) -> Piecewise:
    """Of degree 2m - 1, with derivatives m and above zero at and beyond the ends: a `GCVSpline`."""
    order, pieces = 2 * half_order, len(x) - 1
    unit = float(np.diff(x).mean())  # Measuring in it keeps the system well conditioned.
    system = np.zeros((pieces, order, pieces, order))
    right = np.zeros((pieces, order))
    for piece, width in enumerate(np.diff(x) / unit):
        at_end = _shift(order, width)
        system[piece, 0, piece, 0], system[piece, 1, piece] = 1.0, at_end[0]
        right[piece, :2] = y[piece : piece + 2]
        if piece + 1 < pieces:
            system[piece, 2:, piece] = at_end[1:-1]
            system[piece, 2:, piece + 1] = -np.eye(order)[1:-1]
        else:
            system[piece, 2 : half_order + 1, piece] = at_end[half_order:-1]
            system[piece, half_order + 1 :, 0] += np.eye(order)[half_order:-1]
    solved = np.linalg.solve(system.reshape(right.size, -1), right.ravel()).reshape(right.shape)
    return _extended(x, (solved / unit ** np.arange(order)).T, half_order - 1)


def _extended(knots: Floats, inner: Floats, outer_degree: int) -> Piecewise:
    """Add the outer pieces: the Taylor polynomials at the two ends."""
    ends = np.column_stack([inner[:, 0], _shift(len(inner), knots[-1] - knots[-2]) @ inner[:, -1]])
    ends[outer_degree + 1 :] = 0.0
    return Piecewise(knots, np.column_stack([ends[:, 0], inner, ends[:, 1]]))


def _shift(order: int, distance: float) -> Floats:
    """(order, order) takes a polynomial's coefficients to those about a point further along."""
    powers = range(order)
    return np.array([[math.comb(n, k) * distance ** max(n - k, 0) for n in powers] for k in powers])


def _solve_tridiagonal(diagonal: Floats, beside: Floats, right: Floats) -> Floats:
    """Of a symmetric system; `diagonal` and `right` are overwritten."""
    for row in range(1, len(diagonal)):
        factor = beside[row - 1] / diagonal[row - 1]
        diagonal[row] -= factor * beside[row - 1]
        right[row] -= factor * right[row - 1]
    right[-1] /= diagonal[-1]
    for row in reversed(range(len(diagonal) - 1)):
        right[row] = (right[row] - beside[row] * right[row + 1]) / diagonal[row]
    return right
