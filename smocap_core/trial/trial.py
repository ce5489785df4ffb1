"""A marker recording, as its file gives it."""

from dataclasses import dataclass

from ..arrays import Floats

METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001}


@dataclass(frozen=True, eq=False)
class Trial:
    """Marker trajectories in the file's own axes and label order."""

    labels: list[str]
    """One per marker, outer white space removed; prefixes and duplicates are kept."""
    positions: Floats
    """(frames, markers, 3), metres; NaN where a marker is missing."""
    times: Floats
    """(frames,), seconds."""
    rate_hz: float
    name: str = "trial"
    """The file's name without folder or extension."""
    units: str = "m"
    """The unit that the file's numbers were taken to be in: a key of `METRES_PER_UNIT`."""
    units_declared: bool = True
    """False if the file names no unit, so that `units` is a guess."""
    computed: frozenset[int] = frozenset()
    """Columns that the file itself marks as computed points, not skin markers."""
    warnings: tuple[str, ...] = ()
