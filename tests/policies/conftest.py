import pytest

from audit.checks import (
    Tally,
    check_claims,
    check_line_totals,
    check_log,
    check_numbering,
    check_policies,
    check_quotes,
)
from tests.api.system import System
from tests.conftest import make_user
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


@pytest.fixture
def renew(set_today):
    """renew(office, policy) waits for the policy's last day, and renews it then."""

    def on_its_last_day(office, policy):
        set_today(policy.until.isoformat())
        return office.renew(policy)

    return on_its_last_day


@pytest.fixture
def authority(inspector):
    return Office(inspector)


@pytest.fixture
def api(manager, settings):
    settings.API_CALLS_A_MINUTE = 100_000
    return System(manager)


@pytest.fixture
def other_api(other_insurer, api):
    return System(make_user("other-manager", "manager", other_insurer))


@pytest.fixture(autouse=True)
def _the_register_stays_sound(db):
    """Whatever a test did through the product, verify_register finds nothing wrong afterwards."""
    yield
    tally = Tally()
    checks = (check_log, check_numbering, check_quotes, check_policies, check_claims, check_line_totals)
    assert [str(fault) for check in checks for fault in check(tally)] == []
