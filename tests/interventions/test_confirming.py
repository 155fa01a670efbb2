"""What happens between the check and the confirmation, and what the transfer's page says afterwards."""

import pytest

from interventions.transfers import batches
from tests.api.system import VAN_REQUEST
from tests.office import Office
from tests.policies.stories.helpers import covers, on, undo

from .helpers import decide, propose, successor, transfer_of, work
from .test_transfers import YEAR, take_back

ENDING = VAN_REQUEST | {"date": "2025-07-01"}


@pytest.mark.parametrize("at_once", [1, 10])
def test_confirming_looks_again_at_every_policy(api, other_api, approver, monkeypatch, at_once):
    monkeypatch.setattr(batches, "MOVED_AT_ONCE", at_once)
    lapsed = api.insure(VAN_REQUEST | {"date": "2025-06-15"}, plate="AB-0")
    renewed, changed = (api.insure(ENDING, plate=f"AB-{n}") for n in (1, 2))
    cancelled = api.insure(VAN_REQUEST | YEAR, plate="AB-3")
    cancelled = api.post(on(cancelled, "cancellation"), ground="risk_ceased", starts="2026-09-01")
    transfer = propose(approver, renewed)
    assert list(transfer.items.values_list("obstacle", flat=True)) == ["ends_before", "ends_before", "cancelled"]
    api.post(on(lapsed, "renewal"), ending="2026-06-14")
    for policy in (renewed, changed):
        api.post(on(policy, "renewal"), ending="2026-06-30")
    api.post(on(changed, "void-request"), reason="Never sold")
    undo(api, cancelled)
    sold = api.insure(VAN_REQUEST | YEAR, plate="AB-4")
    assert "Confirm the transfer" in Office(approver).read(transfer)
    decide(approver, transfer)
    work()
    assert {number: rest for number, *rest in transfer.items.values_list("policy__number", "state", "obstacle")} == {
        **{policy["number"]: ["moved", ""] for policy in (lapsed, renewed, cancelled, sold)},
        changed["number"]: ["held", "void_asked"],
    }
    assert covers(successor(other_api, transfer, renewed)) == [("2026-07-01", "2027-06-30")]
    page = Office(approver).read(transfer)
    assert f"1 running policy remains with Alfa Test Insurance. {changed['number']}" in page
    assert "ends before" not in page


def test_the_page_counts_what_remains_as_it_stands_now(api, other_api, approver, clerk, other_clerk):
    van, ending = api.insure(VAN_REQUEST | YEAR, plate="AB-1"), api.insure(ENDING, plate="AB-2")
    transfer = transfer_of(approver, van)
    assert "remain" not in Office(approver).read(transfer)
    api.post(on(ending, "renewal"), ending="2026-06-30")
    api.insure(VAN_REQUEST | YEAR, plate="AB-3")
    for reader in (approver, clerk):
        assert "2 running policies remain with Alfa Test Insurance." in Office(reader).read(transfer)
    assert "remain" not in Office(other_clerk).read(transfer)
    transfer_of(approver, van)
    assert "remain" not in Office(approver).read(transfer)


def test_a_policy_that_the_receiver_has_sent_since_the_check_is_not_sent_back(api, other_api, approver):
    transfer = propose(approver, api.insure(VAN_REQUEST | YEAR, plate="AB-1"))
    transfer_of(approver, other_api.insure(VAN_REQUEST | YEAR, plate="AB-2"), "2026-06-20", "ALFA")
    decide(approver, transfer)
    work()
    assert transfer.items.count() == 1
    assert "1 running policy remains" in Office(approver).read(transfer)


def test_an_undone_transfer_says_so_in_words_that_agree_with_it(api, other_api, approver, settings):
    transfer = transfer_of(approver, api.insure(VAN_REQUEST | YEAR, plate="AB-1"))
    take_back(approver, transfer)
    assert "Why it was undone The wrong insurer" in Office(approver).read(transfer)
    for language, word in (("es", "Deshecha"), ("pt", "Desfeita"), ("fr", "Annulé")):
        office = Office(approver)
        office.client.cookies[settings.LANGUAGE_COOKIE_NAME] = language
        assert word in office.read(transfer).split()
        assert word in office.read("/transfers/").split()
