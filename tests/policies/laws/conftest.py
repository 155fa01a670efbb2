import pytest

from tests.policies.laws.recipes import Years


@pytest.fixture
def years(alfa, set_today):
    return Years(alfa, set_today)


@pytest.fixture
def rival(beta, set_today):
    return Years(beta, set_today)
