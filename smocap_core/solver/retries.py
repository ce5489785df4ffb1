"""Find frames that may sit in a wrong minimum, and try them again from other starts."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from .batched import normalised
from .frames import COLD, Frames
from .rig import Rig
from .trust_region import Settings

OUTLIER_MADS = 6

# Lengths are shares of the rig's radius, which is about 0.55 m for an adult.
_JUMP = 0.04
_FAR = 0.13
_LEAST_EXCESS = 0.01
_LIMB_SHARE = 0.35
_ALTERNATIVES = 4
_LIMB_ROUNDS = 2
_MOST_HOPS = 30


def outlier_threshold(rmse: Floats) -> float:
    """The median plus 6 median absolute deviations."""
    median = np.median(rmse)
    return float(median + OUTLIER_MADS * np.median(np.abs(rmse - median)))


def suspicious(solved: Frames, frames: Ints) -> Bools:
    """(frames,) those that fit far worse than the others, or leave one marker far away."""
    radius, rmse = solved.problem.rig.radius, solved.rmse(frames)
    threshold = max(outlier_threshold(rmse), float(np.median(rmse)) + _LEAST_EXCESS * radius)
    doubtful: Bools = (rmse > threshold) | (solved.distances[:, frames].max(axis=0) > _FAR * radius)
    return doubtful


def untangle(solved: Frames, frames: Ints) -> Ints:
    """Try the worst-fitting limb of each frame from other poses. Returns the frames that gained."""
    gained = [frames[:0]]
    for _ in range(_LIMB_ROUNDS):
        if not len(frames):
            break
        tried = np.repeat(frames, _ALTERNATIVES)
        frames = tried[solved.retry(tried, _limb_alternatives(solved, frames), COLD)]
        gained.append(frames)
    return np.unique(np.concatenate(gained))


def agree_with_neighbours(solved: Frames, frames: Ints, settings: Settings) -> None:
    """Re-solve each of the sorted frames that fits worse than its neighbour, from that neighbour.

    Residuals change slowly, so a jump in one marks the edge of a wrong minimum. A better pose is
    handed on for as long as it improves the next frame.
    """
    visible = solved.problem.observations.masses[:, frames] > 0
    change = np.diff(solved.distances[:, frames], axis=1) * (visible[:, 1:] & visible[:, :-1])
    jump = _JUMP * solved.problem.rig.radius
    forwards = np.flatnonzero(change.max(axis=0, initial=0) > jump)
    backwards = np.flatnonzero(change.min(axis=0, initial=0) < -jump)
    sources = np.concatenate([forwards, backwards + 1])
    steps = np.repeat([1, -1], [len(forwards), len(backwards)])
    for _ in range(_MOST_HOPS):
        inside = (sources + steps >= 0) & (sources + steps < len(frames))
        sources, steps = sources[inside], steps[inside]
        if not len(sources):
            break
        starts = np.take(solved.state, frames[sources], axis=1)
        better = solved.retry(frames[sources + steps], starts, settings)
        sources, steps = (sources + steps)[better], steps[better]


def _limb_alternatives(solved: Frames, frames: Ints) -> Floats:
    """(state size, frames * alternatives) each pose, with the limb of its worst marker re-posed."""
    rig = solved.problem.rig
    proxy, reach = rig.proxy, rig.segments.reach
    in_a_limb = reach.mean(axis=0) <= _LIMB_SHARE
    limbs = (reach[solved.distances[:, frames].argmax(axis=0)] & in_a_limb).T
    turning = np.repeat(limbs[proxy.gimbal_variables[:, 0]], 4, axis=0)
    redrawn = np.repeat(np.vstack([limbs, turning]), _ALTERNATIVES, axis=1)
    kept = np.repeat(solved.state[:, frames], _ALTERNATIVES, axis=1)
    return np.where(redrawn, np.tile(_spread_poses(rig), len(frames)), kept)


def _spread_poses(rig: Rig) -> Floats:
    """(state size, alternatives) poses spread over every angle's range, the same on every call."""
    proxy = rig.proxy
    state = proxy.neutral(_ALTERNATIVES)
    # An irrational stride gives each row all parts of its range, in an order of its own.
    rows, columns = np.indices(state.shape)
    shares = ((rows + 1) * (columns + 1) * 0.618034 + rows * 0.414214) % 1
    lower, upper = (np.clip(side, -2.0, 2.0)[:, None] for side in (proxy.lower, proxy.upper))
    angles = lower + (upper - lower) * (0.15 + 0.7 * shares[: proxy.size])
    state[: proxy.size][proxy.is_angle] = angles[proxy.is_angle]
    state[proxy.gimbal_variables] = 0.0
    proxy.quaternions(state)[:] = normalised(proxy.quaternions(shares) - 0.5)
    return state
