import decimal
from decimal import Decimal as D

import pytest

from .building import amounts, build
from .shipped import band, premium, refusal, terms, warned


def test_percentages_compound_unless_they_share_a_stack():
    steps = "\nsteps: {basic: {base: 200}, up: {surcharge: 50%s}, down: {discount: 10%s}}"
    assert premium(build(steps % ("", ""))()) == 270
    assert premium(build(steps % (", stack: s", ", stack: s"))()) == 280


def test_each_step_can_be_rounded_on_its_own():
    steps = "\nrounding_unit: 1\nrounding_mode: up\nsteps: {a: {base: 10.1}, b: {base: 10.1}}"
    assert amounts(build(steps)()) == [("a", D("10.1")), ("b", D("10.1")), ("", D("0.8"))]
    assert amounts(build(steps, "round_each_step: yes")()) == [("a", 11), ("b", 11)]


def test_a_rounding_step_rounds_the_premium_so_far():
    rating = build("\nsteps: {a: {base: 1249}, r: {rounding: 500}, b: {base: 1}}")()
    assert amounts(rating) == [("a", 1249), ("r", -249), ("b", 1)]


def test_lines_add_up_after_a_division_that_never_ends():
    assert premium(build("\nsteps: {a: {base: 100 / 3}, b: {base: 100 / 3}, c: {base: 100 / 3}}")()) == 100


def test_a_division_in_an_earlier_step_leaves_nothing_to_round_up():
    steps = "third: {value: 200 / 3, hidden: yes}, a: {base: third * 3, rounding_unit: 1, rounding_mode: up}"
    assert premium(build(f"\nsteps: {{{steps}}}")()) == 200


def test_a_cap_that_holds_only_the_maximum_is_explained_by_the_maximum():
    steps = "a: {base: 100}, b: {adjustment: 10}, cap: {maximum: 105, when: premium > 0}"
    cap = build(f"\nsteps: {{{steps}}}")().lines[-1]
    assert (cap.rule.code, cap.amount, cap.maximum_amount, cap.basis) == ("cap", 0, -5, 110)


def test_optional_steps_move_one_side_each():
    rating = build("\nsteps: {a: {base: 100}, b: {optional_surcharge: 20}, c: {optional_discount: 5}}")()
    assert band(rating) == (95, 120)
    assert [(line.amount, line.maximum_amount) for line in rating.lines] == [(100, 100), (0, 20), (-5, 0)]


def test_a_condition_on_the_premium_is_decided_for_each_side():
    rating = build("""
        steps:
          basic: {base: 100}
          leeway: {adjustment: 10}
          shared: {value: 0, sets: extra, when: not annual}
          dear: {value: 7, sets: extra, when: premium > 100}
          cheap: {value: 1, sets: extra}
          more: {base: extra}
          fund: {levy: 10, on_maximum: yes}
          stamp: {fee: fund}
    """)()
    assert band(rating) == (91, 117)
    assert [(line.rule.code, line.amount) for line in rating.levy_lines] == [("fund", D("11.7")), ("stamp", D("9.1"))]


def test_a_floor_has_no_maximum():
    assert band(build("\nregime: floor\nsteps: {a: {base: 5}}")()) == (5, None)


def test_a_step_repeats_over_a_list_and_skips_one_that_was_not_given():
    quote = build("""
        factors:
          extras: {kind: list, optional: yes, choices: {glass: Glass, theft: Theft}}
        steps:
          basic: {base: 100}
          extra: {base: 'if(extras = "glass", 1, 20)', each: extras}
    """)
    rating = quote(extras=["theft", "glass", "theft"])
    assert [(line.item, line.amount) for line in rating.lines] == [(None, 100), ("glass", 1), ("theft", 20)]
    assert premium(quote()) == 100


def test_a_value_that_no_alternative_gives_refuses_only_its_readers():
    quote = build("""
        factors: {seats: {kind: whole}}
        steps:
          small: {value: 1, sets: group, when: seats < 5}
          copy: {value: group, when: seats <> 6}
          basic: {base: 10}
    """)
    assert premium(quote(seats=6)) == 10
    assert refusal(quote(seats=7)) == ("no_rate", "category")


@pytest.mark.parametrize(("seats", "reason"), [(5, "no_rate"), (6, "referral"), (7, "invalid")])
def test_the_weightiest_refusal_wins_wherever_it_stands(seats, reason):
    quote = build("""
        rounding_unit: 1
        factors: {seats: {kind: whole}}
        tables: {blank: {grid: "?"}}
        steps:
          basic: {base: table("blank")}
          half: {scale: 50}
          seats: {refusal: referral, when: seats > 5, label: Ask}
          never: {refusal: invalid, when: seats > 6, label: No}
    """)
    assert refusal(quote(seats=seats))[0] == reason


@pytest.mark.parametrize("steps", ["{a: {fee: 5}}", "{a: {base: 5}, b: {discount: 101}}", "{a: {base: 5, when: no}}"])
def test_no_premium_or_a_negative_one_is_never_quoted(steps):
    assert refusal(build(f"\nsteps: {steps}")()) == ("no_rate", "category")


def test_a_blank_term_of_cover_is_unknown_and_the_premium_stands():
    rating = build('\ntables: {blank: {grid: "?"}}\nsteps: {a: {base: 5}, limit: {term: table("blank")}}')()
    assert (premium(rating), terms(rating)) == (5, {"limit": None})


def test_only_the_readings_that_were_used_warn():
    quote = build("""
        factors: {odd: {kind: yes_no}}
        readings: {sure: {text: Sure}, unsure: {text: Unsure, warns: yes}}
        steps:
          basic: {base: 5, reading: sure}
          guess: {value: 1, hidden: yes, when: odd, reading: unsure}
    """)
    assert (warned(quote()), warned(quote(odd=True))) == ([], ["unsure"])


def test_overlapping_headings_refuse_only_the_numbers_in_both():
    quote = build("""
        factors: {age: {kind: whole}}
        tables: {rates: {rows: [{name: age, bands: [1..5, 5..9]}], grid: "1..5 | 1\\n5..9 | 2"}}
        steps: {basic: {base: table("rates")}}
    """)
    assert (premium(quote(age=4)), premium(quote(age=6))) == (1, 2)
    assert "More than one heading" in quote(age=5).message.template


def test_the_callers_decimal_context_neither_matters_nor_changes():
    quote = build("\nsteps: {a: {base: 1234.5678}, b: {surcharge: 10}}")
    with decimal.localcontext(prec=3) as context:
        rating = quote()
        lines = amounts(rating)
        assert decimal.getcontext() is context
    assert (rating.minimum, lines) == (D("1358.02458"), [("a", D("1234.5678")), ("b", D("123.45678"))])
