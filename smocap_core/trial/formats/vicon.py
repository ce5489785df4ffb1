"""Vicon's CSV: the Trajectories section of a Nexus export, or of the older ASCII layout."""

import re
from itertools import islice

from ...errors import SmocapError
from ...limits import Limits
from .body import Body, Columns, read_body
from .numbers import header_number
from .recording import Recording, length_unit
from .sheet import FILLER, Row, rows

_TITLE = re.compile(f"^[{FILLER}]*+trajectories[{FILLER}]*+$", re.IGNORECASE | re.MULTILINE)
_NEXT_TITLE = re.compile(f"^[{FILLER}]*+(?!nan)[a-z]", re.IGNORECASE | re.MULTILINE)
_OTHER_TITLES = ("devices", "model outputs", "joints", "segments", "analog", "force plates")
_FRAME_HEADINGS = ("frame", "field", "sample")


def find_trajectories(text: str) -> int | None:
    """The offset just past the section's title. Force plates and events may come before it."""
    title = _TITLE.search(text)
    return title.end() if title else None


def has_other_sections(head: list[Row]) -> bool:
    return any(row.keyword.rstrip(FILLER) in _OTHER_TITLES for row in head)


def read_vicon(text: str, start: int, limits: Limits) -> Recording:
    """The section's rows are its rate, the labels, the axes and, from Nexus, the units."""
    head = list(islice(rows(text, start), 5))
    place = next(
        (n for n, row in enumerate(head) if row.cell(0).lower().startswith(_FRAME_HEADINGS)), 0
    )
    if not place:
        raise SmocapError(
            "The Trajectories section has no row of labels above its row of X, Y and Z. "
            "Export the trial again."
        )
    names, axes, below = head[place - 1], head[place], head[place + 1 : place + 2]
    columns = _columns(names.split_like(axes), axes.cells)
    last, units = axes, ""
    if below and not below[0].cell(0) and columns.labels:
        last, units = below[0], _units(below[0].split_like(axes), columns)
    following = _NEXT_TITLE.search(text, last.end)
    body = Body(text, last.end, following.start() if following else None, axes.separator)
    rate = (
        header_number(head[0].split_like(axes)[0].lower().removesuffix("hz")) if place > 1 else None
    )
    recording = read_body(body, columns, rate, limits)
    recording.units = units
    return recording


def _columns(names: list[str], axes: list[str]) -> Columns:
    """Velocities and accelerations, headed X' and X'', are passed over."""
    letters = [cell.upper() for cell in axes]
    firsts = [n for n in range(len(letters)) if letters[n : n + 3] == ["X", "Y", "Z"]]
    labels = [names[n] if n < len(names) else "" for n in firsts]
    return Columns(labels, [(n, n + 1, n + 2) for n in firsts], frame=0, width=len(axes))


def _units(cells: list[str], columns: Columns) -> str:
    given = [cells[x] for x, _, _ in columns.coordinates if x < len(cells) and cells[x]]
    lengths = {unit for cell in given if (unit := length_unit(cell))}
    if len(lengths) > 1:
        raise SmocapError(
            f"The markers are in different units: {', '.join(sorted(lengths))}. Export them in one."
        )
    return next(iter(lengths or given), "")
