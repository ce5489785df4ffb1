"""What the benchmarks share: the recordings, timing, and printing tables."""

import os
import platform
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from time import perf_counter

import numpy as np

from smocap_core import Trial
from smocap_core.arrays import Floats


def data_folder() -> Path:
    folder = os.environ.get("SMOCAP_DATA")
    if not folder:
        sys.exit("This benchmark needs real recordings. Set SMOCAP_DATA to their folder.")
    return Path(folder).resolve()


def read_mot(path: Path) -> dict[str, Floats]:
    names, *rows = path.read_text().partition("endheader")[2].strip().splitlines()
    return dict(zip(names.split(), np.loadtxt(rows, ndmin=2).T, strict=True))


def lengthened(trial: Trial, frames: int) -> Trial:
    """Played forward and back until it has this many frames."""
    count = len(trial.times)
    order = count - 1 - np.abs(np.arange(frames) % (2 * count - 2) - (count - 1))
    return replace(trial, positions=trial.positions[order], times=np.arange(frames) / trial.rate_hz)


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of several runs, which the machine's other work disturbs least."""
    times = []
    for _ in range(repeats):
        began = perf_counter()
        work()
        times.append(perf_counter() - began)
    return min(times)


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = (line.partition(": ")[2] for line in lines if line.startswith("model name"))
    processor = next(names, platform.processor() or platform.machine())
    return f"{processor}, Python {platform.python_version()}, NumPy {np.__version__}"


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, ready for the docs."""
    print(f"\n### {title}\n")
    for cells in (headings, ["---"] * len(headings), *rows):
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)
