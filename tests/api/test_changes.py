import base64
import json

import pytest

from accounts.licences import set_suspended
from accounts.models import AuditEntry
from api.openapi import document
from policies.models import VoidRequest
from policies.timeline.voiding import decide_void
from tests.api.system import LORRY_REQUEST, VAN_REQUEST, refusal
from tests.audit.test_chaining import chain_taken
from tests.office import Office, raise_tariff


def said(page):
    return [(item["action"], item["detail"], item["number"]) for item in page["items"]]


def test_a_poller_gets_each_change_once_and_keeps_its_place(alfa):
    empty = alfa.get("changes")
    assert (empty["items"], empty["more"]) == ([], False)
    number = alfa.insure(LORRY_REQUEST | {"date": "2004-03-01"}, plate="A-1")["number"]
    whole = alfa.get(f"changes?after={empty['next']}")
    assert ("policy_issued", "issue", number) in said(whole)
    assert {item["type"] for item in whole["items"]} == {"quote", "policy", "document"}
    assert all(alfa.get(item["url"])["number"] == item["number"] for item in whole["items"])
    assert AuditEntry.objects.filter(action="history_looked_up") and "looked_up" not in json.dumps(whole)

    pages = [alfa.get("changes?limit=1")]
    while pages[-1]["more"]:
        pages.append(alfa.get(f"changes?limit=1&after={pages[-1]['next']}"))
    assert [item for page in pages for item in page["items"]] == whole["items"]
    assert alfa.get(f"changes?after={whole['next']}") == {"items": [], "next": whole["next"], "more": False}
    with chain_taken():
        claim = alfa.post("claims", policy=number, occurred_on="2004-05-10", description="A wall")["number"]
    assert said(alfa.get(f"changes?after={whole['next']}")) == [("claim_changed", "notice", claim)]


def test_the_authoritys_decisions_come_without_its_words_or_names(alfa, inspector, approver, insurer):
    policy = alfa.insure(VAN_REQUEST, plate="A-1")["number"]
    quote = alfa.post("quotes", **VAN_REQUEST, premium="1")["number"]
    alfa.post(f"policies/{policy}/void-request", reason="A slip")
    place = alfa.get("changes")["next"]
    Office(inspector).send(f"/reviews/{quote}/inspect/", step="objected", text="Private words")
    decide_void(VoidRequest.objects.get(), inspector, "approved", "Private words")
    raise_tariff("gq-2020", 10, "2040-01-01")
    set_suspended(licence := insurer.licences.get(jurisdiction__code="es"), True, "Private words", approver)
    page = alfa.get(f"changes?after={place}")
    assert {
        ("quote_reviewed", "objected", quote),
        ("void_decided", "approved", policy),
        ("version_published", None, "gq-2020 v2"),
        ("licence_changed", None, str(licence)),
    } <= set(said(page))
    assert not any(word in json.dumps(page) for word in ("Private", "inspector", "approver", "draft"))
    assert all(alfa.get(f"changes?after={item['cursor']}") for item in page["items"])


def test_nothing_in_the_feed_tells_of_another_insurer_or_of_the_team(alfa, beta, manager):
    alfa.insure(VAN_REQUEST, plate="A-1")
    before = alfa.get("changes")
    beta.insure(VAN_REQUEST, plate="B-1")
    Office(manager).send("/team/invite/", email="new@example.org", role="clerk", language="en")
    beta.key.insurer.licences.filter(jurisdiction__code="es").delete()
    assert alfa.get("changes") == before
    last = AuditEntry.objects.filter(insurer=manager.insurer, action="document_issued").first()
    assert base64.urlsafe_b64decode(before["next"] + "==").decode() == last.digest[:16] + last.subject
    raise_tariff("es-1964", 10, "2040-01-01")
    assert "es-1964" in json.dumps(alfa.get("changes")) and "es-1964" not in json.dumps(beta.get("changes"))
    assert refusal(beta.call("GET", f"changes?after={before['next']}")) == (422, "invalid", "after")


def test_a_cursor_that_the_feed_never_gave_is_refused(alfa):
    lost = base64.urlsafe_b64encode(b"0" * 16 + b"gq-2020 v1").decode()
    for cursor in ("7", "ALFA-P2026-000001", "%00", "ñ", "A" * 40, "A" * 800, lost):
        assert refusal(alfa.call("GET", f"changes?after={cursor}")) == (422, "invalid", "after"), cursor


def test_every_operation_names_an_unknown_query_parameter_and_none_of_its_own(alfa):
    for path, operations in document("en")["paths"].items():
        address = path.format_map(type("Ones", (), {"__getitem__": lambda _self, _name: "1"})())
        for method, operation in operations.items():
            own = "".join(f"&{each['name']}=1" for each in operation["parameters"] if each["in"] == "query")
            response = alfa.call(method.upper(), f"{address}?limt=1{own}", {})
            assert response["Warning"] == '299 - "Unknown query parameter: limt"', path


@pytest.mark.parametrize(("query", "warnings"), [("limit=1", 0), ("a=1&a=2&b", 2), ('"%0D%0Añ', 1), ("x" * 999, 1)])
def test_the_call_is_still_answered_and_the_header_stays_plain(alfa, query, warnings):
    response = alfa.call("GET", f"policies?{query}")
    header = response.get("Warning", "")
    assert (response.status_code, header.count("299 - "), header.count('"')) == (200, warnings, 2 * warnings)
    assert header.isascii() and header.isprintable() and len(header) < 200
