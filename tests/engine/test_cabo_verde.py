import pytest

from .shipped import band, premium, quoter, refusal, terms, warned, years

quote = quoter("cv-maritime")
BASE = 1_172_244


def ferry(**changes):
    return quote("ship", **{"covers": ["passengers"], "age_years": 19, "passengers": 150, "length_m": 35, **changes})


def freighter(**changes):
    """Unchanged, it is 1.60% of 50,000,000."""
    return quote("ship", **{"covers": ["cargo"], "age_years": 33, "gross_tonnage": 1500, **changes})


@pytest.mark.parametrize(
    ("changes", "surcharges", "warnings"),
    [
        ({}, 0, []),
        ({"age_years": 20}, 29_307, []),  # 29306.1
        ({"age_years": 48, "passengers": 151, "length_m": "35.5"}, 106_675 + 12_895 + 176, []),
        ({"length_m": 66}, 212, []),  # 211.004
        ({"age_years": 34}, 4689, ["doubtful"]),
        ({"passengers": 301}, 2814, ["doubtful"]),
        ({"length_m": "50.1"}, 36, ["doubtful"]),
    ],
)
def test_each_passenger_surcharge_is_on_the_base_and_rounded_up(changes, surcharges, warnings):
    assert (premium(ferry(**changes)), warned(ferry(**changes))) == (BASE + surcharges, warnings)


def test_the_other_covers_are_a_share_of_their_capital():
    rating = freighter(
        covers=["environment", "cargo", "baggage"], age_years=48, passengers=300, gross_tonnage="1500.5", product="lpg"
    )
    assert [line.amount for line in rating.lines] == [252_000, 1_008_000, 1_230_000]
    assert terms(rating) == {
        "baggage_capital": 15_000_000,
        "cargo_capital": 60_000_000,
        "environment_capital": 30_000_000,
    }
    assert premium(freighter(covers=["environment"], age_years=15, gross_tonnage=1000, product="dark")) == 750_000


@pytest.mark.parametrize(("claims", "loading"), [((1,), 15), ((2,), 30), ((3,), 50), ((9,), 100), ((4, 0), 0)])
def test_the_latest_years_claims_load_the_premium(claims, loading):
    assert premium(freighter(history=years(*claims))) == 8000 * (100 + loading)


def test_exempt_causes_never_count_and_unpaid_claims_do():
    claims = [{"cause": "theft"}, {"cause": "force_majeure"}, {"cause": "third_party"}, {"paid": False}]
    assert premium(freighter(history=[{"claims": claims}])) == 920_000


def test_each_fraud_adds_two_hundred_points_and_warns():
    rating = freighter(history=[{"claims": [{}, {"cause": "fraud"}, {"cause": "fraud"}]}])
    assert (premium(rating), warned(rating)) == (8000 * 515, ["fraud"])


def test_instalments_raise_only_the_maximum():
    assert band(freighter(instalments=2)) == (800_000, 816_000)
    # The loading is 175836.6, and 4% of the loaded premium 53923.24.
    assert band(ferry(instalments=4, history=years(1))) == (1_348_081, 1_402_005)


def test_refusals():
    assert refusal(freighter(until="2024-12-31")) == ("invalid", "until")
    assert refusal(freighter(instalments=5)) == ("invalid", "instalments")
    assert refusal(freighter(covers=["baggage"])) == ("invalid", "passengers")
    assert refusal(freighter(covers=[])) == ("invalid", "covers")
