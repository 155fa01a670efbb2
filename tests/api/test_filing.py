from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import F

from accounts.models import AuditEntry
from api.models import AnsweredCall
from policies.models import Claim, Policy
from quotes.models import Quote
from tests.api.system import HOLDER, LORRY_REQUEST, VAN_REQUEST, refusal, succeeded
from tests.installation import pdf_text
from tests.office import SEAT_600, raise_tariff


def test_a_quote_is_checked_filed_read_and_printed(alfa):
    offer = VAN_REQUEST | {"premium": "130000", "fees": "500", "commission_percent": 10, "reference": "R-1"}
    assert alfa.post("quotes/check", **offer)["verdict"] == "compliant"
    assert not Quote.objects.exists()
    response = alfa.call("POST", "quotes", offer)
    filed = response.json()
    assert (response.status_code, filed["commission"], filed["issuable"]) == (201, "13000", True)
    assert alfa.get(f"quotes/{filed['number']}") == filed
    assert filed["number"] in pdf_text(alfa.get(f"quotes/{filed['number']}/pdf"))
    assert AuditEntry.objects.get(action="quote_filed").actor == alfa.key.prefix


def test_a_quote_below_the_minimum_is_filed_and_cannot_be_issued(alfa):
    quote = alfa.post("quotes", **VAN_REQUEST, premium="125579.99")
    assert (quote["verdict"], quote["difference"], quote["review"]["status"]) == ("below_minimum", "-0.01", "waiting")
    issue = {"quote": quote["number"], "plate": "A-1", **HOLDER}
    assert refusal(alfa.call("POST", "policies", issue)) == (409, "not_allowed", None)


def test_a_price_that_moved_since_filing_has_its_own_reason(alfa):
    quote = alfa.post("quotes", **VAN_REQUEST, date="2090-06-01", plate="A-1", **HOLDER)
    raise_tariff("gq-2020", 10, "2090-01-01")
    assert refusal(alfa.call("POST", "policies", {"quote": quote["number"]})) == (409, "price_changed", None)


def test_each_bad_value_is_named_and_nothing_is_filed(alfa):
    for change, expected in [
        ({"premium": "1,5"}, (422, "invalid", "premium")),
        ({"premium": -1}, (422, "invalid", "premium")),
        ({"premium": float("nan")}, (422, "invalid", "premium")),
        ({"premium": True}, (422, "invalid", "premium")),
        ({"fees": "1e13"}, (422, "invalid", "fees")),
        ({"commission_percent": "100.01"}, (422, "invalid", "commission_percent")),
        ({"premiun": "1"}, (422, "invalid", "premiun")),
        ({"reference": "a\0b"}, (422, "invalid", "reference")),
        ({"holder_name": "\ud800"}, (422, "invalid", "holder_name")),
        ({"plate": "--"}, (422, "invalid", "plate")),
        ({"plate": "A" * 21}, (422, "invalid", "plate")),
        ({"plate": 7}, (422, "invalid", "plate")),
        ({"tariff": ["gq-2020"]}, (422, "invalid", "tariff")),
        ({"risk": {"fuel": "coal"}}, (422, "invalid", "fuel")),
        ({"risk": {"fuel": [[[[[[[[[1]]]]]]]]]}}, (400, "malformed", "request")),
        ({"date": "1990-01-01"}, (422, "not_in_force", "date")),
        ({"history": [{"claims": []}]}, (409, "not_allowed", "history")),
    ]:
        assert refusal(alfa.call("POST", "quotes", VAN_REQUEST | change)) == expected, change
    assert refusal(alfa.call("POST", "quotes", [VAN_REQUEST])) == (422, "invalid", "request")
    assert refusal(alfa.call("POST", "quotes", {"category": "2"})) == (422, "invalid", "tariff")
    assert refusal(alfa.call("POST", "quotes", VAN_REQUEST, once="")) == (422, "invalid", "Idempotency-Key")
    assert not Quote.objects.exists()


def test_a_particular_that_the_policy_does_not_record_is_refused_not_dropped(alfa):
    quote = alfa.post("quotes", **LORRY_REQUEST, date="2004-03-01", plate="A-1", **HOLDER)
    issue = {"quote": quote["number"], "particulars": {"wings": "2"}}
    assert refusal(alfa.call("POST", "policies", issue)) == (422, "invalid", "particulars.wings")
    known = dict.fromkeys(quote["particulars"], "As stated")
    assert known and alfa.post("policies", quote=quote["number"], particulars=known)["particulars"] == known


def test_an_open_policy_gives_a_certificate_for_each_trip(alfa):
    risk = {code: value for code, value in SEAT_600.items() if code != "category"} | {"plate": "transport"}
    policy = alfa.insure({"tariff": "es-1964", "category": "1", "date": "1970-01-01", "risk": risk})
    after = alfa.post(f"policies/{policy['number']}/trips", chassis="VIN-1", route="To the port", day="1970-02-01")
    assert [each["kind"] for each in after["documents"]] == ["schedule", "certificate"]


def test_a_list_is_paged_and_filtered_in_the_same_few_queries(alfa, django_assert_max_num_queries):
    numbers = [alfa.insure(VAN_REQUEST, plate=f"A-{n}", reference=f"R{n % 2}")["number"] for n in range(5)][::-1]
    first = alfa.get("policies?limit=3")
    alfa.insure(VAN_REQUEST, plate="LATE-1")
    second = alfa.get(f"policies?limit=3&after={first['next']}")
    assert ([each["number"] for each in first["items"] + second["items"]], second["next"]) == (numbers, None)
    assert [each["object"] for each in alfa.get("policies?q=a3")["items"]] == ["A-3"]
    assert len(alfa.get("quotes?reference=R1&verdict=compliant&tariff=gq-2020")["items"]) == 2
    assert refusal(alfa.call("GET", "quotes?limit=201")) == (422, "invalid", "limit")
    for path in ("quotes", "policies"):
        with django_assert_max_num_queries(3):
            assert len(alfa.get(path)["items"]) == 6


def test_a_retried_call_gets_its_first_answer_however_its_keys_are_ordered(alfa, beta):
    first = alfa.call("POST", "quotes", VAN_REQUEST, once="k")
    again = alfa.call("POST", "quotes", dict(reversed(VAN_REQUEST.items())), once="k")
    assert (again.status_code, again.content, again["Idempotent-Replayed"]) == (201, first.content, "true")
    assert "Idempotent-Replayed" not in first and Quote.objects.count() == 1
    other = VAN_REQUEST | {"premium": "200000"}
    assert refusal(alfa.call("POST", "quotes", other, once="k")) == (409, "key_reused", "Idempotency-Key")
    assert succeeded(beta.call("POST", "quotes", other, once="k"))["number"].startswith("BETA")


def test_a_refused_call_leaves_its_key_free(alfa):
    assert alfa.call("POST", "quotes", VAN_REQUEST | {"risk": {}}, once="k").status_code == 422
    assert alfa.call("POST", "quotes", VAN_REQUEST, once="k").status_code == 201


def test_a_quote_is_filed_once_even_after_its_answer_is_forgotten(alfa):
    number = succeeded(alfa.call("POST", "quotes", VAN_REQUEST, once="k"))["number"]
    AnsweredCall.objects.update(at=F("at") - timedelta(days=31))
    succeeded(alfa.call("POST", "quotes", VAN_REQUEST, once="later"))
    assert [call.key for call in AnsweredCall.objects.all()] == ["later"]
    assert refusal(alfa.call("POST", "quotes", LORRY_REQUEST, once="k"))[1] == "key_reused"
    assert succeeded(alfa.call("POST", "quotes", VAN_REQUEST, once="k"))["number"] == number


@pytest.fixture
def claim(alfa):
    policy = alfa.insure(LORRY_REQUEST | {"date": "2004-03-01"}, plate="A-1")
    return "claims/" + alfa.post("claims", policy=policy["number"], occurred_on="2004-05-10", description="A")["number"]


def test_a_retried_payment_pays_once_and_a_new_key_pays_again(alfa, claim):
    alfa.post(f"{claim}/third-parties", name="Third Party")
    payment = {"third_party": 1, "damage": "property", "amount": "100"}
    paid = [succeeded(alfa.call("POST", f"{claim}/payments", payment, once=key))["paid"] for key in "aab"]
    assert (paid, Claim.objects.get().paid) == (["100.00", "100.00", "200.00"], 200)
    huge = '{"third_party": 1e999999999, "damage": "property", "amount": "1"}'
    assert refusal(alfa.call("POST", f"{claim}/payments", huge)) == (422, "invalid", "third_party")


def test_a_retried_upload_attaches_once_and_a_file_is_checked(alfa, claim):
    def attach(name, content):
        return alfa.upload(f"{claim}/evidence", "k", attachment=SimpleUploadedFile(name, content))

    assert refusal(attach("report.pdf", b"<script>")) == (422, "invalid", "attachment")
    assert [len(succeeded(attach("report.txt", b"Seen"))["events"]) for _try in range(2)] == [2, 2]
    assert refusal(attach("report.txt", b"Other"))[1] == "key_reused"
    assert refusal(alfa.upload(f"{claim}/evidence")) == (422, "invalid", "attachment")
    assert refusal(alfa.call("GET", f"{claim}/events/1/attachment"))[0] == 404


def test_an_act_whose_answer_cannot_be_stored_is_undone(alfa, monkeypatch):
    quote = alfa.post("quotes", **VAN_REQUEST, plate="A-1", **HOLDER)
    monkeypatch.setattr(AnsweredCall, "save", lambda *_args, **_options: 1 / 0)
    assert refusal(alfa.call("POST", "policies", {"quote": quote["number"]})) == (500, "server_error", None)
    assert not Policy.objects.exists()
