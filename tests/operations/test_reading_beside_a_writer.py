"""Another connection holds SQLite's write lock. A request that waited for it would fail."""

import pytest
from django.db import OperationalError, connection
from django.test import Client

from accounts.notifications import notify
from common import throttle
from common.bookkeeping import unless_busy
from common.models import CallCount
from common.throttle import forget_calls, within_limit
from tests.api.system import VAN_REQUEST, System
from tests.conftest import signed_in
from tests.office import VAN, Office
from tests.on_disk import needs_sqlite, on_disk, write_lock_held

pytestmark = needs_sqlite


@pytest.fixture(autouse=True)
def database(db, tmp_path, monkeypatch):
    forget_calls()
    monkeypatch.setattr(throttle, "time", type("Clock", (), {"time": staticmethod(lambda: 600)}))
    with on_disk(tmp_path) as path:
        yield path


def busy_timeout():
    return connection.connection.execute("PRAGMA busy_timeout").fetchone()[0]


def test_a_small_write_gives_up_soon_and_acts_keep_their_patience(database, settings):
    assert unless_busy(busy_timeout) == 100
    with write_lock_held(database):
        assert unless_busy(busy_timeout) is None
    assert busy_timeout() == settings.LONGEST_WAIT * 1000
    with pytest.raises(OperationalError):
        unless_busy(lambda: connection.cursor().execute("SELECT * FROM nothing"))


def test_every_kind_of_reader_is_answered(database, manager, inspector):
    office, system = Office(manager), System(manager)
    authority = Office(inspector)
    policy = office.insure("gq-2020", VAN, plate="READ-1")
    certificate = policy.documents.get(kind="certificate")
    notify([manager], "Look at %(subject)s.", policy, "/")
    with write_lock_held(database):
        # As in a process that has just started.
        connection.close()
        for page in ("/healthz", "/tariffs/", certificate.verification_url, f"/api/v1/verify/{certificate.code}"):
            assert Client().get(page).status_code == 200
        assert System().post("rate", **VAN_REQUEST)["status"] == "ok"
        assert system.get(f"policies/{policy}")["number"] == policy.number
        assert "READ-1" in office.read(policy)
        assert "New Look at" in office.read("/notifications/")
        assert "Likely duplicates" in authority.read("/policies/records/")
    system.get("policies")
    office.read("/notifications/")
    system.key.refresh_from_db()
    assert system.key.last_used_on and manager.notifications.get().read


def test_the_limit_holds_meanwhile_and_the_calls_are_counted_afterwards(database):
    assert within_limit("a", 4) and within_limit("b", 4)
    with write_lock_held(database):
        assert [within_limit("a", 4) for _call in range(5)] == [True, True, True, False, False]
        assert within_limit("b", 4)
    assert within_limit("b", 4)
    assert sorted(CallCount.objects.values_list("used", flat=True)) == [1, 3]
    forget_calls()
    assert [within_limit("b", 4) for _call in range(2)] == [True, False]


def test_an_ended_session_is_turned_away_without_waiting(database, clerk):
    browser = signed_in(clerk)
    cookie = browser.cookies["sessionid"].value
    clerk.end_sessions()
    with write_lock_held(database):
        assert browser.get("/policies/").url.startswith("/sign-in/")
    browser.cookies["sessionid"] = cookie
    assert browser.get("/policies/").url.startswith("/sign-in/")


def test_a_session_under_an_earlier_secret_key_is_renewed_later(database, clerk, settings):
    browser = signed_in(clerk)
    settings.SECRET_KEY_FALLBACKS = [settings.SECRET_KEY]
    settings.SECRET_KEY = "another"
    with write_lock_held(database):
        assert browser.get("/policies/").status_code == 200
    assert browser.get("/policies/").status_code == 200
    settings.SECRET_KEY_FALLBACKS = []
    assert browser.get("/policies/").status_code == 200
