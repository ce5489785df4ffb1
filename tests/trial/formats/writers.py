"""Marker files in every format, written here so that their values are known."""

import io
import struct

import numpy as np
import scipy.io

LABELS = ["RASI", "Zoë:LKNE", "R Heel", "C7"]
RATE = 120
FIRST_FRAME = 13
MILLIMETRES = np.random.default_rng(1).integers(-7000, 7000, (6, len(LABELS), 3)) / 4
MILLIMETRES[2, 1] = MILLIMETRES[4, 3] = np.nan
TIMES = (FIRST_FRAME - 1 + np.arange(len(MILLIMETRES))) / RATE


def cells(frame, gap=""):
    return [gap if np.isnan(value) else f"{value:.2f}" for value in frame.flat]


def sheet(rows, separator):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def spaced(labels):
    return [cell for label in labels for cell in (label, "", "")]


def numbered(gap="", timed=True, values=MILLIMETRES):
    return [
        [FIRST_FRAME + n, *[f"{(FIRST_FRAME - 1 + n) / RATE:.6f}"] * timed, *cells(frame, gap)]
        for n, frame in enumerate(values)
    ]


def trc(separator="\t", gap="", frames=None, units="mm", labels=LABELS, values=MILLIMETRES):
    header = [
        ["PathFileType", 4, "(X/Y/Z)", "a.trc"],
        ["DataRate", "CameraRate", "NumFrames", "NumMarkers", "Units"],
        [RATE, RATE, frames or len(values), len(labels), units],
        ["Frame#", "Time", *spaced(labels)],
        ["", "", *(f"{axis}{n + 1}" for n in range(len(labels)) for axis in "XYZ")],
    ]
    return sheet(header + numbered(gap, values=values), separator)


def nexus(separator=","):
    plates = [["Devices"], [1000], ["", "", "Plate"], ["Frame", "Sub Frame", "Fx"], [1, 0, 2], []]
    header = [
        ["Trajectories"],
        [RATE],
        ["", "", *spaced(LABELS)],
        ["Frame", "Sub Frame", *"XYZ" * len(LABELS)],
        ["", "", *["mm"] * 3 * len(LABELS)],
    ]
    body = [[row[0], 0, *row[1:]] for row in numbered(timed=False)]
    return sheet([*plates, *header, *body, [], ["Joints"], [RATE], [1, 0, 5]], separator)


def vicon_ascii(separator=","):
    header = [
        ["TRAJECTORIES"],
        [f"{RATE:.6f}", "Hz"],
        ["", *spaced(LABELS)],
        ["Field #", *"XYZ" * len(LABELS)],
    ]
    return sheet(
        [["Date:", "today"], [], *header, *numbered(timed=False), [], ["ANALOG"], [1, 2]], separator
    )


def motive(separator=","):
    about = ["Format Version", 1.23, "Export Frame Rate", RATE, "Length Units", "Millimeters"]
    kinds = ["Bone"] * 3 + ["Marker"] * 3 * len(LABELS)
    header = [
        about,
        [],
        ["", "Type", *kinds],
        ["", "Name", *(name for name in ["Hip", *LABELS] for _ in "xyz")],
        ["", "ID", *["7"] * len(kinds)],
        ["", "", *["Position"] * len(kinds)],
        ["Frame", "Time (Seconds)", *"XYZ" * (1 + len(LABELS))],
    ]
    return sheet(header + [[*row[:2], 1, 2, 3, *row[2:]] for row in numbered()], separator)


def qualisys(separator="\t", headings=True, timed=True):
    header = [
        ["NO_OF_FRAMES", len(TIMES)],
        ["FREQUENCY", RATE],
        ["EVENT", "hit", 2, 1],
        ["MARKER_NAMES", *LABELS],
    ]
    names = [["Frame", "Time", *(f"{label} {axis}" for label in LABELS for axis in "XYZ")]]
    body = [row if timed else row[2:] for row in numbered("0.000")]
    return sheet(header + names * headings + body, separator)


def table(separator=","):
    names = ["frame", "time", *(f"{label}_{axis}" for label in LABELS for axis in "xyz")]
    return sheet([names, *numbered("NaN")], separator)


def npz(**arrays):
    buffer = io.BytesIO()
    np.savez_compressed(buffer, **(arrays or _arrays()))
    return buffer.getvalue()


def mat(compressed=True, **arrays):
    buffer = io.BytesIO()
    scipy.io.savemat(buffer, arrays or _arrays(), do_compression=compressed)
    return buffer.getvalue()


def _arrays():
    return {"positions": MILLIMETRES, "labels": LABELS, "rate": RATE, "times": TIMES, "units": "mm"}


def c3d(processor="intel", floats=True, labels=LABELS, values=MILLIMETRES, extra=()):
    """`extra` is further (name, texts) parameters of the POINT group."""
    order = ">" if processor == "mips" else "<"

    def reals(numbers):
        if processor != "dec":
            return np.asarray(numbers, f"{order}f4").tobytes()
        return (4 * np.asarray(numbers, "<f4")).reshape(-1, 1).view("<u2")[:, ::-1].tobytes()

    def record(group, name, content):
        head = struct.pack("bb", len(name), group) + name.encode()
        return head + struct.pack(f"{order}H", len(content) + 3) + content + b"\0"

    def texts(name, items):
        encoded = [item.encode() for item in items]
        width = max(map(len, encoded))
        return record(
            1,
            name,
            struct.pack("bBBB", -1, 2, width, len(items))
            + b"".join(e.ljust(width) for e in encoded),
        )

    scale, frames = (-0.25 if floats else 0.25), len(values)
    records = [
        record(-1, "POINT", b""),
        record(1, "USED", b"\2\0" + struct.pack(f"{order}H", len(labels))),
        record(1, "SCALE", b"\4\0" + reals([scale])),
        record(1, "RATE", b"\4\0" + reals([RATE])),
        record(1, "LONG_FRAMES", b"\4\0" + reals([frames])),
        texts("UNITS", ["mm"]),
        texts("LABELS", labels[:255]),
        *([texts("LABELS2", labels[255:])] if labels[255:] else []),
        *(texts(*parameter) for parameter in extra),
    ]
    blocks = len(b"".join(records)) // 512 + 2
    kind = {"intel": 84, "dec": 85, "mips": 86}[processor]
    parameters = (bytes([1, 0x50, blocks, kind]) + b"".join(records)).ljust(512 * blocks, b"\0")
    last = min(FIRST_FRAME + frames - 1, 65535)
    header = (
        b"\2\x50" + struct.pack(f"{order}5H", len(labels), 0, FIRST_FRAME, last, 0) + reals([scale])
    )
    header += struct.pack(f"{order}2H", 2 + blocks, 0) + reals([RATE])
    # A gap keeps numbers in its place, and is told only by its negative residual.
    missing = np.isnan(values[..., :1])
    stored = np.concatenate(
        [np.where(missing, 77, values) / (1 if floats else scale), -1.0 * missing], 2
    )
    body = reals(stored) if floats else stored.round().astype(f"{order}i2").tobytes()
    return header.ljust(512, b"\0") + parameters + body


TEXTS = {
    "trc": trc,
    "nexus": nexus,
    "vicon": vicon_ascii,
    "motive": motive,
    "qualisys": qualisys,
    "table": table,
}
