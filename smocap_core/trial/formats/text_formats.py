"""Tell the text formats apart."""

from itertools import islice

from ...errors import SmocapError
from ...limits import Limits
from . import motive, qualisys, table, trc, vicon
from .decoding import decode_text
from .recording import Recording
from .sheet import rows

_HEADER_ROWS = 60


def read_text(content: bytes, limits: Limits) -> Recording:
    text = decode_text(content)
    head = list(islice(rows(text), _HEADER_ROWS))
    if trc.is_trc(head):
        return trc.read_trc(text, head, limits)
    if motive.is_motive(head):
        return motive.read_motive(text, head, limits)
    if qualisys.is_qualisys(head):
        return qualisys.read_qualisys(text, limits)
    if (start := vicon.find_trajectories(text)) is not None:
        return vicon.read_vicon(text, start, limits)
    if vicon.has_other_sections(head):
        raise SmocapError(
            "The Vicon export holds no markers: it has no Trajectories section. "
            "Export again with the trajectories ticked."
        )
    if (recording := table.read_table(text, head, limits)) is not None:
        return recording
    raise SmocapError(
        "This is not a marker file of a known format. Give a C3D or TRC file, a Vicon, Motive or "
        "Qualisys export, or a table with columns such as RASI_x, RASI_y and RASI_z."
    )
