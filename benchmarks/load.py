"""Many clients on loopback, with workers and the server killed along the way.

Run as `python -m benchmarks.load`. Exits 1 if a job is lost or a result is wrong.
"""

import argparse
import contextlib
import io
import itertools
import sys
import tempfile
import threading
import time
import zipfile
from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import httpx
import numpy as np
import psutil

from smocap_core import reconstruct
from smocap_core.arrays import Floats
from smocap_core.export.files import result_files
from smocap_core.simulation import simulate_sample
from tests.api.servers import PATIENCE, Server, running_server, wait_for

SUBJECTS = 10
SERVER_KILLS = 3
WORKER_KILL_SECONDS = 4.0
POLL_SECONDS = 0.5
DEADLINE_SECONDS = 900
TOLERANCE = 1e-3
"""In degrees and metres."""


@dataclass(frozen=True)
class Case:
    """A trial, and the table that its solve must give."""

    content: bytes
    expected: Floats


def make_cases(folder: Path) -> list[Case]:
    """The simulated walk at several sizes, so that a result sent to the wrong job shows."""
    walk = simulate_sample("walk").trial
    header = ",".join(["time", *(f"{label}_{axis}" for label in walk.labels for axis in "xyz")])
    path, cases = folder / "walk.csv", []
    for size in np.linspace(0.85, 1.1, SUBJECTS):
        table = np.column_stack([walk.times, size * walk.positions.reshape(len(walk.times), -1)])
        np.savetxt(path, table, "%.6f", ",", header=header, comments="")
        cases.append(Case(path.read_bytes(), numbers(result_files(reconstruct(path))[path.name])))
    return cases


def numbers(table: bytes) -> Floats:
    return np.loadtxt(io.BytesIO(table), delimiter=",", skiprows=1)


class User:
    """Sends all its jobs, then collects them. Waits out a server that is down."""

    def __init__(self, url: str, number: int, deadline: float) -> None:
        own_address = httpx.HTTPTransport(local_address=f"127.0.0.{2 + number}")
        self._client = httpx.Client(base_url=url, transport=own_address, timeout=PATIENCE)
        self._deadline = deadline
        self.tally: Counter[str] = Counter()

    def work(self, jobs: dict[str, Case]) -> None:
        with self._client:
            ids = {name: self._send(name, case) for name, case in jobs.items()}
            for name, job_id in ids.items():
                self._await(job_id)
                content = self._ask("GET", f"api/jobs/{job_id}/result.zip").content
                with zipfile.ZipFile(io.BytesIO(content)) as archive:
                    error = np.abs(numbers(archive.read(name)) - jobs[name].expected).max()
                self.tally.update(done=1, right=int(error <= TOLERANCE))

    def _send(self, name: str, case: Case) -> str:
        answer = self._ask("POST", "api/jobs", files={"trial": (name, case.content)})
        self.tally.update(sent=1)
        return str(answer.json()["id"])

    def _await(self, job_id: str) -> None:
        while (state := self._ask("GET", f"api/jobs/{job_id}").json()["state"]) != "done":
            if state == "failed":
                self.tally.update(retried=1)
                with contextlib.suppress(httpx.TransportError):
                    self._client.post(f"api/jobs/{job_id}/retry")
            time.sleep(POLL_SECONDS)

    def _ask(self, method: str, path: str, **options: Any) -> httpx.Response:
        while time.monotonic() < self._deadline:
            with contextlib.suppress(httpx.TransportError):
                return self._client.request(method, path, **options).raise_for_status()
            time.sleep(POLL_SECONDS)
        raise TimeoutError(f"A job had not ended after {DEADLINE_SECONDS} seconds.")


def wreck(server: Server, users: list[User], jobs: int, over: threading.Event) -> Counter[str]:
    """Kill a worker every few seconds, and the server at even steps of the work."""
    kills: Counter[str] = Counter()
    while not over.wait(WORKER_KILL_SECONDS):
        share = sum(user.tally["sent"] + user.tally["done"] for user in users) / (2 * jobs)
        if kills["server"] < min(int(share * (SERVER_KILLS + 1)), SERVER_KILLS):
            server.kill()
            server.start()
            kills.update(server=1)
        elif workers := server.workers():
            with contextlib.suppress(psutil.NoSuchProcess):
                # The oldest is more likely to be solving than checking an upload.
                min(workers, key=psutil.Process.create_time).kill()
                kills.update(worker=1)
    return kills


def time_page(server: Server, path: str) -> float:
    start = time.perf_counter()
    server.client.get(path).raise_for_status()
    return 1000 * (time.perf_counter() - start)


def time_busy_pages(server: Server, pages: list[str], work: list[Future[None]]) -> list[float]:
    """Milliseconds, for as long as there is work and only while every core has a job."""
    times = []
    for path in itertools.cycle(pages):
        if all(future.done() for future in work):
            break
        with contextlib.suppress(httpx.TransportError):
            health = server.client.get("healthz").json()
            if health["running"] == health["slots"]:
                times.append(time_page(server, path))
        time.sleep(0.05)
    return times


def measure(server: Server, cases: list[Case], jobs: int, clients: int) -> tuple[str, bool]:
    """The table, and whether every job came out right."""
    first = server.client.post("jobs/", files={"trial": ("walk.csv", cases[0].content)})
    pages = ["", "jobs/", f"jobs/{first.headers['Location']}"]
    wait_for(lambda: "Solved" in server.client.get(pages[-1]).text, POLL_SECONDS)
    idle = [time_page(server, path) for path in 40 * pages]

    start, over = time.monotonic(), threading.Event()
    users = [User(server.url, number, start + DEADLINE_SECONDS) for number in range(clients)]
    named = [(f"walk{n}.csv", cases[n * len(cases) // jobs]) for n in range(jobs)]
    with ThreadPoolExecutor(clients + 1) as threads:
        work = [threads.submit(user.work, dict(named[n::clients])) for n, user in enumerate(users)]
        wrecking = threads.submit(wreck, server, users, jobs, over)
        try:
            busy = time_busy_pages(server, pages, work)
        finally:
            over.set()
    seconds = time.monotonic() - start
    for future in work:
        future.result()

    tally, kills = sum((user.tally for user in users), Counter[str]()), wrecking.result()
    rows = {
        "Jobs sent": f"{jobs} of {len(cases[0].expected)} frames, from {clients} clients",
        "Killed": f"a worker {kills['worker']} times, the server {kills['server']} times",
        "Run again after a kill": server.log.count("will run again"),
        "Failed after two kills, and retried": tally["retried"],
        "Done": f"{tally['done']}, in {seconds:.0f} s on {psutil.cpu_count()} cores",
        f"Right to {TOLERANCE:g} degrees or metres": tally["right"],
        "Page time while every core solves": percentiles(busy),
        "Page time when idle": percentiles(idle),
    }
    lines = ["| Measure | Result |", "|---|---|", *(f"| {k} | {v} |" for k, v in rows.items())]
    return "\n".join(lines), tally["right"] == jobs


def percentiles(times: list[float]) -> str:
    median, high = np.percentile(times, [50, 95])
    return f"median {median:.0f} ms, 95th percentile {high:.0f} ms, of {len(times):,} requests"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=200)
    parser.add_argument("--clients", type=int, default=20)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        cases = make_cases(Path(folder))
        with running_server(Path(folder) / "data") as server:
            table, is_right = measure(server, cases, arguments.jobs, arguments.clients)
    print(table)
    return 0 if is_right else 1


if __name__ == "__main__":
    sys.exit(main())
