"""The record of jobs, in SQLite."""

import contextlib
import hashlib
import sqlite3
import threading
import time
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any

from smocap_core.errors import SmocapError

MIGRATIONS = (
    """
    CREATE TABLE jobs (
        place INTEGER PRIMARY KEY,  -- the order of the queue
        key TEXT NOT NULL UNIQUE,
        state TEXT NOT NULL,
        client TEXT NOT NULL,
        attempts INTEGER NOT NULL DEFAULT 0,
        error TEXT,
        expires REAL                -- Unix time; NULL until the job has ended
    );
    CREATE INDEX jobs_by_state ON jobs (state, place);
    """,
)
"""Script n takes the schema from version n to n + 1. Append new ones; never edit one."""

_RESERVE_BYTES = 1_000_000
_COLUMNS = "key, state, attempts, error, expires"


class State(StrEnum):
    """Where a job stands."""

    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"
    HELD = "held"
    """Refused, and kept a short while so that the form need not upload the files again."""


@dataclass(frozen=True)
class Job:
    """One row of the record."""

    key: str
    state: State
    attempts: int
    error: str | None
    expires: float | None


def key_of(job_id: str) -> str:
    """The name that a job has on the disk. Its id, which gives access to it, is stored nowhere."""
    return hashlib.sha256(job_id.encode(errors="replace")).hexdigest()[:32]


def tag_of(key: str) -> str:
    """The name that a job has in the logs."""
    return key[:8]


class JobStore:
    """Safe to use from any thread. A change of state is one statement, so races have one winner."""

    def __init__(self, folder: Path) -> None:
        self._lock = threading.Lock()
        self._reserve = folder / "reserve"
        with contextlib.ExitStack() as opening:
            opening.callback(_claim_folder(folder).close)
            self._database = _connect(folder / "jobs.sqlite")
            opening.callback(self._database.close)
            self._database.execute("PRAGMA secure_delete = ON")
            _migrate(self._database, folder)
            self._connections = opening.pop_all()
        self.keep_reserve()

    def close(self) -> None:
        with self._lock:
            self._connections.close()

    def keep_reserve(self) -> None:
        """Set some disk aside, to be given up when a full disk would stop a failure's record."""
        with contextlib.suppress(OSError):
            if not self._reserve.exists() or self._reserve.stat().st_size < _RESERVE_BYTES:
                self._reserve.write_bytes(bytes(_RESERVE_BYTES))

    def add(self, key: str, state: State, client: str, expires: float | None = None) -> None:
        self._execute(
            "INSERT INTO jobs (key, state, client, expires) VALUES (?, ?, ?, ?)",
            (key, state, client, expires),
        )

    def remove(self, key: str) -> None:
        self._execute("DELETE FROM jobs WHERE key = ?", (key,))

    def get(self, key: str) -> Job | None:
        """The job, unless it is unknown or past its time."""
        jobs = self._select("key = ? AND (expires IS NULL OR expires > ?)", key, time.time())
        return jobs[0] if jobs else None

    def in_state(self, state: State) -> list[Job]:
        return self._select("state = ?", state)

    def expired(self) -> list[Job]:
        return self._select("expires <= ?", time.time())

    def count(self, state: State, client: str | None = None) -> int:
        sql = "SELECT count(*) FROM jobs WHERE state = ? AND client = coalesce(?, client)"
        return int(self._execute(sql, (state, client))[0][0])

    def queue_position(self, key: str) -> int:
        """1 for the job that starts next."""
        sql = """SELECT count(*) + 1 FROM jobs
                 WHERE state = 'queued' AND place < (SELECT place FROM jobs WHERE key = ?)"""
        return int(self._execute(sql, (key,))[0][0])

    def claim_next(self) -> Job | None:
        """Mark the job at the head of the queue as running, and count the attempt."""
        head = self._select("state = 'queued' ORDER BY place LIMIT 1")
        for job in head:
            if self.move(job.key, State.QUEUED, State.RUNNING, attempts=job.attempts + 1):
                return Job(job.key, State.RUNNING, job.attempts + 1, None, None)
        return None

    def move(
        self,
        key: str,
        source: State,
        target: State,
        *,
        attempts: int | None = None,
        error: str | None = None,
        expires: float | None = None,
    ) -> bool:
        """Change the state if it is still `source`; return whether it was."""
        sql = """UPDATE jobs SET state = ?, attempts = coalesce(?, attempts), error = ?, expires = ?
                 WHERE key = ? AND state = ? RETURNING key"""
        return bool(self._execute(sql, (target, attempts, error, expires, key, source)))

    def queue_again(self, key: str, client: str) -> bool:
        """Put a failed job at the back of the queue; return whether it was a failed job."""
        sql = """UPDATE jobs SET state = 'queued', client = ?, attempts = 0, error = NULL,
                                 expires = NULL, place = (SELECT max(place) + 1 FROM jobs)
                 WHERE key = ? AND state = 'failed' RETURNING key"""
        return bool(self._execute(sql, (client, key)))

    def _select(self, condition: str, *values: object) -> list[Job]:
        rows = self._execute(f"SELECT {_COLUMNS} FROM jobs WHERE {condition}", values)
        return [Job(key, State(state), *rest) for key, state, *rest in rows]

    def _execute(self, sql: str, values: tuple[object, ...]) -> list[Any]:
        with self._lock:
            try:
                return self._database.execute(sql, values).fetchall()
            except sqlite3.OperationalError:
                # SQLite has several codes for a full disk, depending on where it met it.
                self._reserve.unlink(missing_ok=True)
                return self._database.execute(sql, values).fetchall()


def _connect(path: Path, timeout: float = 5.0) -> sqlite3.Connection:
    return sqlite3.connect(path, timeout, isolation_level=None, check_same_thread=False)


def _claim_folder(folder: Path) -> sqlite3.Connection:
    """Hold a lock that ends with this process. A second server would rerun our running jobs."""
    lock = _connect(folder / "server.lock", timeout=1.0)
    try:
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.OperationalError as error:
        lock.close()
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        raise SmocapError(
            f"Another SmoCap server is using {str(folder)!r}. Stop it, or give another --data-dir."
        ) from None
    return lock


def _migrate(database: sqlite3.Connection, folder: Path) -> None:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > len(MIGRATIONS):
        raise SmocapError(
            f"The jobs in {str(folder)!r} have schema version {version}, and this SmoCap reads up "
            f"to {len(MIGRATIONS)}. Upgrade SmoCap, or give another --data-dir."
        )
    for reached, script in enumerate(MIGRATIONS[version:], start=version + 1):
        database.executescript(f"BEGIN; {script}; PRAGMA user_version = {reached}; COMMIT;")
