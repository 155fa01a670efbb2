import json

import pytest

from policies.documents.issuing import issue_statement
from tests.api.system import refusal
from tests.office import Office, Refused
from tests.policies.laws.recipes import CAR, CLASSES, CODE, COEFFICIENT, FORMULA, amounts, declare, publish, recipe


@pytest.fixture
def declared(manager, authority, set_today):
    def rows(*lines, heading="holder_id,plate,category,date,class"):
        set_today("2030-01-01")
        return declare(Office(manager), authority, "\n".join([heading, *lines]))

    return rows


def test_a_coefficient_is_cut_once_a_year_and_not_after_each_claim(years, declared):
    publish(recipe(COEFFICIENT))
    declared("H-1,AB1234,car,2030-01-01,0.60")
    policy = years.insure()
    for day in ("2030-02-01", "2030-03-01", "2030-04-01"):
        years.claim(policy, day)
    assert [policy.movements.get().premium, *years.renewals(policy, 2)] == [600, 1170, 1110]


def test_shared_fault_adds_half_and_two_clean_years_reset(years):
    publish(recipe(FORMULA))
    policy = years.insure()
    years.claim(policy, "2030-02-01", **{"answers.shared": "on"})
    assert years.renew(policy) == 1120
    years.claim(policy, "2031-02-01")
    assert years.renewals(policy, 4) == [1400, 1330, 1000, 950]


def test_a_first_claim_is_free_after_three_years_at_the_floor_and_not_after_two(years, declared):
    publish(recipe(FORMULA))
    declared("H-1,AB1234,car,2030-01-01,0.5", "H-1,CD5678,car,2030-01-01,0.5")
    steady, hasty = years.insure(), years.insure(plate="CD5678")
    assert years.renewals(hasty, 2) == [500, 500]
    years.claim(hasty, "2032-05-01")
    assert years.renew(hasty) == 620
    years.renewals(steady, 3)
    years.claim(steady, "2033-05-01")
    assert years.renew(steady) == 500
    years.claim(steady, "2034-05-01")
    assert years.renew(steady) == 620


def test_270_insured_days_move_up_and_fewer_do_not_however_the_terms_are_cut(years):
    publish(recipe("270 insured days to move up"))
    years.insure(risk={"until": "2030-09-27"})
    assert years.price("2031-01-01") == 950
    years.insure("2031-01-01", {"until": "2031-09-26"})
    assert years.price("2032-01-01") == 950
    years.insure("2032-01-01", {"until": "2032-05-31"})
    years.insure("2032-08-01", {"until": "2033-03-31"})
    assert years.price("2033-04-01") == 900


def test_a_matrix_or_a_coefficient_takes_its_least_days_with_no_formula(years):
    publish(recipe(COEFFICIENT).replace("round_once: yes", "least_days: 270"))
    years.insure(risk={"until": "2030-09-27"})
    years.insure("2031-01-01", {"until": "2031-09-26"})
    assert years.price("2032-01-01") == 950


def test_a_claims_answers_its_amount_and_the_category_of_its_year_all_count(years, alfa, rival):
    publish(recipe("Points by the kind of claim"))
    policy = years.insure()
    small = years.claim(policy, "2030-02-01", "500")
    assert years.renew(policy) == 1000
    assert f"{small}: not counted, as the tariff leaves out claims like it" in alfa.read(policy.latest_cover().quote)
    grave = years.claim(policy, "2031-02-01", **{"answers.fatal": "on", "answers.drunk": "on"})
    assert "Someone was killed Yes" in alfa.read(grave)
    assert years.renew(policy) == 1450
    years.set_today("2032-01-01")
    alfa.endorse(policy, "use", {"category": "taxi"}, starts="2032-01-01")
    years.claim(policy, "2032-02-01", "501")
    assert years.renewals(policy, 2) == [1500, 1400]
    assert rival.price("2035-01-01", CAR) == 1300


def test_a_wrong_answer_about_a_claim_is_corrected_and_undone(years, api):
    publish(recipe(FORMULA))
    policy = years.insure()
    claim = years.claim(policy, "2030-02-01")
    path = f"claims/{claim}"
    assert refusal(api.call("PATCH", path, {"answers": {"shard": True}})) == (409, "not_allowed", "answers.shard")
    assert refusal(api.call("PATCH", path, {"answers": {"shared": False}}))[:2] == (409, "not_allowed")
    changed = api.call("PATCH", path, {"answers": {"shared": True}}).json()
    assert (changed["answers"], years.price("2031-01-01")) == ({"shared": True}, 1120)
    api.post(f"{path}/events/{changed['events'][-1]['id']}/reversal", reason="A slip")
    assert years.price("2031-01-01") == 1250


def test_named_classes_move_and_the_statement_gives_them(years, alfa, clerk):
    publish(recipe(CLASSES))
    policy = years.insure()
    assert years.renewals(policy, 2) == [900, 500]
    years.claim(policy, "2032-02-01")
    years.claim(policy, "2032-03-01")
    printed = " ".join(alfa.printed(issue_statement(policy, clerk)).split())
    rows = policy.documents.get(kind="statement").content["standing"]
    assert [row[2] for row in rows] == ["13", "A"]
    assert all(f"{label} {when} {standing}" in printed for label, when, standing, _source in rows)
    assert years.renew(policy) == 1000
    assert "Class: A" in alfa.read(policy.latest_cover().quote)


def test_a_declared_class_opens_a_history_is_corrected_by_a_later_one_and_washes_out_no_claim(years, declared, rival):
    publish(recipe(CLASSES))
    with pytest.raises(Refused, match=r"“Z” is not a class of “Class”\. Its classes are M2, M1, A, 1, 13"):
        declared("H-1,AB1234,car,2030-01-01,Z")
    declared("H-1,AB1234,car,2028-01-01,2028-12-31,m2", heading="holder_id,plate,category,date,until,Class")
    assert years.price("2030-01-01") == 1500
    declared("H-1,AB1234,car,2029-01-01,13")
    declared("H-1,AB1234,car,2029-01-01,1")
    policy = years.insure()
    years.claim(policy, "2030-02-01")
    assert [policy.movements.get().premium, rival.price("2031-01-01")] == [900, 1000]
    with pytest.raises(Refused, match="already has this history from an earlier day"):
        declare(
            Office(policy.insurer.users.get(role="manager")),
            None,
            "holder_id,plate,category,date,class\nH-1,AB1234,car,2031-01-01,13",
        )


def test_each_year_is_judged_by_its_own_version_and_classes_are_moved_once(years, alfa):
    publish(recipe(CLASSES))
    policy = years.insure()
    years.renew(policy)
    years.claim(policy, "2031-06-01")
    publish(recipe("New classes in a new version"), since="2032-01-01")
    publish(recipe("New classes in a new version").replace("base: 1000", "base: 2000"), since="2033-01-01")
    assert years.renew(policy) == 1000
    assert "Class or coefficient reached: A (judged by version 1)" in alfa.read(policy.latest_cover().quote)
    assert years.renew(policy) == 1400


def test_a_harsher_factor_does_not_reach_back_and_a_late_claim_is_judged_by_its_own_year(years):
    publish(recipe(COEFFICIENT))
    policy = years.insure()
    publish(recipe(COEFFICIENT).replace("1.25", "2"), since="2031-01-01")
    assert years.renew(policy) == 950
    years.claim(policy, "2031-03-01")
    years.office.claim(policy, "2030-12-01")
    assert years.renew(policy) == 2500


def test_a_class_with_nowhere_to_go_refuses_the_quote_and_says_which(years):
    publish(recipe(CLASSES))
    policy = years.insure()
    publish(
        recipe("New classes in a new version").replace(", moves: new_classes, moved_on: 2032-01-01", ""),
        since="2031-01-01",
    )
    with pytest.raises(Refused, match="“1” is not a class of “Class”"):
        years.renew(policy)


def test_an_accident_after_the_window_counts_a_renewal_later_and_once(years, alfa):
    publish(recipe(COEFFICIENT), recipe("An observation window"))
    policy = years.insure()
    years.claim(policy, "2030-10-31")
    late = years.claim(policy, "2030-11-01")
    assert years.renew(policy) == 1250
    assert f"{late}: not counted until the next renewal" in alfa.read(policy.latest_cover().quote)
    assert years.renewals(policy, 2) == amounts(1560, 1480)


def test_another_insurer_learns_only_the_answers_that_a_scheme_reads(years, beta):
    unread = "\n  hit_and_run: {kind: yes_no, parent: claim, label: The driver left}\nschemes:"
    publish(recipe(FORMULA).replace("\nschemes:", unread))
    years.claim(years.insure(), "2030-02-01", "777", **{"answers.hit_and_run": "on"})
    quote = beta.file(CODE, CAR, "2031-01-01", holder_id="H-1", plate="AB1234")
    assert quote.request["history"] == [{"claims": [{"cause": "at_fault", "paid": True, "answers": {"shared": False}}]}]
    assert "777" not in json.dumps(quote.history_notes)


def test_the_public_form_simulates_an_opening_coefficient_and_a_claims_answers(client, set_today):
    publish(recipe(FORMULA))
    typed = {"history-opening-coefficient": "0.8", "history-years": "1", "history-1-claims": "1"}
    page = client.get(f"/tariffs/{CODE}/quote/", {"date": "2030-01-01", "history-1-1-answer-shared": "on", **typed})
    assert page.context["answer"]["minimum"] == "900.00"
