import pytest

from tests.office import Office


@pytest.fixture(autouse=True)
def _a_fixed_day(set_today):
    set_today("2026-06-15")


@pytest.fixture
def alfa(clerk):
    return Office(clerk)


@pytest.fixture
def beta(other_clerk):
    return Office(other_clerk)
