import decimal

import pytest

from tariffs.engine.arithmetic import EXACT


@pytest.fixture
def exact_sums():
    """For tests that add up figures of more than Python's usual 28 digits."""
    with decimal.localcontext(EXACT):
        yield
