import pytest

from accounts.models import AuditEntry
from tests.office import VAN, Office, Refused, words

PUBLIC_PAGES = ("/tariffs/gq-2020/", "/tariffs/gq-2020/quote/", "/tariffs/gq-2020/versions/1/gazette/")


def hide(approver, code="gq-2020"):
    Office(approver).send(f"/site/tariffs/{code}/hide/", reason="Not ours")


def test_a_hidden_tariff_leaves_the_public_pages_and_comes_back(approver, clerk, client):
    hide(approver)
    assert [client.get(page).status_code for page in PUBLIC_PAGES] == [404, 404, 404]
    for reader in (client, Office(clerk).client, Office(approver).client):
        for page in ("/", "/tariffs/", "/api/v1/tariffs", "/fleets/upload/", "/quotes/", "/admin/"):
            assert "gq-2020" not in reader.get(page).content.decode(), page
    assert "gq-2020" not in client.post("/api/v1/rate", {"tariff": "gq-2021"}, "application/json").json()["message"]
    entry = AuditEntry.objects.get(action="decree_changed")
    assert (entry.actor, entry.reason) == ("approver", "Not ours")
    with pytest.raises(Refused, match="already hidden"):
        hide(approver)
    Office(approver).send("/site/tariffs/gq-2020/show/", reason="A slip")
    assert "Equatorial Guinea" in words(client.get("/tariffs/"))
    assert '<option value="gq-2020">' in Office(clerk).client.get("/quotes/").content.decode()


def test_its_policies_certificates_and_calls_go_on(approver, clerk, inspector, client, set_today):
    set_today("2025-06-15")
    desk = Office(clerk)
    policy = desk.insure("gq-2020", VAN, plate="LT-1")
    request = {"tariff": "gq-2020", "category": "2", "risk": {"fuel": "petrol", "power_cv": 12}}
    before = client.post("/api/v1/rate", request, "application/json").json()
    hide(approver)
    assert before["status"] == "ok" and client.post("/api/v1/rate", request, "application/json").json() == before
    assert client.get("/api/v1/tariffs/gq-2020").status_code == 200
    assert "Valid" in words(client.get(policy.documents.get(kind="certificate").verification_url))
    assert "hidden from the public" in desk.read("/tariffs/gq-2020/")
    assert desk.endorse(policy, "use", VAN | {"trailer": "on"}, starts="2025-06-15").premium > 0
    assert policy.number in desk.read("/policies/", tariff="gq-2020")
    assert "Premium written" in Office(inspector).read("/market/gq-2020/")
    set_today("2026-06-10")
    assert desk.renew(policy).premium > 0
