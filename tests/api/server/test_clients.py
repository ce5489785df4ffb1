import pytest
from starlette.requests import HTTPConnection

from smocap_api.jobs.refusals import TooMany
from smocap_api.server.clients import RateLimit, client_of


def name_of(address):
    return client_of(HTTPConnection({"type": "http", "client": (address, 1)}))


def test_a_client_is_an_ipv4_address_or_an_ipv6_network():
    assert name_of("192.0.2.1") == name_of("::ffff:192.0.2.1") != name_of("192.0.2.2")
    assert name_of("2001:db8::1") == name_of("2001:db8::2") != name_of("2001:db8:0:1::1")


def test_a_minutes_allowance_can_be_spent_at_once_and_then_trickles_back():
    now = 0.0
    limit = RateLimit(6, "uploads", clock=lambda: now)
    for _ in range(6):
        limit.spend("eager")
    with pytest.raises(TooMany, match="more than 6 uploads") as refusal:
        limit.spend("eager")
    limit.spend("another")

    assert refusal.value.wait_seconds == 10
    now += 10
    limit.spend("eager")
    with pytest.raises(TooMany):
        limit.spend("eager")
