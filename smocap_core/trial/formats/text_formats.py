"""Tell the text formats apart."""

from itertools import islice

from ...errors import SmocapError
from ...limits import Limits
from . import trc
from .decoding import decode_text
from .recording import Recording
from .sheet import rows

_HEADER_ROWS = 60


def read_text(content: bytes, limits: Limits) -> Recording:
    text = decode_text(content)
    head = list(islice(rows(text), _HEADER_ROWS))
    if trc.is_trc(head):
        return trc.read_trc(text, head, limits)
    raise SmocapError("This is not a marker file of a known format. Export the trial as C3D.")
