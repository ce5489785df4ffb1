"""MATLAB's .mat up to version 7, through SciPy, which the browser does not have."""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import SmocapError
from ...limits import Limits
from .recording import Recording, check_unpacked_size
from .variables import read_variables

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_PLAIN_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CONTAINERS = (1, 2)  # The classes cell and struct; 4 is text, and 6 to 15 are numbers.
_READ_CLASSES = {*_CONTAINERS, 4, *range(6, 16)}
_DEEPEST = 12


def read_mat(content: bytes, limits: Limits) -> Recording:
    if content.startswith(b"MATLAB 7.3"):
        raise SmocapError("MATLAB's version 7.3 files are not read. Save it with save(..., '-v7').")
    try:
        from scipy.io import loadmat
    except ImportError:
        raise SmocapError(
            "MATLAB files cannot be read in the browser. Solve it on the server or the command "
            "line, or save it as CSV."
        ) from None
    try:
        with warnings.catch_warnings(action="ignore"):
            loaded = loadmat(io.BytesIO(_vetted(content, limits)), simplify_cells=True)
    except SmocapError:
        raise
    except Exception:  # Damage surfaces from SciPy as a dozen kinds of error.
        raise SmocapError("The .mat file is damaged. Save or copy it again.") from None
    return read_variables(dict(_flattened(loaded, "")), limits)


def _vetted(content: bytes, limits: Limits) -> bytes:
    """The file uncompressed, with only its sound variables: SciPy trusts every size and type."""
    order = "<" if content[126:128] == b"IM" else ">"
    kept, total = [content[:_HEADER_BYTES]], 0
    for kind, data in _elements(memoryview(content)[_HEADER_BYTES:], order):
        if kind == _COMPRESSED:
            inflater, pieces = zlib.decompressobj(), []
            while piece := inflater.decompress(data, 1 << 22):
                check_unpacked_size(total := total + len(piece), limits)
                pieces.append(piece)
                data = memoryview(inflater.unconsumed_tail)
            kind, data = next(_elements(memoryview(b"".join(pieces)), order))
        if kind == _MATRIX and _is_sound(data, order, _DEEPEST):
            kept += [struct.pack(f"{order}II", kind, len(data)), bytes(data)]
    return b"".join(kept)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """(type, content) of each; ValueError if one claims more bytes than there are."""
    while len(data) >= 8:
        kind, size = struct.unpack_from(f"{order}II", data)
        start, end = 8, 8 + size + (0 if kind == _COMPRESSED else -size % 8)
        if kind >> 16:
            kind, size, start, end = kind & 0xFFFF, kind >> 16, 4, 8
        if start + size > min(end, len(data)):
            raise ValueError
        yield kind, data[start : start + size]
        data = data[end:]


def _is_sound(matrix: memoryview, order: str, depth: int) -> bool:
    """Whether it holds only numbers, text, cells and structures, each as large as it says."""
    if not matrix:
        return True
    (_, flags), (_, sizes), _, *parts = _elements(matrix, order)
    word = struct.unpack_from(f"{order}I", flags)[0]
    kind, is_complex = word & 0xFF, word >> 11 & 1
    count = math.prod(max(1, abs(size)) for size in np.frombuffer(sizes, f"{order}i4").tolist())
    if (
        kind not in _READ_CLASSES
        or is_complex
        or len(flags) != 8
        or count > len(matrix)
        or not depth
    ):
        return False
    if kind not in _CONTAINERS:
        return len(parts) == 1 and parts[0][0] in _PLAIN_TYPES
    return all(
        inner == _MATRIX and _is_sound(data, order, depth - 1)
        for inner, data in parts[2 * (kind - 1) :]
    )


def _flattened(fields: dict[str, Any], path: str) -> Iterator[tuple[str, NDArray[Any]]]:
    for name, value in fields.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{path}{name}.")
        elif isinstance(value, str | int | float | np.ndarray) and not name.startswith("__"):
            array = np.asarray(value)
            is_text = array.dtype == object and all(isinstance(item, str) for item in array.flat)
            yield path + name, array.astype(str) if is_text else array
