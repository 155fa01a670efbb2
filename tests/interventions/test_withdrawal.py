import pytest

from accounts.models import AuditEntry, Licence
from tests.api.system import HOLDER, VAN_REQUEST, System
from tests.office import Office, Refused, words
from tests.policies.stories.helpers import claim, on, refused, undo

from .helpers import licence_of, transfer_of


@pytest.fixture
def van(api):
    return api.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="AB-123")


def decide(approver, van, what="withdraw", **data):
    Office(approver).send(f"/licences/{licence_of(van).pk}/{what}/", **{"reason": "Insolvent", **data})


def listed(code="ALFA"):
    return next(each for each in System().get("insurers?jurisdiction=gq") if each["code"] == code)


def test_nothing_is_sold_or_renewed_and_running_policies_are_served(van, api, approver, client):
    renewed = api.post(on(van, "renewal"), ending="2026-12-31")
    undone = undo(api, renewed)
    decide(approver, van, day="2026-06-10")
    assert "not licensed" in refused(api, "quotes", **VAN_REQUEST, **HOLDER, plate="AB-124")
    assert "not licensed" in refused(api, on(van, "renewal"), ending="2026-12-31")
    assert "not licensed" in refused(api, on(van, f"movements/{len(undone['movements'])}/reversal"), reason="Again")
    assert claim(api, van, "2026-06-14", paid="500")["paid"] == "500"
    assert "Valid" in words(client.get("/verify/", {"number": van["number"], "plate": "AB-123"}))
    entry = AuditEntry.objects.get(action="permission_changed", reason="Insolvent")
    assert (entry.actor, entry.details["changes"][0]["to"]) == ("approver", "2026-06-10")


def test_the_public_sees_who_is_withdrawn_and_who_took_over_but_not_why(van, other_insurer, approver, client):
    decide(approver, van, day="2026-06-10")
    transfer_of(approver, van)
    assert (listed()["status"], listed()["withdrawn_from"]) == ("withdrawn", "2026-06-10")
    assert listed()["transfers"] == [
        {"code": "BETA", "name": other_insurer.name, "starts": "2026-07-01", "tariff": None}
    ]
    assert (listed("BETA")["status"], listed("BETA")["transfers"]) == ("licensed", [])
    page = words(client.get("/insurers/"))
    assert "Licence withdrawn" in page and "Beta Test Insurance, from" in page
    assert "Insolvent" not in page and "Transfer the portfolio" not in page


def test_a_later_day_suspends_it_until_then(van, approver, set_today):
    decide(approver, van, day="2026-07-01")
    assert listed()["status"] == "suspended"
    set_today("2026-07-01")
    assert listed()["status"] == "withdrawn"


def test_undoing_it_brings_back_the_suspension_that_held_before(van, approver):
    decide(approver, van, "suspend", reason="Reserves are short")
    with pytest.raises(Refused, match="Choose a day"):
        decide(approver, van, day="2062-06-10")
    decide(approver, van, day="2026-06-10")
    with pytest.raises(Refused, match="Undo the withdrawal first"):
        decide(approver, van, "restore")
    decide(approver, van, "withdraw/undo")
    assert Licence.objects.get(suspended=True).suspension_reason == "Reserves are short"
    assert (listed()["status"], listed()["withdrawn_from"]) == ("suspended", None)
    with pytest.raises(Refused, match="not withdrawn"):
        decide(approver, van, "withdraw/undo")


def test_the_insurers_staff_are_told_on_their_home_page(van, approver, clerk, manager, other_clerk, set_today):
    def told(text):
        return [text in Office(user).read("/") for user in (clerk, manager, other_clerk, approver)]

    own_staff = [True, True, False, False]
    assert not any(told("your licence"))
    decide(approver, van, "suspend")
    assert told(f"{licence_of(van).jurisdiction}: your licence is suspended. You cannot sell") == own_staff
    decide(approver, van, "restore")
    decide(approver, van, day="2026-07-01")
    assert told("is suspended, and will be withdrawn on") == own_staff
    set_today("2026-07-01")
    assert told("your licence was withdrawn on") == own_staff
    decide(approver, van, "withdraw/undo")
    assert not any(told("your licence"))
