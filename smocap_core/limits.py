"""Bounds on input, checked before anything of that size is allocated."""

from dataclasses import dataclass

from .errors import SmocapError


class LimitError(SmocapError):
    """An input is larger than a configured limit."""


@dataclass(frozen=True)
class Limits:
    """The largest input to accept. The defaults suit a workstation; a public host sets its own."""

    frames: int = 2_000_000
    """Frames in one trial."""
    markers: int = 4_000
    """Points in one trial, labelled or not."""
    samples: int = 100_000_000
    """Frames times points in one trial; each takes 24 bytes."""
    model_bytes: int = 32_000_000
    """Size of a model file."""
    bodies: int = 500
    """Bodies in a model."""
    nesting: int = 200
    """Depth of a model file's XML."""


DEFAULT_LIMITS = Limits()
