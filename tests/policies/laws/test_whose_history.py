import pytest

from policies.documents.issuing import issue_statement
from tests.office import Office, Refused
from tests.policies.laws.recipes import CAR, CODE, COEFFICIENT, declare, publish, recipe

SECOND = {"plate": "CD5678"}


def driving(*numbers):
    return {"drivers": str(len(numbers)), **{f"drivers.{n}.licence": number for n, number in enumerate(numbers, 1)}}


def test_a_holders_cars_share_their_claims_and_earn_no_faster_than_one(years, rival):
    publish(recipe(COEFFICIENT), recipe("One history for each holder"))
    first, second = years.insure(), rival.insure("2030-07-01", **SECOND)
    assert [years.renew(first), rival.renew(second), years.renew(first)] == [950, 950, 900]
    rival.claim(second, "2032-02-01")
    assert [rival.renew(second), years.renew(first)] == [1120, 1120]
    assert years.price("2033-01-01", holder_id="H-2", plate="EF9012") == 1000


def test_an_owners_history_follows_them_whoever_holds_the_policy(years):
    publish(recipe(COEFFICIENT), recipe("One history for each owner"))
    owner = {"owner_id": "OWNER-1", "owner_name": "Test Owner"}
    policy = years.insure(**owner)
    years.claim(policy, "2030-02-01")
    assert years.renewals(policy, 2) == [1250, 1180]
    assert years.price("2032-01-01", holder_id="H-2", owner_id="OWNER-1", **SECOND) == 1180
    assert years.price("2032-01-01", holder_id="OWNER-1", **SECOND) == 1180
    assert years.price("2032-01-01", **SECOND) == 1000


def test_a_second_car_starts_where_the_first_stood_and_then_goes_its_own_way(years, rival):
    publish(recipe(COEFFICIENT), recipe("A second vehicle inherits"))
    first = years.insure()
    assert years.renewals(first, 2) == [950, 900]
    second = rival.insure("2032-07-01", **SECOND)
    years.claim(first, "2032-08-01")
    assert [second.movements.get().premium, years.renew(first), rival.renew(second)] == [900, 1120, 850]
    assert "Inherited from another insured object" in rival.office.read(second.latest_cover().quote)
    # Both are insured, and the first has been for longer.
    assert years.price("2033-08-01", plate="EF9012") == 1120


def test_a_rule_of_inheritance_does_not_reach_a_car_that_was_insured_before_it(years):
    publish(recipe(COEFFICIENT))
    first = years.insure()
    years.renew(first)
    second = years.insure("2031-01-01", **SECOND)
    publish(recipe(COEFFICIENT), recipe("A second vehicle inherits"), since="2032-01-01")
    assert years.renew(second) == 950


@pytest.fixture
def family(years):
    publish(recipe(COEFFICIENT), recipe("Each named driver"))
    return years.insure(risk=driving("L-1001", "L-2002"))


def test_each_driver_takes_their_own_history_to_any_policy_and_the_dearest_sets_the_price(family, years, rival, clerk):
    years.claim(family, "2030-02-01", driver="L-2002")
    assert years.renew(family) == 1250
    assert "That of L-2002 costs the most" in years.office.read(family.latest_cover().quote)
    elsewhere = {"holder_id": "H-2", **SECOND}
    assert rival.price("2031-01-01", driving("l 1001"), **elsewhere) == 950
    assert rival.price("2031-01-01", driving("L-1001", "L-3003"), **elsewhere) == 1000
    assert rival.price("2031-01-01", driving("L2002"), **elsewhere) == 1250
    rows = issue_statement(family, clerk).content["standing"]
    assert [(row[0][-6:], row[2]) for row in rows] == [("L-2002", "1,25"), ("L-1001", "0,90"), ("L-2002", "1,18")]
    assert years.renew(family) == 1180


def test_a_claim_that_names_no_driver_counts_for_all_and_a_stranger_cannot_be_named(family, years):
    with pytest.raises(Refused, match="not one of the available choices"):
        years.claim(family, "2030-02-01", driver="L-9009")
    years.claim(family, "2030-02-01")
    assert years.price("2031-01-01", driving("L-1001")) == 1250


def test_adding_a_driver_during_the_term_brings_their_history(family, years, rival):
    other = rival.insure(risk=driving("L-3003"), holder_id="H-2", **SECOND)
    rival.claim(other, "2030-02-01", driver="L-3003")
    assert years.renew(family) == 950
    years.set_today("2031-01-01")
    change = years.office.endorse(family, "use", CAR | driving("L-1001", "L-3003"), starts="2031-01-01")
    assert change.premium == 300


def test_a_drivers_coefficient_is_declared_by_their_number_and_the_public_is_asked_for_none(
    years, manager, authority, client, set_today
):
    publish(recipe(COEFFICIENT), recipe("Each named driver"))
    set_today("2030-01-01")
    declare(Office(manager), authority, "holder_id;category;date;class\nL-1001;car;2030-01-01;0,68")
    assert years.price("2030-01-01", driving("L-1001")) == 680
    page = client.get(f"/tariffs/{CODE}/quote/", {"drivers": "2"})
    assert page.context["answer"]["minimum"] == "1000.00" and "drivers.1.licence" not in page.context["form"].fields
