"""What the lists say of hidden jurisdictions and of transferred policies."""

from tariffs.models import Decree
from tests.api.system import VAN_REQUEST, System
from tests.office import Office, words

from .helpers import transfer_of
from .test_transfers import take_back


def test_a_jurisdiction_whose_tariffs_are_all_hidden_is_not_listed(insurer, approver, client):
    hidden = Decree.objects.get(code="gq-2020")
    name = str(hidden.jurisdiction)
    assert name in words(client.get("/insurers/"))
    Decree.objects.filter(pk=hidden.pk).update(hidden=True)
    assert name not in words(client.get("/insurers/")) and name in Office(approver).read("/insurers/")
    assert {each["jurisdiction"] for each in System().get("insurers")} == {"es", "cv", "ve", "pa"}


def test_a_transferred_policy_says_so_until_it_is_taken_back(api, other_insurer, approver, clerk, set_today):
    van = api.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="AB-123")
    transfer, office = transfer_of(approver, van), Office(clerk)
    set_today("2026-07-02")
    assert "Transferred" in office.read("/policies/", standing="transferred")
    assert f"{van['number']} Transferred" in office.read(f"/policies/{van['number']}/")
    assert b"Transferred" in office.client.get("/policies/", {"export": "csv"}).getvalue()
    assert van["number"] not in office.read("/policies/", standing="cancelled")
    take_back(approver, transfer)
    api.post(f"policies/{van['number']}/cancellation", ground="risk_ceased", starts="2026-07-02")
    assert "Cancelled" in office.read("/policies/", standing="cancelled")
