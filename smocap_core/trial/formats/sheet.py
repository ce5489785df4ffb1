"""A text file as rows of cells, whatever its separator, quoting and empty rows."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from ...errors import SmocapError

FILLER = ' \t,;|"\xa0'
"""All that an empty row can consist of."""

LONGEST_LINE = 2_000_000

_CONTENT = re.compile(f"[^\\n{FILLER}]")
_QUOTED = re.compile(r'"[^"]*"')


@dataclass(frozen=True)
class Row:
    """A line that is not empty."""

    line: str
    start: int
    """Its offset in the file's text."""

    @property
    def end(self) -> int:
        return self.start + len(self.line)

    @cached_property
    def separator(self) -> str:
        """A space stands for any run of white space."""
        bare = _QUOTED.sub("", self.line).strip(" ")
        # Commas may be decimal marks, of which there is at most one a cell.
        commas = bare.count(",")
        mark = max("\t;|", key=bare.count)
        if mark in bare and 2 * bare.count(mark) + 2 >= commas:
            return mark
        words = bare.split()
        spaced_numbers = len(words) > 2 and all(_DECIMAL_COMMA.fullmatch(word) for word in words)
        return "," if (commas or '","' in self.line) and not spaced_numbers else " "

    @cached_property
    def cells(self) -> list[str]:
        """Trimmed, and without the empty ones at the end."""
        cells = [cell.strip() for cell in split_cells(self.line, self.separator)]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def split_like(self, other: "Row") -> list[str]:
        """Its trimmed cells, at the separator of a row that shows it more plainly."""
        return [cell.strip() for cell in split_cells(self.line, other.separator)]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @cached_property
    def keyword(self) -> str:
        """The start of the line, in lower case."""
        return self.line.lstrip(FILLER)[:40].lower()


_DECIMAL_COMMA = re.compile(r"[^,]+(,\d+([eE][+-]?\d+)?)?")


def split_cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.replace("\t", " ").strip()
    if '"' not in line:
        return line.split(None if separator == " " else separator)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def rows(text: str, start: int = 0) -> Iterator[Row]:
    """The rows that are not empty, from the line that begins at or just after `start`."""
    while found := _CONTENT.search(text, start):
        first = text.rfind("\n", 0, found.start()) + 1
        start = line_end(text, found.start())
        check_line_length(text, first, start - first)
        yield Row(text[first:start], first)


def line_end(text: str, offset: int) -> int:
    end = text.find("\n", offset)
    return len(text) if end < 0 else end


def line_number(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def check_line_length(text: str, offset: int, length: int) -> None:
    if length > LONGEST_LINE:
        raise SmocapError(
            f"Line {line_number(text, offset)} has over {LONGEST_LINE:,} characters. "
            "Export the trial with one frame a line."
        )
