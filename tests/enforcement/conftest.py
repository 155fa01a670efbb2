from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from django.core.cache import cache
from django.utils import timezone

from common import throttle
from tests.api.system import System
from tests.conftest import make_user
from tests.office import VAN, Office

TARIFF = "gq-2020"


@pytest.fixture(autouse=True)
def _no_calls_yet(db, monkeypatch, settings, tmp_path):
    throttle.forget_calls()
    cache.clear()
    monkeypatch.setattr(throttle, "time", type("Clock", (), {"time": staticmethod(lambda: 600)}))
    settings.VERIFICATIONS_A_MINUTE = 1000
    settings.SESSION_COOKIE_AGE = 10**9
    settings.HOME = tmp_path


@pytest.fixture(autouse=True)
def set_clock(monkeypatch):
    """set_clock("2026-06-15 10:00") stops the clock at that time of the tariff's jurisdiction."""

    def stop_at(moment):
        local = datetime.fromisoformat(moment).replace(tzinfo=ZoneInfo("Africa/Malabo"))
        monkeypatch.setattr(timezone, "now", lambda: local.astimezone(ZoneInfo("UTC")))

    stop_at("2026-06-15 10:00")
    return stop_at


@pytest.fixture
def alfa(clerk):
    return Office(clerk)


@pytest.fixture
def insure(alfa):
    return lambda day=None, **numbers: alfa.insure(TARIFF, VAN, day, **numbers)


@pytest.fixture
def police():
    return make_user("officer", "police", jurisdictions=["gq"])


def ask(caller=None, /, **query):
    caller = caller or System()
    return caller.client.get("/api/v1/cover", query, headers=caller.headers)


def answer(caller=None, /, **query):
    response = ask(caller, **query)
    assert response.status_code == 200, response.content
    return response.json()


def is_insured(**query):
    return answer(**query)["insured"]
