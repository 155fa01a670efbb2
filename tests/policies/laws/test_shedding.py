"""Ways to be rid of a malus, by mistake or on purpose. Each is refused or shown to the authority."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from policies.documents.issuing import issue_statement
from policies.models import Declaration
from tests.api.system import refusal
from tests.office import Office, Refused
from tests.policies.laws.recipes import CAR, CLASSES, CODE, COEFFICIENT, FORMULA, declare, publish, recipe
from tests.policies.laws.test_whose_history import SECOND, driving


def test_a_claim_stays_with_its_driver_who_is_taken_off_the_policy_from_before_it(years, alfa):
    publish(recipe(COEFFICIENT), recipe("Each named driver"))
    policy = years.insure(risk=driving("L-1001", "L-2002"))
    years.claim(policy, "2030-05-01", driver="L-2002")
    alfa.endorse(policy, "use", CAR | driving("L-1001"), starts="2030-01-01")
    assert [years.price("2031-01-01", driving(number)) for number in ("L-1001", "L-2002")] == [950, 1250]


def test_no_driver_leaves_the_day_of_a_claim_that_names_nobody_and_a_near_number_is_flagged(years, alfa):
    publish(recipe(COEFFICIENT), recipe("Each named driver"))
    policy = years.insure(risk=driving("L-1001"))
    claim = years.claim(policy, "2030-05-01")
    with pytest.raises(Refused, match=f"Claim {claim} of 1 May 2030 names no driver"):
        alfa.endorse(policy, "use", CAR | driving("L-7777"), starts="2030-05-01")
    alfa.endorse(policy, "use", CAR | driving("L-1010"), starts="2030-05-02")
    assert policy.flags == ["driver_renumbered"]


def test_a_malus_that_comes_onto_a_policy_is_flagged_and_a_newcomer_is_not(years, alfa):
    publish(recipe(COEFFICIENT))
    years.claim(years.insure(), "2030-05-01")
    straw = years.insure("2031-01-01", **SECOND)
    alfa.endorse(straw, "object", CAR, starts="2031-01-02", plate="EF9012")
    assert straw.flags == []
    alfa.endorse(straw, "object", CAR, starts="2031-01-03", plate="AB1234")
    assert straw.flags == ["brings_malus"]
    assert years.renew(straw) == 1180


def test_two_policies_that_ran_at_once_and_become_one_history_earn_one_year(years, alfa):
    publish(recipe(COEFFICIENT))
    first, second = years.insure(), years.insure(**SECOND)
    years.set_today("2030-12-01")
    alfa.cancel(second, "risk_ceased", "2030-12-01")
    alfa.endorse(first, "object", CAR, starts="2030-12-02", **SECOND)
    assert years.renew(first) == 950
    assert len(first.latest_cover().quote.history_notes) == 1


def test_leaving_out_the_owner_is_flagged(years):
    publish(recipe(COEFFICIENT), recipe("One history for each owner"))
    years.insure(owner_id="OWNER-1", owner_name="Test Owner")
    assert years.insure("2031-01-01").flags == ["owner_dropped"]


def test_changing_a_claims_answer_is_flagged_and_a_missing_one_is_said(years, api, alfa):
    publish(recipe(FORMULA))
    policy = years.insure()
    years.set_today("2030-03-01")
    claim = api.post("claims", policy=policy.number, occurred_on="2030-02-01", description="A collision")
    quote = alfa.file(CODE, CAR, "2031-01-01", holder_id="H-1", plate="AB1234")
    assert "counted with a default answer" in alfa.read(quote)
    assert api.call("PATCH", f"claims/{claim['number']}", {"answers": {"shared": True}}).json()["flags"] == ["restated"]


def test_a_long_term_waits_for_its_last_year_and_an_age_that_is_set_back_is_flagged(years, api):
    publish(recipe("Several years at a discount"))
    policy = years.insure(risk={"age": "20", "cover-length": "36m"})
    path = f"policies/{policy}/renewal"
    years.set_today("2031-12-31")
    assert refusal(api.call("POST", path, {"ending": "2032-12-31"}))[:2] == (409, "not_allowed")
    years.set_today("2032-01-01")
    assert "Age of the vehicle: from 23 to 0." in api.post(f"{path}/check", risk={"age": 0})["reasons"]
    assert api.post(path, ending="2032-12-31", risk={"age": 0})["flags"] == ["restated"]


def test_the_statement_speaks_of_the_running_year_in_a_long_term_and_after_an_early_renewal(years, clerk, alfa):
    publish(
        "categories: {car: {label: Cars, terms: up to 3 years}}", recipe(COEFFICIENT).replace("1000", "1000 * years")
    )
    long, renewed = years.insure(risk={"until": "2032-12-31"}), years.insure(**SECOND)
    alfa.renew(renewed)
    years.claim(renewed, "2030-06-01")
    rows = [issue_statement(policy, clerk).content["standing"] for policy in (long, renewed)]
    assert [[row[2] for row in each] for each in rows] == [["1", "0,95"], ["1", "1,25"]]
    assert all("2031" in each[1][1] for each in rows)


def test_a_claim_that_its_own_version_let_off_is_not_counted_by_the_next(years, alfa):
    counting = "schemes: {clean: {kind: claim_free_periods%s}}\nsteps: {basic: {base: 1000 - 100 * clean}}"
    publish("factors: {glass: {kind: yes_no, parent: claim}}", counting % ", counts_when: not glass")
    policy = years.insure()
    claim = years.claim(policy, "2030-02-01", **{"answers.glass": "on"})
    publish(counting % "", since="2031-01-01")
    assert years.renewals(policy, 2) == [900, 800]
    assert f"{claim}: not counted, as the tariff leaves out" in alfa.read(policy.latest_cover().quote)


def test_a_move_of_classes_is_shown_even_where_the_new_matrix_would_end_in_the_same_class(years, alfa):
    publish(recipe(CLASSES))
    policy = years.insure()
    years.claim(policy, "2030-02-01")
    publish(recipe("New classes in a new version").replace("2032", "2031"), since="2031-01-01")
    assert years.renew(policy) == 1800
    assert "Converted to the classes of version 2 Class or coefficient reached: M" in alfa.read(
        policy.latest_cover().quote
    )


def test_the_authority_is_warned_of_a_class_behind_a_policy_and_can_take_its_approval_back(years, manager, authority):
    publish(recipe(CLASSES))
    years.claim(years.insure(), "2030-02-01")
    rows = "holder_id,plate,category,date,until,class\nH-1,AB1234,car,2029-01-01,2029-12-31,%s"
    Office(manager).send(
        "/policies/declared/new/", decree=CODE, file=SimpleUploadedFile("a.csv", (rows % "13").encode())
    )
    wrong = Declaration.objects.get()
    assert "already has a policy, and may change its next price: 2." in authority.read(wrong)
    authority.send(f"{wrong.get_absolute_url()}decide/", status="approved")
    assert years.price("2031-01-01") == 900
    authority.send(f"{wrong.get_absolute_url()}withdraw/", reason="Another holder's statement")
    assert "Withdrawn" in authority.read("/policies/declared/") and years.price("2031-01-01") == 1500
    with pytest.raises(Refused, match="Only a declaration that counts"):
        authority.send(f"{wrong.get_absolute_url()}withdraw/", reason="Twice")
    declare(Office(manager), authority, rows % "A")
    assert years.price("2031-01-01") == 1000
