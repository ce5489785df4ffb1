"""Poses between solved frames."""

import numpy as np

from ..arrays import Floats, Ints
from ..model.proxy import ProxyMap
from .batched import normalised


def neighbours(known: Ints, wanted: Ints) -> tuple[Ints, Ints, Floats]:
    """The `known` frame before and after each wanted one, and how far along between them it is."""
    place = np.searchsorted(known, wanted)
    before, after = known[np.maximum(place - 1, 0)], known[np.minimum(place, len(known) - 1)]
    return before, after, (wanted - before) / np.maximum(after - before, 1) * (after > before)


def interpolate(proxy: ProxyMap, state: Floats, known: Ints, wanted: Ints) -> Floats:
    """(state size, wanted) from the sorted `known` columns of a state; the ends are held."""
    before, after, share = neighbours(known, wanted)
    first, second = np.take(state, before, axis=1), np.take(state, after, axis=1)
    between: Floats = first + share * (second - first)
    turns = blend_turns(proxy.quaternions(first), proxy.quaternions(second), share)
    proxy.quaternions(between)[:] = turns
    return between


def blend_turns(first: Floats, second: Floats, share: Floats) -> Floats:
    """(..., 4, frames) quaternions a (frames,) share of the shorter way from first to second."""
    side = np.where((first * second).sum(axis=-2, keepdims=True) < 0, -1.0, 1.0)
    return normalised(first + share * (side * second - first))
