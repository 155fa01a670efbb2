import pytest

from common.throttle import forget_calls


@pytest.fixture
def one_minute(monkeypatch, db):
    """Rate limits count by the clock's minute, which must not turn during a test."""
    forget_calls()
    monkeypatch.setattr("common.throttle.time", type("Stopped", (), {"time": lambda: 1_800_000_010}))
    yield
    forget_calls()
