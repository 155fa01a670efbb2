import pytest

from tests.office import Office
from tests.supervision.market import two_ships


@pytest.fixture
def alfa(manager):
    return Office(manager)


@pytest.fixture
def beta(other_clerk):
    return Office(other_clerk)


@pytest.fixture
def authority(inspector):
    return Office(inspector)


@pytest.fixture
def ships(alfa, beta, set_today):
    return two_ships(alfa, beta, set_today)
