"""Who is asking, and how often."""

import hashlib
import ipaddress
import math
import secrets
import time
from collections import OrderedDict
from collections.abc import Callable

from starlette.requests import HTTPConnection

from ..jobs.refusals import TooMany

_SALT = secrets.token_bytes(16)
_CLIENTS_REMEMBERED = 100_000


def client_of(request: HTTPConnection) -> str:
    """A name for the caller's address that means nothing once the server stops."""
    network = _network(request.client.host if request.client else "")
    return hashlib.sha256(_SALT + network.encode()).hexdigest()[:16]


def _network(host: str) -> str:
    try:
        address = ipaddress.IPv6Address(host)
    except ValueError:
        return host
    # One IPv6 customer has a whole /64 to take addresses from.
    return str(address.ipv4_mapped or int(address) >> 64)


class RateLimit:
    """A token bucket for each client, which may spend a minute's allowance at once."""

    def __init__(
        self, per_minute: int, what: str, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._per_minute, self._what, self._clock = per_minute, what, clock
        self._buckets: OrderedDict[str, tuple[float, float]] = OrderedDict()

    def spend(self, client: str) -> None:
        """Take one token or raise `TooMany`. Call it from the event loop only."""
        now, per_second = self._clock(), self._per_minute / 60
        tokens, then = self._buckets.pop(client, (self._per_minute, now))
        tokens = min(tokens + (now - then) * per_second, self._per_minute)
        self._buckets[client] = (tokens - 1 if tokens >= 1 else tokens, now)
        if len(self._buckets) > _CLIENTS_REMEMBERED:
            self._buckets.popitem(last=False)
        if tokens < 1:
            wait = math.ceil((1 - tokens) / per_second)
            raise TooMany(
                f"Your address has sent more than {self._per_minute:,} {self._what} in a minute. "
                f"Try again in {wait} s.",
                wait_seconds=wait,
            )
