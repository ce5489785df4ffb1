import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from smocap_api.jobs import store as store_module
from smocap_api.jobs.store import JobStore, State
from smocap_core.errors import SmocapError


@pytest.fixture
def store(tmp_path):
    with closing(JobStore(tmp_path)) as store:
        yield store


def test_jobs_start_in_order_and_a_retry_goes_to_the_back(store):
    for key in "abc":
        store.add(key, State.QUEUED, "client")
    assert [store.queue_position(key) for key in "abc"] == [1, 2, 3]
    assert store.claim_next().key == "a"
    assert not store.queue_again("a", "client")
    store.move("a", State.RUNNING, State.FAILED, error="why", expires=time.time() + 60)
    assert store.queue_again("a", "client")
    assert [store.queue_position(key) for key in "bca"] == [1, 2, 3]
    job = store.get("a")
    assert (job.attempts, job.error, job.expires) == (0, None, None)


def test_a_race_has_one_winner(store):
    store.add("a", State.QUEUED, "client")
    with ThreadPoolExecutor(8) as threads:
        won = threads.map(lambda _: store.move("a", State.QUEUED, State.RUNNING), range(8))
    assert sum(won) == 1


def test_an_expired_job_is_unknown_even_before_it_is_erased(store):
    store.add("old", State.DONE, "client", expires=time.time() - 1)
    store.add("new", State.DONE, "client", expires=time.time() + 600)
    assert store.get("old") is None
    assert store.get("new").state is State.DONE
    assert [job.key for job in store.expired()] == ["old"]


def test_a_removed_job_leaves_no_trace_in_the_file(store, tmp_path):
    store.add("a", State.RUNNING, "client")
    store.move("a", State.RUNNING, State.FAILED, error="patient_smith.c3d is too long")
    assert b"patient_smith" in (tmp_path / "jobs.sqlite").read_bytes()
    store.remove("a")
    assert b"patient_smith" not in (tmp_path / "jobs.sqlite").read_bytes()


def test_two_servers_cannot_share_a_folder(store, tmp_path):
    with pytest.raises(SmocapError, match="Another SmoCap server"):
        JobStore(tmp_path)


def test_an_older_schema_is_migrated_and_a_newer_one_refused(tmp_path, monkeypatch):
    with closing(JobStore(tmp_path)) as first:
        first.add("a", State.QUEUED, "client")
    with monkeypatch.context() as later:
        added = (*store_module.MIGRATIONS, "ALTER TABLE jobs ADD COLUMN note TEXT")
        later.setattr(store_module, "MIGRATIONS", added)
        with closing(JobStore(tmp_path)) as upgraded:
            assert upgraded.get("a").state is State.QUEUED
    with closing(sqlite3.connect(tmp_path / "jobs.sqlite")) as database:
        assert database.execute("SELECT key, note FROM jobs").fetchall() == [("a", None)]
    with pytest.raises(SmocapError, match=f"schema version {len(added)}"):
        JobStore(tmp_path)
