import pytest

from common import throttle
from tests.api.system import System
from tests.conftest import make_user


@pytest.fixture(autouse=True)
def _one_minute_with_no_calls_yet(monkeypatch):
    throttle.forget_calls()
    monkeypatch.setattr(throttle, "time", type("Clock", (), {"time": staticmethod(lambda: 600)}))


@pytest.fixture
def anyone(db):
    return System()


@pytest.fixture
def alfa(manager):
    return System(manager)


@pytest.fixture
def beta(other_insurer):
    return System(make_user("other-manager", "manager", other_insurer))
