"""What has to hold between processes: a new version, the rate limit, and a call retried while it still runs."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from api import published
from tests.api.system import VAN_REQUEST
from tests.installation import Installation
from tests.migrated import migrated

pytestmark = pytest.mark.slow
LIMIT = 200
PREPARE = """
from api.keys import create_key
from tests.conftest import make_insurer, make_user
print(create_key("Test", make_user("manager", "manager", make_insurer("ALFA", "Alfa Test Insurance")))[1])
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("home"), API_CALLS_A_MINUTE=str(LIMIT), TRUSTED_PROXIES="1")
    with migrated(installation).started("--no-demo", "--workers=2"):
        yield installation


def at_once(site, count, path, body, headers=None):
    with ThreadPoolExecutor(8) as pool:
        url = f"{site.url}/api/v1/{path}"
        return list(
            pool.map(lambda _: requests.post(url, json.dumps(body), headers=headers, timeout=120), range(count))
        )


def test_a_version_published_elsewhere_is_used_by_every_worker(site):
    request = VAN_REQUEST | {"date": "2090-01-01"}
    assert {each.json()["minimum"] for each in at_once(site, 16, "rate", request)} == {"125580"}
    site.manage("shell", "-c", "from tests.office import raise_tariff; raise_tariff('gq-2020', 10, '2090-01-01')")
    assert {each.json()["minimum"] for each in at_once(site, 16, "rate", request)} == {"138138"}
    assert (site.home / "tariffs-changed").exists()


def test_workers_share_one_limit(site):
    # It may run across the turn of a minute, and each response says which minute it fell in.
    answers = at_once(site, 60, "rate", [{}] * 20, {"X-Forwarded-For": "192.0.2.1"})
    minutes = {each.headers["Date"][:-7] for each in answers}
    served = sum(len(each.json()) for each in answers if each.status_code == 200)
    assert {each.status_code for each in answers} == {200, 429}
    assert LIMIT // 2 <= served <= LIMIT * len(minutes)


def test_a_call_sent_many_times_at_once_acts_once(site):
    headers = {"Authorization": f"Bearer {site.manage('shell', '-v0', '-c', PREPARE).stdout.strip()}"}
    answers = at_once(site, 8, "quotes", VAN_REQUEST, headers | {"Idempotency-Key": "k"})
    assert {(each.status_code, each.text) for each in answers} == {(201, answers[0].text)}
    assert sum("Idempotent-Replayed" in each.headers for each in answers) == 7


def test_the_tariffs_are_kept_until_a_change_is_marked_or_a_second_passes(monkeypatch):
    now = [0]
    monkeypatch.setattr(published, "_kept", None)
    monkeypatch.setattr(published, "Catalogue", object)
    monkeypatch.setattr(published, "monotonic", lambda: now[0])
    first = published.catalogue()
    assert published.catalogue() is first
    published.mark_change()
    assert (second := published.catalogue()) is not first
    now[0] = 0.9
    assert published.catalogue() is second
    now[0] = 1
    assert published.catalogue() is not second
