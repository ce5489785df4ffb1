"""`smocap serve` in a process of its own. Typed, because the load benchmark uses it too."""

import contextlib
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import httpx
import psutil

PATIENCE = 120
"""Seconds after which a test gives up waiting. Nothing should come near it."""

FINAL_STATES = ("done", "failed", "cancelled")


def wait_for(condition: Callable[[], Any], pause: float = 0.02) -> Any:
    """Return the first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(pause)
    return value


def final_status(client: httpx.Client, job_id: str) -> Any:
    def ended() -> Any:
        status = client.get(f"/api/jobs/{job_id}").json()
        return status["state"] in FINAL_STATES and status

    return wait_for(ended, pause=0.1)


def is_gone(process: psutil.Process) -> bool:
    """An orphan stays a zombie where nothing reaps it, as in many containers."""
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def solving_processes(pid: int) -> list[psutil.Process]:
    """The workers of the process `pid`, which are the children of its fork server."""
    found = []
    with contextlib.suppress(psutil.NoSuchProcess):
        for child in psutil.Process(pid).children():
            found += child.children()
    return [process for process in found if not is_gone(process)]


class Server:
    """Can be killed and started again on the same folder and port."""

    def __init__(self, data_dir: Path, *flags: object) -> None:
        self._flags = ["--data-dir", data_dir, *flags]
        self._log_path = data_dir.with_name(f"{data_dir.name}.log")
        self.url = ""
        self.start()
        self.client = httpx.Client(base_url=self.url, timeout=PATIENCE, trust_env=False)

    @property
    def log(self) -> str:
        return self._log_path.read_text()

    def start(self) -> None:
        port = httpx.URL(self.url).port or 0
        command = [sys.executable, "-m", "smocap_api.cli", "serve", "--port", port, *self._flags]
        environment = {name: value for name, value in os.environ.items() if "SMOCAP" not in name}
        with self._log_path.open("a") as log:
            self.process = subprocess.Popen(
                list(map(str, command)), stdout=subprocess.PIPE, stderr=log, env=environment
            )
        assert self.process.stdout is not None
        with self.process.stdout:
            greeting = self.process.stdout.readline().decode()
        assert "http://127.0.0.1:" in greeting, self.log
        self.url = greeting.split()[-1]

    def workers(self) -> list[psutil.Process]:
        return solving_processes(self.process.pid)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def stop(self) -> int:
        """Ask it to shut down; return its exit code."""
        self.process.terminate()
        return self.process.wait(PATIENCE)


@contextlib.contextmanager
def running_server(data_dir: Path, *flags: object) -> Iterator[Server]:
    server = Server(data_dir, *flags)
    try:
        yield server
    finally:
        server.client.close()
        server.kill()
