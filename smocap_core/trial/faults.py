"""What was found wrong with a marker, and what was done about it."""

from dataclasses import dataclass
from typing import Literal

_SPANS_SHOWN = 6


@dataclass(frozen=True)
class Fault:
    kind: Literal["swap", "fallen", "spike"]
    labels: tuple[str, ...]
    """As in the file: two for a swap, otherwise one."""
    frames: tuple[tuple[int, int], ...]
    """(first, last) of each stretch, inclusive and counted from 0."""

    def describe(self) -> str:
        """One sentence for the user."""
        names, frames = " and ".join(self.labels), self._frames_in_words()
        if self.kind == "swap":
            return f"{names} are swapped in {frames}; they were swapped back."
        if self.kind == "fallen":
            return f"{names} has fallen off or left its segment in {frames}; it is not used there."
        return f"{names} spikes in {frames}; it is not used there."

    def _frames_in_words(self) -> str:
        spans = [str(first) if first == last else f"{first}-{last}" for first, last in self.frames]
        noun = "frame" if len(spans) == 1 and "-" not in spans[0] else "frames"
        hidden = len(spans) - _SPANS_SHOWN
        more = f" and {hidden} more stretches" if hidden > 1 else ""
        return f"{noun} {', '.join(spans[:_SPANS_SHOWN] if more else spans)}{more}"
