"""Several years of business through the API alone, with figures worked out from the decrees."""

from decimal import Decimal

from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.models import AuditEntry
from tests.api.system import HOLDER, LORRY_REQUEST, VAN_REQUEST, refusal, succeeded
from tests.installation import pdf_text

SHIP = {"covers": ["cargo"], "age_years": 10, "gross_tonnage": 1000, "instalments": "3"}


def paid_claim(system, policy, day):
    number = system.post("claims", policy=policy["number"], occurred_on=day, description=f"Accident of {day}")["number"]
    party = system.post(f"claims/{number}/third-parties", name="Third Party")["third_parties"][-1]["id"]
    return system.post(f"claims/{number}/payments", third_party=party, damage="property", amount="100", day=day)


def test_a_lorry_takes_two_paid_claims_to_another_insurer_and_is_clean_the_year_after(alfa, beta):
    first = alfa.insure(LORRY_REQUEST | {"date": "2004-03-01"}, plate="A12-BC3")
    assert Decimal(first["movements"][0]["premium"]) == 18 * 24_700
    claims = [paid_claim(alfa, first, day)["number"] for day in ("2004-05-10", "2004-09-20")]
    assert alfa.post(f"policies/{first['number']}/notice", party="holder", given_on="2005-01-15")["notice_on"]
    statement = alfa.post(f"policies/{first['number']}/statement")
    assert claims[0] in pdf_text(alfa.get(statement["pdf"]))

    lorry = {"plate": "a12 bc3", "holder_id": "h1", "date": "2005-03-01"}
    history = beta.post("history", tariff="ve-2003", category="cargo", **lorry)
    assert history["periods"] == [{"claims": [{"cause": "at_fault", "paid": True}] * 2}]
    assert history["notes"][0]["claims"] == [{"count": 2, "why": "counted", "cause": ""}]
    assert AuditEntry.objects.filter(action="history_looked_up", actor=beta.key.prefix).count() == 1
    checked = beta.post("quotes/check", **LORRY_REQUEST, **lorry, premium="18")
    assert (checked["verdict"], Decimal(checked["difference"])) == ("below_minimum", Decimal("-3.6"))

    second = beta.insure(LORRY_REQUEST, **lorry)
    path = f"policies/{second['number']}"
    assert Decimal(second["movements"][0]["premium"]) == Decimal("21.6") * 29_400
    assert [each["number"] for each in beta.get("policies?ending_by=2006-03-31")["items"]] == [second["number"]]
    offer = beta.post(f"{path}/renewal/check")
    assert Decimal(offer["price"]["premium"]) == 18 * 33_600
    assert "Value of UT" in offer["reasons"][0]
    assert beta.post(f"{path}/renewal-notice")["kind"] == "renewal_notice"
    renewed = beta.post(f"{path}/renewal", ending=second["until"])
    assert (renewed["until"], renewed["movements"][-1]["premium"]) == ("2007-02-28", offer["price"]["premium"])


def test_a_ship_has_an_exempt_claim_instalments_and_a_refund(alfa, set_today):
    set_today("2021-12-31")
    request = {"tariff": "cv-maritime", "category": "ship", "date": "2021-01-01", "risk": SHIP}
    policy = alfa.insure(request, ship_number="IMO 7654321", premium=824000, commission_percent="7.77")
    path = f"policies/{policy['number']}"
    assert [(each["id"], each["premium"]) for each in policy["charges"]] == [
        (1, "274668"),
        (2, "274666"),
        (3, "274666"),
    ]

    storm = alfa.post("claims", policy=policy["number"], occurred_on="2021-03-03", description="A storm")
    claim = f"claims/{storm['number']}"
    changed = succeeded(alfa.call("PATCH", claim, {"cause": "force_majeure"}))
    assert (changed["proven_cause"], changed["facts"]["description"]) == ("at_fault", "A storm")
    assert alfa.post(f"{path}/renewal/check")["price"]["premium"] == "920000"
    report = SimpleUploadedFile("report.txt", b"Force 11")
    proven = succeeded(alfa.upload(f"{claim}/evidence", attachment=report, evidence="The harbour master's report"))
    assert proven["proven_cause"] == "force_majeure"
    assert alfa.get(proven["events"][-1]["attachment"]) == b"Force 11"
    assert alfa.post(f"{path}/renewal", ending="2021-12-31")["movements"][-1]["premium"] == "800000"

    set_today("2022-02-01")
    receipt = alfa.post(f"{path}/charges/4/payment", paid_on="2022-01-01", method="Transfer")
    assert alfa.get(path)["charges"][3]["receipt"] == receipt["number"]
    # 31 of 365 days are used: 67,945.21, rounded up. One instalment of 266,668 was paid.
    cancellation = {"ground": "request", "starts": "2022-02-01"}
    assert alfa.post(f"{path}/cancellation/check", **cancellation)["periods"][0]["price"]["premium"] == "-732054"
    cancelled = alfa.post(f"{path}/cancellation", **cancellation)
    assert (cancelled["standing"], cancelled["until"]) == ("cancelled", "2022-01-31")
    assert [each["state"] for each in cancelled["charges"][3:]] == ["paid", "void", "void", "due"]
    assert Decimal(cancelled["charges"][-1]["premium"]) == 67_946 - 266_668


def test_a_claim_is_reserved_paid_recovered_closed_and_reopened(alfa):
    policy = alfa.insure(LORRY_REQUEST | {"date": "2004-03-01"}, plate="A12-BC3")
    notified = alfa.post("claims", policy=policy["number"], occurred_on="2004-05-10", description="A wall")
    path = f"claims/{notified['number']}"
    assert notified["notified_late"] and notified["deadlines"][0]["late"]
    assert alfa.post(f"{path}/reserve", damage="property", amount="500.50")["reserve"] == "500.50"
    payment = {"third_party": 1, "damage": "property", "amount": "200.25", "day": "2004-06-01"}
    assert refusal(alfa.call("POST", f"{path}/payments", payment)) == (422, "invalid", "third_party")
    alfa.post(f"{path}/third-parties", name="The wall's owner")
    too_much = payment | {"amount": "999999999"}
    assert refusal(alfa.call("POST", f"{path}/payments", too_much)) == (409, "not_allowed", "amount")
    paid = alfa.post(f"{path}/payments", **payment)
    assert (paid["paid"], paid["reserve"], paid["events"][-1]["third_party"]) == ("200.25", "300.25", 1)
    alfa.post(f"{path}/recourse", ground=next(iter(paid["recourse_grounds"])), amount="150", day="2004-07-01")
    assert Decimal(alfa.post(f"{path}/close")["reserve"]) == 0
    assert [len(alfa.get(f"claims?closed={closed}")["items"]) for closed in ("true", "false")] == [1, 0]
    assert alfa.post(f"{path}/recoveries", amount=150)["recovered"] == "150.00"
    assert refusal(alfa.call("POST", f"{path}/payments", payment)) == (409, "not_allowed", None)
    assert alfa.post(f"{path}/reopen", note="A crack appeared")["closed_on"] is None


def test_a_van_is_certified_sold_and_replaced(alfa, anyone, set_today):
    set_today("2026-07-02")
    policy = alfa.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="LT-100-X", holder_address="1 Private Road")
    path, certificate = f"policies/{policy['number']}/endorsements", policy["documents"][0]
    pdf = alfa.get(certificate["pdf"])
    verified = anyone.get(f"verify/{certificate['verification_code']}")
    assert (verified["standing"], verified["object"]) == ("valid", "LT-100-X")
    assert HOLDER["holder_name"] not in str(verified)
    assert anyone.get(f"verify?number={policy['number']}&plate=lt100x") == verified
    assert succeeded(anyone.upload("verify", pdf=SimpleUploadedFile("c.pdf", pdf))) == verified
    assert refusal(anyone.upload("verify", pdf=SimpleUploadedFile("c.pdf", pdf + b" "))) == (404, "not_found", None)
    assert refusal(anyone.call("GET", f"verify?number={policy['number']}&plate=other")) == (404, "not_found", None)

    buyer = {"holder_name": "Test Buyer", "holder_id": "H-2"}
    sold = alfa.post(path, kind="owner", starts="2026-06-01", **buyer)
    assert sold["covers"][-1]["insured"] == buyer | {"plate": "LT-100-X"}
    assert anyone.get(f"verify/{certificate['verification_code']}")["standing"] == "replaced"

    larger = {"fuel": "petrol", "power_cv": 30}
    yearly = Decimal(anyone.post("rate", **VAN_REQUEST | {"risk": larger})["minimum"]) - 125_580
    change = {"kind": "object", "plate": "LT-200-Y", "risk": larger}
    estimate = alfa.post(f"{path}/check", **change)["periods"][0]["price"]["premium"]
    assert Decimal(estimate) == round(yearly * 183 / 365) > 0
    replaced = alfa.post(path, **change)
    assert (replaced["object"], replaced["movements"][-1]["premium"]) == ("LT-200-Y", estimate)
    assert alfa.post(path, kind="correction", holder_name="Test Byer")["holder_name"] == "Test Byer"
    sneaked = {"kind": "correction", "risk": VAN_REQUEST["risk"]}
    assert refusal(alfa.call("POST", path, sneaked)) == (422, "invalid", "risk")
