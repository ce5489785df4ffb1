"""Tables of numbers as text, formatted by array operations.

Formatting cell by cell would take longer than the solve. Here three digits at a time are looked up
as four-byte words, padded with zero bytes that are dropped at the end.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats

Decimals = Literal[0, 3, 6, 9]
Words = NDArray[np.uint32]

_CELLS_AT_A_TIME = 50_000
_LARGEST_EXACT = 2.0**62

# Sections of the table of whole-number words. `_INNER` keeps its leading zeros.
_LEADING, _LEADING_NEGATIVE, _INNER, _EMPTY = 0, 1000, 2000, 3000


def row_slices(rows: int, columns: int) -> Iterator[slice]:
    """Runs of rows that are small enough to format in the processor's cache."""
    step = max(1, _CELLS_AT_A_TIME // max(columns, 1))
    return (slice(start, min(start + step, rows)) for start in range(0, rows, step))


def format_rows(blocks: Sequence[tuple[Floats, Decimals]], separator: str) -> bytes:
    """Lines of (rows, columns) blocks side by side, each with its number of decimals.

    NaN is an empty cell and infinity is `inf`.
    """
    words = np.hstack([_block(values, decimals, separator) for values, decimals in blocks])
    words.view(np.uint8)[:, -1] = ord("\n")
    return words.tobytes().translate(None, b"\0")


def _block(values: Floats, decimals: Decimals, separator: str) -> Words:
    """(rows, words), in which every cell ends with the separator."""
    finite = np.isfinite(values)
    sizes = np.where(finite, np.abs(values), 0.0)
    if sizes.max(initial=0.0) >= _LARGEST_EXACT / 10**decimals:
        cells = _huge_cells(values, decimals)
    else:
        cells = _cells(np.rint(sizes * 10**decimals).astype(np.int64), values < 0, decimals)
    if not finite.all():
        cells[~finite] = 0
        cells[values == np.inf, 0], cells[values == -np.inf, 0] = _words(["inf", "-inf"])
    cells[..., -1] |= _words([f"\0\0\0{separator}"])[0]
    return cells.reshape(len(values), values.shape[1] * cells.shape[2])


def _cells(counts: NDArray[np.int64], negative: NDArray[np.bool_], decimals: Decimals) -> Words:
    """(rows, columns, words) from sizes counted in the last decimal. The last byte stays free."""
    whole_words, first_decimals, later_decimals = _tables()
    leading = np.where(negative & (counts > 0), _LEADING_NEGATIVE, _LEADING)
    groups = (len(str(int(counts.max(initial=0)) // 10**decimals)) + 2) // 3
    fractions = decimals // 3
    cells = np.zeros((*counts.shape, groups + max(fractions + (fractions == 1), 1)), np.uint32)
    for place in reversed(range(groups + fractions)):
        rest = counts // 1000
        digits = counts - 1000 * rest
        if place >= groups:
            cells[..., place] = (first_decimals if place == groups else later_decimals)[digits]
        else:
            digits += np.where(rest > 0, _INNER, leading)
            if place < groups - 1:
                digits[counts == 0] = _EMPTY
            cells[..., place] = whole_words[digits]
        counts = rest
    return cells


def _huge_cells(values: Floats, decimals: Decimals) -> Words:
    """The same, cell by cell, for numbers that no integer can count."""
    texts = [f"{value:.{decimals}f}".encode() for value in values.ravel().tolist()]
    width = 4 * (max(map(len, texts)) // 4 + 2)
    return np.array(texts, dtype=f"S{width}").view(np.uint32).reshape(*values.shape, -1)


def _words(texts: Sequence[str]) -> Words:
    return np.array(texts, dtype="S4").view(np.uint32)


@cache
def _tables() -> tuple[Words, Words, Words]:
    plain = [str(number) for number in range(1000)]
    padded = [digits.zfill(3) for digits in plain]
    whole = [*plain, *(f"-{digits}" for digits in plain), *padded, ""]
    return _words(whole), _words([f".{digits}" for digits in padded]), _words(padded)
