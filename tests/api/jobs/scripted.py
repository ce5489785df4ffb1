"""An executor whose calls end when, and as, a test says. For states that real solves hurry past."""

import queue

from smocap_api.execution import Cancelled, Executor
from smocap_api.jobs import tasks
from tests.api.servers import PATIENCE

RESULT = {tasks.RESULT_ZIP: b"zip", tasks.SCENE: b"scene", tasks.SUMMARIES: b"[]"}


class Call:
    def __init__(self, request, budget, progress, cancel):
        self.request, self.budget, self.progress, self.cancel = request, budget, progress, cancel
        self.outcome = None

    def end(self, outcome=RESULT):
        """With a value, or with an exception to raise."""
        self.outcome = outcome


class ScriptedExecutor(Executor):
    slots = 1

    def __init__(self):
        self._calls = queue.Queue()

    def next_call(self):
        return self._calls.get(timeout=PATIENCE)

    def run(self, function, argument, *, budget=None, progress=None, cancel=None):
        call = Call(argument, budget, progress, cancel)
        self._calls.put(call)
        while call.outcome is None:
            if cancel.wait(0.005):
                raise Cancelled
        if isinstance(call.outcome, Exception):
            raise call.outcome
        return call.outcome

    def close(self):
        pass
