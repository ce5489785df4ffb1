"""Time a frame, beside the peers and across spines and lengths."""

import multiprocessing
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from smocap_core import read_trial, reconstruct, write_results

from ..common import best_seconds, lengthened, print_table
from .case import CONVERGED, Case, Timing
from .solvers import mink_loop, mujoco_loop, opensim_ik

FRAMES = 2000
PUNCH = "trials/cmu41/02_05_punch.c3d"


def fastest(solver: Callable[[], Timing], repeats: int = 5) -> Timing:
    return min((solver() for _ in range(repeats)), key=lambda timing: timing.ms_per_frame)


def in_turn(ours: Callable[[], Timing], theirs: Callable[[], Timing], rounds: int) -> list[Timing]:
    """The best of each, from alternating runs, so that both meet the machine in the same moods."""
    runs = [(fastest(ours, 3), theirs(), fastest(ours, 2)) for _ in range(rounds)]
    sides = ([t for a, _, b in runs for t in (a, b)], [timing for _, timing, _ in runs])
    return [min(side, key=lambda timing: timing.ms_per_frame) for side in sides]


def punch_case(data: Path) -> Case:
    return Case(reconstruct(lengthened(read_trial(data / PUNCH), FRAMES)))


def walk_case(data: Path, name: str) -> Case:
    """With unit weights, as OpenSim's IK has them."""
    folder = data / "opensim" / name
    trial = lengthened(read_trial(folder / "motion.trc"), FRAMES)
    return Case(
        reconstruct(trial, folder / "model.osim", static=folder / "static.trc", weights="unit")
    )


def against_peers(data: Path) -> None:
    punch = punch_case(data)
    contests = [
        ("MuJoCo loop, punch", punch, mujoco_loop, 6),
        ("mink, punch", punch, mink_loop, 1),
        ("OpenSim IK, `gait2354_walk`", walk_case(data, "gait2354_walk"), opensim_ik, 1),
        ("OpenSim IK, `rajagopal_walk`", walk_case(data, "rajagopal_walk"), opensim_ik, 1),
    ]
    rows = []
    for name, case, peer, repeats in contests:
        ours, theirs = in_turn(case.smocap, partial(peer, case), repeats)
        times = (f"{theirs.ms_per_frame:.2f}", f"{ours.ms_per_frame:.3f}")
        fits = (f"{timing.rmse_mm:.2f}" for timing in (theirs, ours, case.smocap(CONVERGED)))
        speed_up = f"{theirs.ms_per_frame / ours.ms_per_frame:.1f}"
        rows.append((name, *times, speed_up, " / ".join(fits), f"{ours.iterations:.1f}"))
    headings = ("Peer", "Its ms/frame", "Ours", "Times faster", "RMSE, mm: its / ours / converged")
    print_table("Speed against the peers", (*headings, "Our iterations"), rows)


def across_spines(data: Path) -> None:
    punch = punch_case(data)
    cases = {spine: punch.with_spine(spine) for spine in ("poly", "classical", "nopoly")}
    rounds = [{spine: case.smocap() for spine, case in cases.items()} for _ in range(8)]
    timings = {s: min((r[s] for r in rounds), key=lambda t: t.ms_per_frame) for s in cases}
    rows = [
        (
            f"`{s}`",
            f"{t.ms_per_frame:.3f}",
            f"{t.ms_per_frame / timings['poly'].ms_per_frame:.2f}",
            f"{t.iterations:.1f}",
        )
        for s, t in timings.items()
    ]
    print_table(
        "The cost of each spine", ("Spine", "ms/frame", "Against `poly`", "Iterations"), rows
    )


def whole_command(data: Path) -> None:
    case = Case(reconstruct(data / PUNCH))
    with tempfile.TemporaryDirectory() as folder:
        command = [
            sys.executable,
            "-m",
            "smocap_api.cli",
            "solve",
            str(data / PUNCH),
            "--out",
            folder,
        ]
        solve = partial(subprocess.run, command, check=True, capture_output=True)
        rounds = [(best_seconds(solve, 1), mujoco_loop(case).ms_per_frame) for _ in range(8)]
    whole, loop = np.min(rounds, axis=0) * [1, len(case.measured) / 1000]
    headings = ("`smocap solve`, s", "The MuJoCo loop's poses alone, s", "Ratio")
    print_table(
        "What the user waits for",
        headings,
        [(f"{whole:.2f}", f"{loop:.2f}", f"{whole / loop:.2f}")],
    )


def across_lengths(data: Path) -> None:
    rows = []
    for frames in (6_000, 60_000):
        # A process of its own, so that the peak is this solve's alone.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            milliseconds, megabytes = pool.submit(_long_solve, data, frames).result()
        rows.append((f"{frames:,}", f"{milliseconds:.3f}", f"{megabytes:.0f}"))
    print_table("Long trials", ("Frames", "ms/frame", "Peak memory with export, MB"), rows)


def _long_solve(data: Path, frames: int) -> tuple[float, float]:
    result = reconstruct(lengthened(read_trial(data / PUNCH), frames))
    with tempfile.TemporaryDirectory() as folder:
        write_results(result, folder)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return 1000 * result.motion.solve_seconds / frames, peak / (
        1e6 if sys.platform == "darwin" else 1e3
    )
