import pytest
from django.test import RequestFactory

from common import throttle
from common.models import CallCount
from common.throttle import client_address, forget_calls, within_limit

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    forget_calls()
    now = [600]
    monkeypatch.setattr(throttle, "time", type("Clock", (), {"time": staticmethod(lambda: now[0])}))
    return now


def test_each_caller_has_its_own_limit_each_minute(clock):
    assert [within_limit("a", 2) for _call in range(3)] == [True, True, False]
    assert within_limit("b", 2)
    clock[0] += 59
    assert not within_limit("a", 2) and throttle.seconds_to_wait() == 1
    clock[0] += 1
    assert within_limit("a", 2)


def test_workers_together_never_pass_the_limit(monkeypatch):
    workers, allowed = [throttle._Minute(10) for _worker in range(3)], 0
    for call in range(600):
        monkeypatch.setattr(throttle, "_minute", workers[call % 3])
        allowed += within_limit("a", 500)
    assert allowed == 500


def test_a_refused_batch_leaves_the_rest_to_any_worker():
    assert within_limit("a", 10, 6) and not within_limit("a", 10, 6)
    forget_calls()
    assert within_limit("a", 10, 4) and not within_limit("a", 10)


def test_most_calls_and_all_past_the_limit_run_no_query(django_assert_num_queries):
    assert within_limit("a", 5000) and within_limit("b", 1)
    with django_assert_num_queries(0):
        assert all(within_limit("a", 5000) for _call in range(99))
        assert not within_limit("b", 1)


def test_no_address_is_stored_and_old_counts_go(clock):
    within_limit("192.0.2.1", 5)
    clock[0] += 120
    within_limit("192.0.2.2", 5)
    assert "192.0.2" not in CallCount.objects.get().caller


@pytest.mark.parametrize(
    ("proxies", "peer", "forwarded", "caller"),
    [
        (0, "192.0.2.1", "198.51.100.1", "192.0.2.1"),
        (1, "10.0.0.1", "203.0.113.9, 198.51.100.1", "198.51.100.1"),
        (1, "192.0.2.1", "", "192.0.2.1"),
        (2, "192.0.2.1", "198.51.100.1", "192.0.2.1"),
        (0, "2001:db8::1:2", "", "2001:db8::/64"),
        (0, "::ffff:192.0.2.1", "", "192.0.2.1"),
        (1, "10.0.0.1", "198.51.100.1:5000", "198.51.100.1"),
        (2, "10.0.0.1", "192.0.2.9, 198.51.100.1:5000, 10.0.0.2", "198.51.100.1"),
        (1, "10.0.0.1", "[2001:db8::1]:5000", "2001:db8::/64"),
        (1, "10.0.0.1", "[2001:db8::1]", "2001:db8::/64"),
        (1, "10.0.0.1", "2001:db8:0:0:1:2:3:4:50000", "2001:db8::/64"),
        (1, "10.0.0.1", "[::ffff:192.0.2.1]:5000", "192.0.2.1"),
        (1, "10.0.0.1", "[fe80::1%eth0]:5000", "fe80::/64"),
        (1, "10.0.0.1", "unknown:5000", "10.0.0.1"),
    ],
)
def test_only_our_own_proxies_say_who_is_calling(settings, proxies, peer, forwarded, caller):
    settings.TRUSTED_PROXIES = proxies
    assert client_address(RequestFactory().get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded)) == caller
