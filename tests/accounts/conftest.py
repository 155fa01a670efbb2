import pytest
from django.db import transaction

from common.throttle import forget_calls


@pytest.fixture(autouse=True)
def _a_fresh_minute(db, monkeypatch):
    """A test's transaction never commits, so its mail leaves at once."""
    forget_calls()
    monkeypatch.setattr(transaction, "on_commit", lambda send, **_: send())
    yield
    forget_calls()


@pytest.fixture
def production(settings):
    """Production's rules for accounts, over the test client's plain HTTP."""
    settings.PRODUCTION, settings.SITE_URL = True, "https://tarifario.example.org"
