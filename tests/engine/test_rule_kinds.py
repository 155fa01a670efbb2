"""One invented tariff for each kind of rule that other countries' decrees use, with figures worked by hand."""

from decimal import Decimal as D

import pytest

from tariffs.catalogue import Outcome
from tariffs.wording.answers import answer

from .building import amounts, build
from .shipped import band, premium, refusal, years

COEFFICIENTS = """
    rounding_unit: 0.01
    factors:
      city: {kind: yes_no}
      power: {kind: whole}
      novice: {kind: yes_no}
    tables:
      by_power:
        unit: coefficient
        rows: [{name: power, bands: as in the grid}]
        grid: |
          <=70 | 1
          >70  | 1.6
    steps:
      basic: {base: 4118}
      territory: {coefficient: 1.8, when: city}
      engine: {coefficient: table("by_power")}
      experience: {coefficient: 2.27, when: novice}
      cap: {maximum: 3 * basic * territory}
"""


def test_coefficients_multiply():
    rating = build(COEFFICIENTS)(city=True, power=90)
    assert premium(rating) == D("11859.84")  # 4118 × 1.8 × 1.6
    assert amounts(rating) == [("basic", 4118), ("territory", D("3294.4")), ("engine", D("4447.44"))]


def test_the_product_of_coefficients_is_capped():
    quote = build(COEFFICIENTS)
    rating = quote(city=True, power=90, novice=True)
    assert premium(rating) == D("22237.20")  # 26921.8368, held to 3 × 4118 × 1.8
    assert amounts(rating)[-1] == ("cap", D("-4684.6368"))
    assert premium(quote(power=90, novice=True)) == 12354  # a coefficient not taken counts as 1


def test_a_rate_is_a_percentage_of_another_row():
    quote = build("""
        factors:
          kind: {kind: choice, choices: {lorry: Lorry, tractor_unit: Tractor unit}}
        tables:
          premiums:
            rows: [{name: kind, choices: as in the grid}]
            grid: lorry | 3200000
        steps:
          listed: {base: table("premiums"), when: kind = "lorry"}
          derived: {rate: 150, applies_to: 'table("premiums", kind = "lorry")', when: kind = "tractor_unit"}
    """)
    assert premium(quote(kind="lorry")) == 3_200_000
    assert premium(quote(kind="tractor_unit")) == 4_800_000
    assert answer(Outcome(quote(kind="tractor_unit")))["lines"][0]["detail"] == "150% of 3,200,000; kind: Lorry"


@pytest.mark.parametrize(("seats", "expected"), [(25, 4_813_000), (26, 4_843_000), (45, 5_413_000)])
def test_a_rate_is_linear_above_a_threshold(seats, expected):
    quote = build("""
        factors: {seats: {kind: whole}}
        steps:
          first_seats: {base: 4813000}
          further_seats: {base: (seats - 25) * 30000, when: seats > 25}
    """)
    assert premium(quote(seats=seats)) == expected


@pytest.mark.parametrize(
    ("until", "expected"),
    [
        (None, 437_000),
        ("2025-04-10", 119_726),  # 100 days: 119726.03
        ("2025-03-14", 87_400),  # 73 days: a fifth exactly
        ("2025-01-31", 37_115),  # 31 days: 37115.07
        ("2025-01-10", 36_417),  # 10 days would be 11972.60; a twelfth is 36416.67
    ],
)
def test_a_short_term_is_pro_rata_by_days_with_a_floor(until, expected):
    quote = build("""
        rounding_unit: 1
        steps:
          yearly: {base: 437000}
          by_days: {coefficient: days / 365, when: not annual}
          least: {minimum: yearly / 12}
    """)
    assert premium(quote(until=until)) == expected


def test_a_division_that_comes_out_even_is_not_rounded_up():
    quote = build("""
        rounding_unit: 1
        rounding_mode: up
        steps:
          yearly: {base: 365}
          by_days: {coefficient: days / 365}
    """)
    assert [premium(quote(until=f"2025-01-{day:02}")) for day in range(1, 32)] == list(range(1, 32))


ADJUSTED = """
    regime: band
    rounding_unit: 1
    factors: {taxi: {kind: yes_no}}
    steps:
      basic: {base: 794000}
      leeway: {adjustment: 15}
      hire: {surcharge: 70, when: taxi}
      tax: {levy: 10}
"""


def test_a_permitted_adjustment_gives_a_band_that_later_steps_follow():
    quote = build(ADJUSTED)
    assert band(quote()) == (674_900, 913_100)
    assert band(quote(taxi=True)) == (1_147_330, 1_552_270)
    line = answer(Outcome(quote()))["lines"][1]
    assert (line["amount"], line["maximum_amount"], line["detail"]) == ("-119100", "119100", "±15% of 794,000")


def test_a_levy_follows_the_premium_agreed_within_the_band():
    quote = build(ADJUSTED)
    assert quote().levies == 67_490
    agreed = quote(charged=D(800_000))
    assert (agreed.levies, agreed.minimum) == (80_000, 674_900)


def test_fixed_fees_go_on_top_and_can_be_taxed():
    rating = build("""
        rounding_unit: 1
        steps:
          basic: {base: 51078}
          policy_cost: {fee: 3000}
          card: {fee: 1000}
          tax: {levy: 14, applies_to: premium + policy_cost}
    """)()
    assert premium(rating) == 51_078
    assert [line.amount for line in rating.levy_lines] == [3000, 1000, 7571]  # 14% of 54078 is 7570.92
    assert rating.levies == 11_571


@pytest.mark.parametrize(("basic", "up", "down"), [(51_078, 1300, 1200), (48_000, 1200, 1200), (3999, 100, 0)])
def test_levies_round_up_and_down_to_a_hundred(basic, up, down):
    rating = build(f"""
        rounding_unit: 1
        steps:
          basic: {{base: {basic}}}
          fund: {{levy: 2.5, rounding_unit: 100, rounding_mode: up}}
          stamp: {{levy: 2.5, rounding_unit: 100, rounding_mode: down}}
    """)()
    assert [line.amount for line in rating.levy_lines] == [up, down]
    assert answer(Outcome(rating))["levies"] == str(up + down)


DRIVERS = """
    rounding_unit: 0.01
    factors:
      anyone: {kind: yes_no}
      drivers: {kind: records, maximum: 5, when: not anyone}
      age: {kind: whole, parent: drivers}
      licence: {kind: whole, minimum: 0, parent: drivers}
    tables:
      by_driver:
        unit: coefficient
        rows: [{name: age, bands: [18..22, ">22"]}]
        columns: [{name: licence, bands: ["<=3", ">3"]}]
        grid: |
          18..22 | 1.8 1.6
          >22    | 1.7 1
    steps:
      basic: {base: 1000}
      driver: {coefficient: 'if(anyone, 1.87, highest(drivers, table("by_driver")))'}
"""


def test_the_highest_of_several_drivers_applies():
    quote = build(DRIVERS)
    parent, learner, child = {"age": 50, "licence": 30}, {"age": 45, "licence": 0}, {"age": 22, "licence": 4}
    assert premium(quote(drivers=[parent])) == 1000
    assert premium(quote(drivers=[parent, child])) == 1600
    assert premium(quote(drivers=[child, learner, parent])) == 1700
    assert premium(quote(anyone=True)) == 1870
    shown = answer(Outcome(quote(drivers=[parent, child])))["answers"]
    assert [each["value"] for each in shown] == ["age: 50; licence: 30", "age: 22; licence: 4"]


def test_a_refusal_names_the_driver_and_the_answer():
    quote = build(DRIVERS)
    assert refusal(quote()) == ("invalid", "drivers")
    assert refusal(quote(drivers=[{"age": 30, "licence": 9}, {"age": 30}])) == ("invalid", "drivers.2.licence")
    assert refusal(quote(drivers=[{"age": 30, "licence": 9, "hat": 1}])) == ("invalid", "drivers.1.hat")
    assert refusal(quote(drivers=[{"age": 17, "licence": 0}])) == ("no_rate", "drivers")


MATRIX = """
    schemes:
      class: {kind: class_matrix, table: moves, start: 2, causes: [at_fault]}
    tables:
      moves:
        unit: class
        rows: [{name: class, bands: {0: M, 1: "1", 2: "2", 3: "3", 4: "4"}}]
        columns: [{name: claims, bands: [0, 1, ">=2"]}]
        grid: |
          0 | 1 0 0
          1 | 2 0 0
          2 | 3 1 0
          3 | 4 1 0
          4 | 4 2 1
      by_class:
        unit: coefficient
        rows: [{name: class, bands: as in the grid}]
        grid: |
          0 | 2.45
          1 | 1.55
          2 | 1
          3 | 0.95
          4 | 0.9
    steps:
      basic: {base: 1000}
      bonus_malus: {coefficient: table("by_class")}
"""


@pytest.mark.parametrize(
    ("claims", "expected"),
    [((), 1000), ((0,), 950), ((0, 0, 0, 0), 900), ((0, 0, 1), 1000), ((0, 0, 5), 1550), ((2,), 2450), ((2, 0), 1550)],
)
def test_a_matrix_moves_the_class_each_year(claims, expected):
    assert premium(build(MATRIX)(history=years(*claims))) == expected


def test_a_matrix_counts_only_its_causes_and_names_the_class():
    quote = build(MATRIX)
    assert premium(quote(history=[{"claims": [{"cause": "theft"}]}])) == 950
    assert answer(Outcome(quote(history=years(2))))["lines"][0]["value"] == "M"


@pytest.mark.parametrize(
    ("claims", "coefficient"),
    [
        ((), "1"),
        ((0, 0), "0.90"),  # 0.9025, cut
        ((0, 0, 0), "0.85"),  # 0.855: rounding would give 0.86
        ((0,) * 12, "0.51"),  # .95 .90 .85 .80 .76 .72 .68 .64 .60 .57 .54 .51
        ((0,) * 20, "0.50"),
        ((0,) * 20 + (1,), "0.62"),  # from the floor, not from below it
        ((2,), "1.56"),
        ((0, 1, 0), "1.12"),  # .95, 1.18, 1.121
        ((6,), "3.50"),  # 1.25 1.56 1.95 2.43 3.03 3.78
        ((9, 0), "3.32"),  # from the ceiling, not from above it
    ],
)
def test_a_coefficient_is_carried_with_truncation_floor_and_ceiling(claims, coefficient):
    quote = build("""
        schemes:
          carried:
            kind: carried_coefficient
            claim_free_factor: 0.95
            claim_factor: 1.25
            floor: 0.5
            ceiling: 3.5
            rounding_unit: 0.01
            rounding_mode: down
        steps:
          basic: {base: 600}
          bonus_malus: {coefficient: carried}
    """)
    assert premium(quote(history=years(*claims))) == 600 * D(coefficient)


REMEMBERED = """
    schemes:
      claims: {kind: claim_count}
      loading: {kind: formula, formula: "if(claims > 0, previous + 20 * claims, max(previous - 10, 0))"}
    steps:
      basic: {base: 1000}
      loaded: {surcharge: loading}
"""


@pytest.mark.parametrize(("claims", "expected"), [((), 1000), ((2,), 1400), ((2, 0), 1300), ((2, 0, 1), 1500)])
def test_a_formula_sees_its_own_result_of_the_period_before(claims, expected):
    assert premium(build(REMEMBERED)(history=years(*claims))) == expected
