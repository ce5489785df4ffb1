import errno
import os
import time
from contextlib import closing, contextmanager
from io import BytesIO

import pytest

from smocap_api.execution import Budget, WorkerLost
from smocap_api.jobs import tasks
from smocap_api.jobs.folders import FileEntry, JobFolders, Manifest, Submission
from smocap_api.jobs.runner import Runner
from smocap_api.jobs.store import JobStore, State, key_of
from smocap_api.settings import Settings
from smocap_core.errors import SmocapError
from smocap_core.options import Options
from tests.api.jobs.scripted import RESULT, ScriptedExecutor
from tests.api.servers import wait_for

OPTIONS = Options(spine="classical", exclude=("LASI",), height=1.7)


class Office:
    """A record, its folders and an executor, which outlive the runners that work on them."""

    def __init__(self, store, folder):
        self.store, self.root = store, folder / "jobs"
        self.folders, self.executor = JobFolders(self.root), ScriptedExecutor()

    def add(self, name, state=State.QUEUED):
        manifest = Manifest("dog", OPTIONS, (FileEntry("trial", name, 5),))
        self.folders.write_request(key_of(name), Submission(manifest, (BytesIO(b"bytes"),)))
        self.store.add(key_of(name), state, "client")
        return key_of(name)

    def job_once(self, key, state):
        wait_for(lambda: self.store.get(key).state is state)
        return self.store.get(key)

    @contextmanager
    def running(self, **settings):
        settings = Settings(**{"shutdown_seconds": 0.01, **settings})
        runner = Runner(self.store, self.folders, self.executor, settings)
        runner.start()
        try:
            yield runner
        finally:
            runner.stop()


@pytest.fixture
def office(tmp_path):
    with closing(JobStore(tmp_path)) as store:
        yield Office(store, tmp_path)


def test_a_job_is_solved_as_it_was_sent_and_within_the_limits(office):
    key = office.add("walk.c3d")
    with office.running(max_job_seconds=7, max_memory_mb=900, max_frames=11, keep_hours=2):
        call = office.executor.next_call()
        call.end()
        job = office.job_once(key, State.DONE)
    assert (call.request.model, call.request.options) == ("dog", OPTIONS)
    assert [(file.name, file.content) for file in call.request.files] == [("walk.c3d", b"bytes")]
    assert (call.budget, call.request.limits.frames) == (Budget(7, 900), 11)
    assert office.folders.result_path(key, tasks.RESULT_ZIP).read_bytes() == b"zip"
    assert job.expires == pytest.approx(time.time() + 7200, abs=300)


def test_no_more_jobs_run_than_there_are_slots(office):
    office.executor.slots = 2
    keys = [office.add(name) for name in "abc"]
    with office.running():
        first, _ = office.executor.next_call(), office.executor.next_call()
        assert office.store.get(keys[2]).state is State.QUEUED
        first.end()
        assert office.executor.next_call().request.files[0].name == "c"


def test_a_lost_job_runs_again_once(office):
    lucky, unlucky = office.add("lucky"), office.add("unlucky")
    lost = WorkerLost("It died.")
    with office.running():
        for outcome in (lost, RESULT, lost, lost):
            office.executor.next_call().end(outcome)
        failed = office.job_once(unlucky, State.FAILED)
    assert office.store.get(lucky).state is State.DONE
    assert "It died." in failed.error
    assert "Retry" in failed.error


def test_a_refused_job_is_not_run_again(office):
    key = office.add("a")
    with office.running():
        office.executor.next_call().end(SmocapError("Too long."))
        job = office.job_once(key, State.FAILED)
    assert (job.error, job.attempts) == ("Too long.", 1)


def test_a_full_disk_fails_that_job_only_and_leaves_no_part_of_a_result(office, monkeypatch):
    def no_space(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    first, second = office.add("a"), office.add("b")
    with office.running():
        with monkeypatch.context() as disk:
            disk.setattr(os, "fsync", no_space)
            office.executor.next_call().end()
            assert "disk is full" in office.job_once(first, State.FAILED).error
        office.executor.next_call().end()
        office.job_once(second, State.DONE)
    assert [path.name for path in (office.root / first).iterdir()] == ["request"]


def test_what_a_killed_server_left_is_settled(office):
    once, twice, solved = (office.add(name) for name in ("once", "twice", "solved"))
    for key, attempts in ((once, 1), (twice, 2), (solved, 2)):
        office.store.move(key, State.QUEUED, State.RUNNING, attempts=attempts)
    office.folders.write_result(solved, RESULT)
    office.store.remove(office.add("never recorded"))
    office.add("half erased", State.CANCELLED)
    with office.running():
        office.executor.next_call().end()
        office.job_once(once, State.DONE)
    assert "server was stopped" in office.store.get(twice).error
    assert office.store.get(solved).state is State.DONE
    assert set(office.folders.stored_keys()) == {once, twice, solved}


def test_a_shutdown_costs_a_job_no_attempt(office):
    key = office.add("a")
    for _ in range(3):
        with office.running():
            office.executor.next_call()
        job = office.store.get(key)
        assert (job.state, job.attempts) == (State.QUEUED, 0)


def test_a_result_that_arrives_after_erasure_is_not_kept(office):
    key = office.add("a")
    with office.running() as runner:
        call = office.executor.next_call()
        run = runner.run_of(key)
        office.store.move(key, State.RUNNING, State.CANCELLED)
        call.end()
        wait_for(run.ended.is_set)
    assert office.store.get(key).state is State.CANCELLED
    assert office.folders.stored_keys() == []


def test_an_ended_job_is_erased_after_its_time_and_a_waiting_one_is_not(office):
    office.add("ends")
    waiting = office.add("goes on")
    with office.running(keep_hours=1e-9):
        office.executor.next_call().end()
        wait_for(lambda: office.store.count(State.DONE) + office.store.count(State.QUEUED) == 0)
    assert office.folders.stored_keys() == [waiting]
