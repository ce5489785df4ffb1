"""Functions for worker processes, which must be able to import them."""

import os
import signal
import time

from smocap_core.errors import SmocapError


def reverse(content, progress):
    progress(0.5, "reversing")
    return content[::-1], os.getpid()


def refuse(message, progress):
    raise SmocapError(message)


def divide(divisor, progress):
    return 1 / divisor


def allocate(megabytes, progress):
    return len(bytes(megabytes * 1_000_000))


def die(_, progress):
    os.kill(os.getpid(), signal.SIGKILL)


def hang(_, progress):
    """Reports its process id as the stage."""
    progress(0.0, str(os.getpid()))
    time.sleep(600)
