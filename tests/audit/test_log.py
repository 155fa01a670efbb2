import pytest
from django.db import IntegrityError, transaction

from accounts.models import AuditEntry
from tests.conftest import make_user
from tests.office import VAN, Office, Refused


@pytest.fixture
def policy(alfa):
    return alfa.insure("gq-2020", VAN, plate="AB-123")


def test_an_inspector_finds_the_acts_on_a_policy_and_opens_one(policy, inspector):
    reader = Office(inspector)
    found = reader.read("/log/", q=policy.number.lower())
    assert "Policy issued" in found
    assert "Quote filed" not in found
    assert "Quote filed" in reader.read("/log/", q="clerk")
    assert policy.number not in reader.read("/log/", until="2001-01-01")
    entry = AuditEntry.objects.get(action="policy_issued")
    page = reader.client.get(f"/log/{entry.sequence}/").content.decode()
    assert entry.digest in page
    assert policy.get_absolute_url() in page


def test_the_log_shows_business_only_to_its_insurer_and_its_supervisors(policy, manager, other_insurer, editor):
    entry = AuditEntry.objects.get(action="policy_issued")
    assert policy.number in Office(manager).read("/log/")
    abroad = make_user("abroad", "inspector", jurisdictions=["es"])
    for outsider in map(Office, (make_user("rival", "manager", other_insurer), abroad, editor)):
        assert policy.number not in outsider.read("/log/")
        assert policy.number not in outsider.client.get("/log/", {"export": "csv"}).getvalue().decode()
        assert outsider.client.get(f"/log/{entry.sequence}/").status_code == 404
    assert "gq-2020 v1" in Office(editor).read("/log/")


def test_a_refused_act_logs_nothing(policy, alfa):
    again = alfa.file("gq-2020", VAN)
    before = AuditEntry.objects.count()
    with pytest.raises(Refused, match="already insured"):
        alfa.issue(again, plate="ab123")
    assert AuditEntry.objects.count() == before


def test_the_database_refuses_to_change_the_log(db):
    for change in (lambda rows: rows.update(actor="other"), lambda rows: rows.delete()):
        with pytest.raises(IntegrityError, match="frozen"), transaction.atomic():
            change(AuditEntry.objects.all())
