"""Several years of each tariff through the real pages, with figures worked out from the decrees."""

from decimal import Decimal

import pytest

from policies.models import Cover
from tests.office import CARGO_SHIP, LORRY, SEAT_600, VAN, Refused


def test_a_spanish_car_earns_its_bonus_and_loses_it(alfa, renew, set_today):
    policy = alfa.insure("es-1964", SEAT_600, "1966-01-01", plate="M-600123")
    # Group 3 in zone III: 2,765 to 3,508. The Fund takes 3% of the maximum, whatever the bonus.
    assert [renew(alfa, policy).premium for _year in range(5)] == list(
        map(Decimal, ["2765", "2488.50", "2212", "1935.50", "1935.50"])
    )
    set_today("1971-12-01")
    claim = alfa.claim(policy, "1971-05-05")
    page = alfa.read(f"{policy.get_absolute_url()}renew/")
    assert f"{claim.number}: counted" in page
    assert "The last premium was 1,935.50 ESP" in page
    assert [renew(alfa, policy).premium for _year in range(3)] == [2765, 2765, Decimal("2488.50")]
    assert {movement.levies for movement in policy.movements.all()} == {Decimal("105.24")}
    assert policy.latest_cover().quote.request["risk"]["driver_age"] == "48"


def test_a_venezuelan_lorry_takes_its_claims_to_another_insurer_and_is_clean_the_year_after(alfa, beta):
    first = alfa.insure("ve-2003", LORRY, "2004-03-01", plate="A12-BC3")
    assert first.movements.get().premium == 18 * 24_700
    claims = [
        alfa.paid_claim(first, "2004-05-10"),
        alfa.paid_claim(first, "2004-09-20"),
        alfa.claim(first, "2004-10-01"),
    ]
    alfa.act(first, "notice", party="holder", given_on="2005-01-15")

    second = beta.insure("ve-2003", LORRY, "2005-03-01", plate="a12 bc3", holder_id="h1")
    assert second.movements.get().premium == Decimal("21.6") * 29_400 == 635_040
    page = beta.read(second)
    assert "2 claims: counted" in page
    assert not any(claim.number in page for claim in claims)
    assert "635.040,00 VEB" in beta.printed(second.documents.get(kind="certificate"))
    assert beta.renew(second).premium == 18 * 33_600


def test_a_cabo_verde_ship_has_an_exempt_claim_a_fraud_instalments_and_a_refund(alfa, renew, set_today):
    # 1.60% of 50,000,000, with 3% for three instalments.
    risk = CARGO_SHIP | {"instalments": "3"}
    policy = alfa.insure(
        "cv-maritime", risk, "2021-01-01", ship_number="IMO 9074729", premium="824000", commission_percent="7.77"
    )
    charges = list(policy.charges.all())
    assert [(str(c.due_on), c.premium) for c in charges] == [
        ("2021-01-01", 274_668),
        ("2021-05-01", 274_666),
        ("2021-09-01", 274_666),
    ]
    assert sum(charge.commission for charge in charges) == 64_025  # 64,024.80, rounded up

    set_today("2021-12-01")
    storm = alfa.claim(policy, "2021-03-03", cause="force_majeure")
    assert "920,000 CVE" in alfa.read(f"{policy.get_absolute_url()}renew/")
    alfa.change_claim(storm, evidence="The harbour master's storm report")
    assert renew(alfa, policy).premium == 800_000

    set_today("2022-12-01")
    alfa.claim(policy, "2022-02-02", cause="fraud", evidence="The surveyor's report")
    alfa.claim(policy, "2022-08-08")
    assert renew(alfa, policy).premium == 2_520_000  # 15 + 200 points
    set_today("2023-07-05")
    for charge in policy.charges.filter(due_on__lte="2023-05-01"):
        alfa.pay(charge, charge.due_on)

    # 181 of 365 days are used: 1,249,643.84, rounded up. Two instalments of 840,000 were paid.
    assert alfa.cancel(policy, "request", "2023-07-01").premium == 1_249_644 - 2_520_000
    refund = policy.charges.get(state="due")
    assert refund.premium == 1_249_644 - 1_680_000
    assert "430 356 CVE" in alfa.printed(alfa.pay(refund, "2023-07-05"))


def test_the_panamanian_state_carries_a_pooled_loss_for_three_years(alfa, beta, renew):
    car = {"category": "motor_private"}
    ministry = alfa.insure("pa-2006", car, "2010-01-01", plate="G-1", holder_id="Ministry")
    school = beta.insure("pa-2006", car, "2010-01-01", plate="G-2", holder_id="School")
    assert ministry.movements.get().premium == Decimal("76.14")
    # 510.14 on 152.28 is 335%. It carries 260, then 185, then 110; the 35 that is left is dropped.
    beta.paid_claim(school, "2010-06-01", "510.14")
    assert [renew(alfa, ministry).premium for _year in range(5)] == [Decimal("76.14")] * 4 + [Decimal("60.91")]
    assert "Pooled over all holders and insurers" in alfa.read(ministry)


def test_a_trial_plate_in_equatorial_guinea_is_followed_by_annual_cover(alfa):
    vehicle = {"chassis": "VF1AB000123456789"}
    trial = alfa.insure(
        "gq-2020", VAN | {"trial_plate": "on", "until": "2026-02-15"}, "2026-01-01", plate="P-001", **vehicle
    )
    assert trial.movements.get().premium == 2 * 10_465
    assert "Temporary or cancelled cover cannot be renewed" in alfa.read(f"{trial.get_absolute_url()}renew/")
    with pytest.raises(Refused, match="already insured until 15 Feb 2026"):
        alfa.insure("gq-2020", VAN, "2026-02-15", plate="LT-100-X", **vehicle)
    annual = alfa.insure("gq-2020", VAN, "2026-02-16", plate="LT-100-X", **vehicle)
    assert annual.movements.get().premium == 125_580
    assert [cover.standing for cover in Cover.objects.order_by("pk")] == ["expired", "valid"]
