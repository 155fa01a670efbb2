import re

from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.models import AuditEntry
from api.models import ApiKey
from api.openapi import document
from tests.api.system import HOLDER, LORRY_REQUEST, VAN_REQUEST, System, refusal
from tests.conftest import make_user, signed_in
from tests.office import words

PUBLIC = {"rate", "list_tariffs", "read_tariff", "category_schema", "verify_number", "verify_file", "verify_code"}
PUBLIC.add("read_cover")
PUBLIC |= {"list_insurers"}
UNDOING = ("reversal", "reinstatement", "void", "void-request", "settlement", "write-off")
# A well-formed body for each operation that has required keys, so that the look-up is what refuses.
BODIES = {
    "endorsements": {"kind": "correction", "holder_name": "Another"},
    "trips": {"chassis": "V1", "route": "Port", "day": "2004-06-01"},
    "renewal": {"ending": "2005-02-28"},
    "theft": {"stolen_on": "2004-06-01", "report": "Police 1"},
    "notice": {"party": "holder"},
    "cancellation": {"ground": "risk_ceased", "starts": "2004-12-01"},
    "third-parties": {"name": "Another"},
    "reserve": {"damage": "property", "amount": "1"},
    "payments": {"damage": "property", "loss": "1", "third_party": 1},
    "recourse": {"ground": "any", "amount": "1"},
    "recoveries": {"amount": "1"},
    "refund": {"amount": "1", "reason": "A slip"},
    **{act: {"reason": "A slip"} for act in UNDOING},
}


def keyed_operations():
    for path, operations in document("en")["paths"].items():
        for method, operation in operations.items():
            assert ("security" in operation) != (operation["operationId"] in PUBLIC)
            if "security" in operation:
                yield method.upper(), path.removeprefix("/api/v1/")


def send(system, method, path, number):
    address = path.format(number=number, id=3 if "events" in path else 1)
    if path.endswith("evidence"):
        return system.upload(address, attachment=SimpleUploadedFile("a.txt", b"a"))
    body = {} if path.endswith("renewal/check") else BODIES.get(path.removesuffix("/check").rpartition("/")[2], {})
    return system.call(method, address, body)


def test_neither_no_key_nor_a_wrong_key_nor_a_session_opens_anything(anyone, manager, alfa):
    by_session, guesser = System(), System()
    by_session.client, guesser.headers = signed_in(manager), {"Authorization": f"Bearer {alfa.secret[:-1]}x"}
    for method, path in keyed_operations():
        for caller in (anyone, by_session, guesser):
            assert refusal(send(caller, method, path, "N")) == (401, "unauthenticated", "Authorization"), path


def test_a_police_key_opens_nothing_that_needs_a_key(db):
    police = System(make_user("officer", "police"))
    for method, path in keyed_operations():
        assert refusal(send(police, method, path, "N")) == (403, "forbidden", "Authorization"), path


def test_another_insurers_record_is_just_like_none(records, alfa, beta):
    entries = AuditEntry.objects.count()
    about_one = [(method, path) for method, path in keyed_operations() if "{number}" in path]
    for method, path in about_one:
        theirs, none = (send(beta, method, path, number) for number in (records[path.split("/")[0]], "NONE"))
        assert (theirs.status_code, theirs.content) == (404, none.content), path
    for path, key, kind, body in [
        ("policies", "quote", "quotes", HOLDER),
        ("claims", "policy", "policies", {"occurred_on": "2004-06-01", "description": "A"}),
    ]:
        theirs, none = (beta.call("POST", path, body | {key: number}) for number in (records[kind], "NONE"))
        assert (refusal(theirs), theirs.content) == ((422, "invalid", key), none.content)
    for kind in ("quotes", "policies", "claims"):
        assert beta.get(kind)["items"] == []
        assert refusal(beta.call("GET", f"{kind}?after={records[kind]}")) == (422, "invalid", "after")
    assert beta.get("policies?q=A-1")["items"] == beta.get(f"claims?policy={records['policies']}")["items"] == []
    assert AuditEntry.objects.count() == entries
    # The same calls do reach the records for their owner.
    for method, path in about_one:
        assert send(alfa, method, path, records[path.split("/")[0]]).status_code in (200, 409), path


def test_an_overlap_names_neither_the_other_insurer_nor_its_customer(records, beta):
    quote = beta.post("quotes", **LORRY_REQUEST, date="2004-06-01", plate="a1", holder_name="B", holder_id="B")
    response = beta.call("POST", "policies", {"quote": quote["number"]})
    assert refusal(response) == (409, "not_allowed", "plate")
    assert not re.search("(?i)alfa|Test Holder", response.json()["message"])


def test_a_key_is_shown_once_stored_hashed_logged_and_revoked(manager, anyone):
    browser = signed_in(manager)
    page = browser.post("/api-keys/", {"name": "Billing"})
    secret, key = re.search(r"trf_\w{70,}", words(page))[0], ApiKey.objects.get()
    assert "no-store" in page["Cache-Control"]
    stored = [*ApiKey.objects.values(), *AuditEntry.objects.values(), dict(browser.session)]
    assert secret[len(key.prefix) :] not in str(stored) + words(browser.get("/api-keys/"))
    assert "already has this name" in words(browser.post("/api-keys/", {"name": "Billing"}))
    assert not (key.actor.is_active or key.actor.has_usable_password())

    anyone.headers = {"Authorization": f"Bearer {secret}"}
    assert anyone.get("quotes")["items"] == []
    assert "Last used on" in words(browser.get("/api-keys/"))
    for _click in range(2):
        assert browser.post(f"/api-keys/{key.prefix}/revoke/").url == "/api-keys/"
    assert refusal(anyone.call("GET", "quotes"))[:2] == (401, "unauthenticated")
    logged = AuditEntry.objects.filter(subject=key.audit_name, actor="manager", insurer=manager.insurer)
    assert [entry.details["change"] for entry in logged] == ["revoked", "created"]


def test_only_the_insurers_own_manager_sees_or_revokes_its_keys(alfa, clerk, inspector, other_insurer):
    revoke = f"/api-keys/{alfa.key.prefix}/revoke/"
    for browser in map(signed_in, (clerk, inspector)):
        assert [browser.post(url, {"name": "A"}).status_code for url in ("/api-keys/", revoke)] == [403, 403]
    rival = signed_in(make_user("rival", "manager", other_insurer))
    assert rival.post(revoke).status_code == 404
    assert alfa.key.prefix not in words(rival.get("/api-keys/"))


def test_a_suspension_stops_new_business_there_and_the_key_once_it_is_everywhere(alfa, insurer):
    insurer.licences.filter(jurisdiction__decrees__code="gq-2020").update(suspended=True)
    look_up = {"tariff": "gq-2020", "category": "2", "holder_id": "H-1"}
    for path, body in [("quotes", VAN_REQUEST), ("quotes/check", VAN_REQUEST), ("history", look_up)]:
        assert refusal(alfa.call("POST", path, body)) == (409, "not_allowed", None)
    assert alfa.call("POST", "quotes", LORRY_REQUEST, once="k").status_code == 201
    insurer.licences.update(suspended=True)
    assert refusal(alfa.call("GET", "quotes")) == (403, "suspended", "Authorization")
    assert alfa.call("POST", "quotes", LORRY_REQUEST, once="k").status_code == 403
    insurer.licences.update(suspended=False)
    assert len(alfa.get("quotes")["items"]) == 1


def test_insurers_guessers_and_verifiers_each_have_a_limit(alfa, beta, anyone, settings):
    settings.API_CALLS_A_MINUTE = settings.VERIFICATIONS_A_MINUTE = 2
    for caller, path, status in [
        (anyone, "quotes", 401),
        (alfa, "quotes", 200),
        (beta, "quotes", 200),
        (anyone, "verify/a", 404),
    ]:
        assert [caller.call("GET", path).status_code for _call in range(3)] == [status, status, 429]
