"""Everything that one solve needs, in a form that can be sent to another machine."""

from dataclasses import dataclass, field

from smocap_core.limits import DEFAULT_LIMITS, Limits
from smocap_core.options import Options

FILE_FIELDS = ("trial", "static", "model", "config", "map")


@dataclass(frozen=True)
class InputFile:
    """A file's content and its part in the solve."""

    field: str
    """One of `FILE_FIELDS`. Only `trial` may be repeated."""
    name: str
    """As the user knows it; never used as a path."""
    content: bytes


@dataclass(frozen=True)
class JobRequest:
    """One subject's files, and the choices for their solve."""

    files: tuple[InputFile, ...] = field(repr=False)
    model: str = "human"
    """The built-in model to use if no file is a `model`."""
    options: Options = field(default_factory=Options)
    limits: Limits = DEFAULT_LIMITS

    def file(self, field: str) -> InputFile | None:
        """The first file given as `field`."""
        return next((file for file in self.files if file.field == field), None)
