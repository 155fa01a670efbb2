import pytest
from django.core import mail

from accounts.models import AuditEntry, Jurisdiction
from policies.models import Document
from tests.conftest import make_user, signed_in
from tests.office import VAN, Office, Refused, words


@pytest.fixture
def policy(clerk):
    return Office(clerk).insure("gq-2020", VAN, plate="LT-1")


@pytest.fixture
def licence(policy):
    return policy.insurer.licences.get(jurisdiction=policy.jurisdiction)


def decide(by, licence, what="suspend", reason="Reserves are short"):
    return signed_in(by).post(f"/licences/{licence.pk}/{what}/", {"reason": reason})


def test_a_suspended_insurer_is_told_why_and_writes_nothing_new(licence, approver, manager, clerk):
    desk = Office(clerk)
    details = {"plate": "LT-2", "holder_id": "H-2", "holder_name": "Test Holder"}
    filed = desk.file("gq-2020", VAN, **details)
    assert "required" in words(decide(approver, licence, reason=" "))
    decide(approver, licence)
    entry = AuditEntry.objects.visible_to(manager).first()
    assert (entry.actor, entry.reason, entry.jurisdiction) == ("approver", "Reserves are short", licence.jurisdiction)
    assert "was suspended" in mail.outbox[-1].subject
    assert "Suspended Reserves are short" in desk.read("/licences/")
    with pytest.raises(Refused):
        desk.file("gq-2020", VAN, plate="LT-3")
    with pytest.raises(Refused, match="not licensed"):
        desk.issue(filed, **details)
    assert "already suspended" in words(decide(approver, licence))
    decide(approver, licence, "restore", "Reserves restored")
    assert desk.issue(filed, **details).number


def test_its_policies_still_verify_and_are_served(policy, licence, approver, clerk, client):
    decide(approver, licence)
    desk, today = Office(clerk), policy.jurisdiction.today().isoformat()
    found = client.get("/verify/", {"number": policy.number, "plate": "LT-1"})
    assert "Valid" in words(found)
    assert "Test Holder" in desk.printed(Document.objects.first())
    assert desk.endorse(policy, "use", VAN | {"trailer": "on"}, starts=today).premium > 0
    assert desk.paid_claim(policy, today).number


def test_only_the_jurisdictions_approver_decides(licence, inspector, manager):
    elsewhere = Jurisdiction.objects.exclude(pk=licence.jurisdiction_id).first()
    stranger = make_user("stranger", "approver", jurisdictions=[elsewhere.code])
    assert [decide(by, licence).status_code for by in (inspector, manager, stranger)] == [403, 403, 404]
    assert {row.jurisdiction for row in signed_in(stranger).get("/licences/").context["table"].data} == {elsewhere}


def test_an_insurer_sees_only_its_own_licences(clerk, other_insurer):
    page = Office(clerk).read("/licences/")
    assert (clerk.insurer.name in page, other_insurer.name in page, "Suspend" in page) == (True, False, False)
