import pytest

from tests.api.uploads import knee_bends, post, submit

CHAIN = "<mujoco><worldbody>" + 12 * "<body><joint/>" + 12 * "</body>" + "</worldbody></mujoco>"


@pytest.mark.parametrize(
    ("setting", "value"),
    [("max_upload_mb", 0.01), ("max_frames", 19), ("max_markers", 35), ("max_samples", 719)],
)
def test_a_trial_past_a_limit_is_refused_with_that_limit(start, setting, value):
    response = post(start(**{setting: value}))
    assert response.status_code == 413
    assert str(value) in response.json()["detail"]


def test_a_trial_at_the_limits_is_taken(executor, start):
    client = start(max_frames=20, max_markers=36, max_samples=720, max_trials=1)
    assert post(client).status_code == 202
    assert post(client, files=[("trial", ("b.trc", knee_bends()))]).status_code == 413


@pytest.mark.parametrize(
    ("setting", "value"), [("max_model_mb", 0.0002), ("max_bodies", 11), ("max_nesting", 9)]
)
def test_a_model_past_a_limit_is_refused_with_that_limit(start, setting, value):
    response = post(start(**{setting: value}), files=[("model", ("chain.xml", CHAIN))])
    assert response.status_code == 413
    assert str(value) in response.json()["detail"]


def test_a_header_that_claims_huge_counts_allocates_nothing(executor, start):
    boastful = knee_bends().replace(b"20\t20\t20\t36", b"20\t20\t2000000000\t60000")
    assert boastful != knee_bends()
    assert post(start(max_memory_mb=1000), boastful).status_code == 202


def test_a_full_queue_refuses_until_there_is_room(executor, start):
    client = start(max_queue=1)
    submit(client)
    executor.next_call()
    waiting = submit(client)
    response = post(client)
    assert (response.status_code, response.headers["Retry-After"]) == (429, "30")
    assert "queue is full" in response.json()["detail"]
    assert client.get("/healthz").status_code == 503

    client.delete(f"/api/jobs/{waiting}")
    assert client.get("/healthz").status_code == 200
    assert post(client).status_code == 202


def test_one_client_cannot_fill_the_queue(executor, start):
    executor.slots = 0
    client = start(max_queue_per_client=1, trusted_proxies="127.0.0.0/8")
    senders = ("192.0.2.1", "192.0.2.1", "192.0.2.2")
    answers = [post(client, headers={"X-Forwarded-For": sender}) for sender in senders]
    assert [answer.status_code for answer in answers] == [202, 429, 202]


@pytest.mark.parametrize(
    ("trusted", "forwarded", "last_status"),
    [
        ("", ["192.0.2.1", "192.0.2.2"], 429),
        ("127.0.0.1", ["192.0.2.1", "192.0.2.2"], 200),
        ("127.0.0.1", ["192.0.2.7, 192.0.2.1", "192.0.2.8, 192.0.2.1"], 429),
    ],
    ids=["no proxy is believed", "two clients of a proxy", "one client in two disguises"],
)
def test_requests_are_counted_by_client(start, trusted, forwarded, last_status):
    client = start(requests_per_minute=1, trusted_proxies=trusted)
    answers = [client.get("/jobs/", headers={"X-Forwarded-For": each}) for each in forwarded]
    assert [answer.status_code for answer in answers] == [200, last_status]
    assert client.get("/healthz").status_code == 200


def test_a_client_past_its_uploads_can_still_follow_and_erase_its_jobs(executor, start):
    client = start(uploads_per_minute=1)
    job = submit(client)
    response = post(client)
    assert response.status_code == 429
    assert 0 < int(response.headers["Retry-After"]) <= 60
    assert client.get(f"/api/jobs/{job}").status_code == 200
    assert "have been erased" in client.post(f"/jobs/{job}/erase").text


def test_a_nearly_full_disk_takes_no_uploads(start):
    client = start(min_free_mb=1e12)
    assert post(client).status_code == 507
    health = client.get("/healthz")
    assert (health.status_code, health.json()["status"]) == (503, "the disk is full")


def test_the_form_states_the_limits_in_force(start):
    limits = {
        "max_upload_mb": 811,
        "max_trials": 812,
        "max_frames": 813,
        "max_markers": 814,
        "max_samples": 815,
        "max_model_mb": 816,
        "max_bodies": 817,
        "max_nesting": 818,
        "max_memory_mb": 819,
        "max_queue": 820,
        "max_queue_per_client": 821,
        "uploads_per_minute": 822,
        "requests_per_minute": 823,
        "keep_hours": 824,
    }
    words = start(**limits).get("/jobs/").text.replace(",", " ").split()
    assert {str(value) for value in limits.values()} <= set(words)
