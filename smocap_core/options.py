"""The choices that a solve takes, named as on the command line."""

import math
from dataclasses import dataclass

from .errors import SmocapError

CHOICES: dict[str, tuple[str, ...]] = {
    "spine": ("poly", "nopoly", "classical"),
    "markers": ("fixed", "refine"),
    "weights": ("tissue", "unit"),
    "presolve": ("auto", "on", "off"),
    "repair": ("on", "off"),
    "units": ("m", "cm", "mm"),
    "up": ("x", "y", "z", "-x", "-y", "-z"),
}

RANGES: dict[str, tuple[float, float, str]] = {
    "heading": (-360.0, 360.0, "degrees"),
    "height": (0.02, 3.0, "metres"),
    "rate": (0.1, 100_000.0, "frames a second"),
}


@dataclass(frozen=True)
class Options:
    """Where a default is None, the value is found from the data."""

    spine: str = "poly"
    """The proxy map of the spine."""
    markers: str = "fixed"
    """`fixed` keeps landmarks where the model has them; `refine` also estimates their offsets."""
    weights: str = "tissue"
    """`tissue` trusts a marker less the more its skin moves; `unit` weighs all alike."""
    presolve: str = "auto"
    """Where to start from root-to-leaf sweeps: suspicious frames, all frames or none."""
    repair: str = "on"
    """Whether swapped, fallen and spiking markers are mended."""
    units: str | None = None
    """The unit of the numbers in the marker files."""
    up: str | None = None
    """The vertical axis of the marker files."""
    heading: float | None = None
    """Degrees about the vertical from the files' forward axis to the way the subject faces."""
    subject: str | None = None
    """Whose markers to use, where a file holds several subjects."""
    height: float | None = None
    """The subject's stature in metres, used as a prior."""
    rate: float | None = None
    """Frames a second, for files that give none or a wrong one."""
    exclude: tuple[str, ...] = ()
    """Labels to leave out."""

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            value = getattr(self, name)
            detectable = getattr(Options, name) is None
            if value not in choices and not (detectable and value is None):
                raise SmocapError(f"{name} cannot be {value!r}. Use one of: {', '.join(choices)}.")
        for name, (lowest, highest, unit) in RANGES.items():
            value = getattr(self, name)
            is_number = isinstance(value, int | float) and math.isfinite(value)
            if value is not None and not (is_number and lowest <= value <= highest):
                raise SmocapError(
                    f"{name} cannot be {value!r}. Give it in {unit}, {lowest:g} to {highest:g}."
                )
