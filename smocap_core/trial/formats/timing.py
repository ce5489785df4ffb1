"""The time of every frame, from whichever of a rate, times and frame numbers a file gives."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ..trial import ASSUMED_RATE_HZ, RATE_ASSUMED

_RATE_RANGE_HZ = (1e-3, 1e6)
_LARGEST_COUNT = 1e12


@dataclass(frozen=True, eq=False)
class Clock:
    """What a file says about time; any of it may be absent or wrong."""

    rate: float | None = None
    times: Floats | None = None
    """(frames,) seconds."""
    numbers: Floats | None = None
    """(frames,) frame numbers. Frame 1 is at time zero, unless the file has a frame 0."""


def is_rate(rate: float | None) -> bool:
    return rate is not None and _RATE_RANGE_HZ[0] <= rate <= _RATE_RANGE_HZ[1]


def resolve_times(clock: Clock, frames: int) -> tuple[Floats, float, list[str]]:
    """Strictly increasing (frames,) times, the rate, and warnings."""
    rate = clock.rate if is_rate(clock.rate) else None
    times = clock.times
    if times is not None and _increases(times) and (frames == 1 or is_rate(_mean_rate(times))):
        return _from_time_column(times, rate)
    warnings = []
    start = None
    if times is not None:
        warnings.append(
            "The time column does not increase in every row, so times are made from the frame rate."
        )
        if _is_sane(times) and (np.diff(times) >= 0).all():
            # Times written with too few decimals still tell the start and the mean rate.
            start = float(times[0])
            if rate is None and is_rate(_mean_rate(times)):
                rate = _mean_rate(times)
    if rate is None:
        rate = ASSUMED_RATE_HZ
        warnings.append(RATE_ASSUMED)
    counts = np.arange(frames, dtype=float)
    if clock.numbers is not None and _increases(np.round(clock.numbers)):
        counts = np.round(clock.numbers) - (1 if clock.numbers[0] >= 1 else 0)
    elif clock.numbers is not None and times is None:
        warnings.append("The frame numbers do not increase, so rows are taken as evenly spaced.")
    if start is not None and abs(start) * rate < _LARGEST_COUNT:
        counts += start * rate - counts[0]
    return counts / rate, rate, warnings


def _from_time_column(times: Floats, rate: float | None) -> tuple[Floats, float, list[str]]:
    if len(times) == 1:
        return times, rate or ASSUMED_RATE_HZ, []
    measured = _typical_rate(times)
    if rate is None:
        return times, measured, []
    # Allow for times rounded to the millisecond, which matters in a short trial.
    tolerance = 0.01 + 0.001 / (times[-1] - times[0])
    if abs(measured / rate - 1) <= tolerance:
        return times, rate, []
    warning = (
        f"The header says {rate:g} frames a second, but the time column steps at "
        f"{measured:.5g}. The time column is used."
    )
    return times, rate, [warning]


def _typical_rate(times: Floats) -> float:
    """The mean rate, leaving out the long steps across rows that are absent."""
    steps = np.diff(times)
    usual = steps[steps < 2.5 * np.sort(steps)[len(steps) // 2]]
    rate = float(f"{1 / max(float(usual.mean()), 1e-12):.8g}")
    return rate if is_rate(rate) else _mean_rate(times)


def _mean_rate(times: Floats) -> float:
    return (len(times) - 1) / max(float(times[-1] - times[0]), 1e-12)


def _is_sane(column: Floats) -> bool:
    return bool((np.abs(column) < _LARGEST_COUNT).all())


def _increases(column: Floats) -> bool:
    return _is_sane(column) and bool((np.diff(column) > 0).all())
