"""TRC, as Motion Analysis, OpenSim, Mokka, OpenCap and many lab scripts write it."""

import itertools
import re

from ...errors import SmocapError
from ...limits import Limits
from .body import Body, Columns, read_body
from .numbers import header_number
from .recording import Recording
from .sheet import Row, rows

_KEYS = ("datarate", "camerarate", "numframes", "nummarkers", "units")
_AXIS = re.compile(r"[xyz]\s*\d*", re.IGNORECASE)
_ROWS_TO_SAMPLE = 20


def is_trc(head: list[Row]) -> bool:
    return any(row.keyword.startswith(("pathfiletype", "datarate")) for row in head)


def read_trc(text: str, head: list[Row], limits: Limits) -> Recording:
    """`head` is the file's first rows."""
    place = next((i for i, row in enumerate(head) if row.keyword.startswith("frame")), None)
    if place is None:
        raise SmocapError(
            "The TRC file has no row that begins with Frame# and names the markers. "
            "Export the trial again."
        )
    if any("(X/Y)" in row.line.upper() for row in head[:place]):
        raise SmocapError("The TRC file is two-dimensional. Export X, Y and Z for each marker.")
    fields = _header_fields(head[:place])
    names, below = head[place], head[place + 1 : place + 2]
    has_axes = bool(below) and all(_AXIS.fullmatch(cell) for cell in below[0].cells if cell)
    columns = _columns(names, header_number(fields.get("nummarkers", ""), count=True))
    start = below[0].end if has_axes else names.end
    body = Body(text, start, separator=_separator(text, start, columns))
    rate = header_number(fields.get("datarate", "")) or header_number(fields.get("camerarate", ""))
    recording = read_body(body, columns, rate, limits)
    recording.units = fields.get("units", "")
    recording.compare_count("frames", header_number(fields.get("numframes", ""), count=True))
    if len(recording.labels) == len(columns.labels):
        recording.compare_count("markers", header_number(fields.get("nummarkers", ""), count=True))
    return recording


def _header_fields(head: list[Row]) -> dict[str, str]:
    """The row of keys paired with the row of values; writers pad either with extra tabs."""
    for keys, values in itertools.pairwise(head):
        if keys.keyword.startswith(_KEYS):
            names, words = _words(keys), _words(values)
            if len(words) < len(names) and len(values.cells) == len(keys.cells):
                names, words = keys.cells, values.cells
            return {name.lower(): word for name, word in zip(names, words, strict=False)}
    return {}


def _words(row: Row) -> list[str]:
    return [word for cell in row.cells for word in cell.split()]


def _columns(row: Row, claimed_markers: float | None) -> Columns:
    cells = row.cells
    if re.match(r"frame\s*#?\s+time", cells[0], re.IGNORECASE):
        cells = ["Frame#", *cells[0].replace("#", " ").split()[1:], *cells[1:]]
    if cells[1:2] == ["#"]:
        cells = cells[1:]
    second = next((index for index, cell in enumerate(cells) if index and cell), 0)
    has_time = second > 0 and cells[second].lower().startswith("time")
    labels = _labels(cells[second + 1 :] if has_time else cells[1:], claimed_markers)
    first = 2 if has_time else 1
    end = first + 3 * len(labels)
    return Columns(
        labels,
        [(column, column + 1, column + 2) for column in range(first, end, 3)],
        time=1 if has_time else None,
        frame=0,
        # Unnamed points may follow the named ones; but after commas, more cells are suspect.
        width=end if row.separator == "," else None,
    )


def _labels(cells: list[str], claimed_markers: float | None) -> list[str]:
    """One label for every three columns, however the writer spaced them."""
    named = [cell for cell in cells if cell]
    if len(named) == claimed_markers:
        return named
    if not any(cells[1::3]) and not any(cells[2::3]):
        return cells[::3]
    stems = [re.sub(r"[_.: ]?[xyzXYZ]$", "", cell) for cell in named]
    if named[::3] == named[1::3] == named[2::3]:
        return named[::3]
    return stems[::3] if stems[::3] == stems[1::3] == stems[2::3] else named


def _separator(text: str, start: int, columns: Columns) -> str | None:
    """White space if rows are padded with extra tabs, which would otherwise read as gaps."""
    if not columns.labels:
        return None
    expected = columns.coordinates[-1][-1] + 1
    sample = list(itertools.islice(rows(text, start), _ROWS_TO_SAMPLE))
    if not sample or any(row.separator not in "\t " for row in sample):
        return None
    if any(len(row.line.split()) != expected for row in sample):
        return "\t" if any(row.separator == "\t" for row in sample) else None
    # A true gap is three empty cells, and leaves room for unnamed points at the end.
    gaps = [
        len(list(run)) for filled, run in itertools.groupby(sample[0].cells, bool) if not filled
    ]
    mixed = not gaps and len(sample[0].cells) != expected
    return " " if mixed or any(length % 3 for length in gaps) else None
