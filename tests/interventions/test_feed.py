"""The changes feed tells each insurer of a policy's transfer once, however many rows it stored."""

from tests.api.system import VAN_REQUEST
from tests.policies.stories.helpers import on

from .helpers import pay, successor, transfer_of
from .test_transfers import YEAR, take_back


def told(system, action):
    """Read in small pages, so that some hold nothing but entries that are left out."""
    pages = [system.get("changes?limit=2")]
    while pages[-1]["more"]:
        assert len(pages[-1]["items"]) == 2
        pages.append(system.get(f"changes?limit=2&after={pages[-1]['next']}"))
    return [(item["number"], item["detail"]) for page in pages for item in page["items"] if item["action"] == action]


def test_a_transfer_and_its_undoing_are_one_item_for_each_policy(api, other_api, approver):
    unpaid, paid, renewed = vans = [api.insure(VAN_REQUEST | YEAR, plate=f"AB-{n}") for n in range(3)]
    pay(api, paid)
    pay(api, api.post(on(renewed, "renewal"), ending="2026-12-31"))
    transfer = transfer_of(approver, unpaid)
    moved = [(van["number"], "transfer") for van in vans]
    assert told(api, "policy_transferred") == moved
    taken_over = [(successor(other_api, transfer, van)["number"], "takeover") for van in vans]
    assert told(other_api, "policy_transferred") == taken_over
    assert [stage for _number, stage in told(api, "portfolio_transfer")] == ["moving", "done"]
    take_back(approver, transfer)
    for system in (api, other_api):
        assert (len(told(system, "act_reversed")), told(system, "payment_reversed")) == (3, [])
    transfer_of(approver, unpaid)
    assert told(api, "policy_transferred") == moved * 2


def test_a_cancellation_that_ends_two_terms_is_one_item(api):
    van = api.insure(VAN_REQUEST | YEAR, plate="AB-1")
    api.post(on(van, "renewal"), ending="2026-12-31")
    cancelled = api.post(on(van, "cancellation"), ground="risk_ceased", starts="2026-09-01")
    assert [each["kind"] for each in cancelled["movements"]].count("cancellation") == 2
    assert told(api, "policy_cancelled") == [(van["number"], "cancellation")]
