"""One contract, kept by local processes and by a real Dask cluster."""

import os
import queue
import socket
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psutil
import pytest

from smocap_api.execution import Budget, Cancelled, WorkerLost, open_executor
from smocap_core.errors import SmocapError
from tests.api.clusters import running_cluster
from tests.api.execution import workloads
from tests.api.servers import PATIENCE, is_gone, wait_for


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with running_cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


@pytest.fixture(params=["local", "cluster"])
def executor(request):
    is_local = request.param == "local"
    address = None if is_local else request.getfixturevalue("cluster").address
    with open_executor(address, workers=2) as executor:
        yield executor


@contextmanager
def hanging_call(executor):
    """Yields a call in progress: its future, its process and the event that cancels it."""
    stages, cancel = queue.Queue(), threading.Event()
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(
            executor.run,
            workloads.hang,
            None,
            progress=lambda _, stage: stages.put(stage),
            cancel=cancel,
        )
        try:
            yield future, psutil.Process(int(stages.get(timeout=PATIENCE))), cancel
        finally:
            cancel.set()


def test_each_call_has_a_process_of_its_own(executor):
    content = os.urandom(3_000_000)
    answers = [executor.run(workloads.reverse, content) for _ in range(2)]
    assert [value for value, _ in answers] == [content[::-1]] * 2
    assert len({os.getpid(), *(pid for _, pid in answers)}) == 3
    assert executor.slots == 2


def test_a_refusal_keeps_its_words(executor):
    with pytest.raises(SmocapError, match=r"^No markers\.$") as refusal:
        executor.run(workloads.refuse, "No markers.")
    assert not isinstance(refusal.value, WorkerLost)


def test_a_bug_shows_the_user_no_traceback(executor):
    with pytest.raises(SmocapError, match="did not expect") as refusal:
        executor.run(workloads.divide, 0)
    assert "ZeroDivisionError" not in str(refusal.value)


def test_a_bug_is_logged(caplog):
    with pytest.raises(SmocapError):
        open_executor().run(workloads.divide, 0)
    assert "ZeroDivisionError" in caplog.text


def test_the_time_limit_ends_a_call(executor):
    with pytest.raises(SmocapError, match=r"time limit of 0\.3 seconds"):
        executor.run(workloads.hang, None, budget=Budget(seconds=0.3))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_the_memory_limit_ends_a_call(executor):
    budget = Budget(memory_mb=1000)
    assert executor.run(workloads.allocate, 50, budget=budget) == 50_000_000
    with pytest.raises(SmocapError, match="more memory than its limit of 1,000 MB"):
        executor.run(workloads.allocate, 1100, budget=budget)


def test_a_killed_process_is_reported_as_lost(executor):
    with pytest.raises(WorkerLost):
        executor.run(workloads.die, None)


def test_cancelling_ends_the_process(executor):
    with hanging_call(executor) as (future, process, cancel):
        cancel.set()
        assert isinstance(future.exception(PATIENCE), Cancelled)
        wait_for(lambda: is_gone(process))


def test_calls_go_on_after_the_fork_server_is_killed():
    executor = open_executor()
    with hanging_call(executor) as (future, process, _):
        fork_server = process.parent()
        assert fork_server.ppid() == os.getpid()
        process.kill()
        assert isinstance(future.exception(PATIENCE), WorkerLost)
    fork_server.kill()
    assert executor.run(workloads.divide, 2) == 0.5


def test_a_worker_of_another_version_is_refused(cluster, monkeypatch):
    with open_executor(cluster.address) as executor:
        monkeypatch.setattr(executor, "_version", "0.0.1")
        with pytest.raises(SmocapError, match=r"not 0\.0\.1\. Install the same version"):
            executor.run(workloads.divide, 2)


def test_a_cluster_outlives_its_workers_and_its_scheduler(tmp_path):
    with running_cluster(tmp_path) as cluster, open_executor(cluster.address) as executor:
        with hanging_call(executor) as (future, process, _):
            cluster.kill_busy_worker()
            assert isinstance(future.exception(PATIENCE), WorkerLost)
            wait_for(lambda: is_gone(process))
        wait_for(lambda: executor.slots == 1)

        with hanging_call(executor) as (future, _, _):
            cluster.scheduler.kill()
            assert isinstance(future.exception(PATIENCE), WorkerLost)
        wait_for(lambda: executor.slots == 0)

        cluster.start_scheduler()
        cluster.add_worker("--nanny")
        wait_for(lambda: executor.slots > 0)
        assert executor.run(workloads.divide, 2) == 0.5


def test_an_unreachable_scheduler_is_a_clear_refusal(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("smocap_api.execution.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(SmocapError, match="Cannot reach a Dask scheduler"):
            open_executor(f"tcp://127.0.0.1:{deaf.getsockname()[1]}")


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.delitem(sys.modules, "smocap_api.execution.cluster", raising=False)
    with pytest.raises(SmocapError, match="`dask` extra"):
        open_executor("scheduler.json")
