"""Usage: python -m benchmarks.cohort. A cohort of simulated subjects on one core, and on two."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from smocap_core.simulation import simulate_sample

from .common import best_seconds, hardware, lengthened, print_table

_SUBJECTS = 16
_FRAMES = 2000


def write_cohort(folder: Path) -> None:
    for seed in range(_SUBJECTS):
        (subject := folder / f"subject{seed}").mkdir(parents=True)
        for name in ("walk", "squat"):
            trial = lengthened(simulate_sample(name, seed=seed).trial, _FRAMES)
            np.savez(
                subject / name, positions=trial.positions, labels=trial.labels, rate=trial.rate_hz
            )


def solve(folder: Path, jobs: int) -> None:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "smocap_api.cli", "cohort", str(folder), "--out", out]
        subprocess.run([*command, "--jobs", str(jobs)], check=True, capture_output=True)


def main() -> None:
    print(hardware())
    with tempfile.TemporaryDirectory() as folder:
        write_cohort(Path(folder))
        runs = [
            [best_seconds(partial(solve, Path(folder), jobs), 1) for jobs in (1, 2)]
            for _ in range(2)
        ]
    one, two = np.min(runs, axis=0)
    title = f"{_SUBJECTS} subjects with two trials of {_FRAMES:,} frames"
    print_table(
        title,
        ("One core, s", "Two cores, s", "Ratio"),
        [(f"{one:.1f}", f"{two:.1f}", f"{one / two:.2f}")],
    )


if __name__ == "__main__":
    main()
