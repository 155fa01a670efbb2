from decimal import Decimal as D

import pytest

from tariffs.engine import compile_tariff, find_problems, rate
from tariffs.engine.spec import Step

from .building import DAY, spec
from .shipped import refusal

SPEC = spec("""
    categories: {car: Car, van: Van}
    factors:
      seats: {kind: whole, default: 5}
      weight: {kind: number, optional: yes}
      fuel: {kind: choice, default: petrol, choices: {petrol: Petrol, diesel: Diesel}}
      towing: {kind: yes_no}
      extras: {kind: list, default: "glass, theft", choices: {glass: Glass, theft: Theft, fire: Fire}}
      doors: {kind: whole, categories: [van], default: 2}
    tables:
      rates:
        rows: [{name: seats, bands: [1..4, 5..9]}]
        columns: [{name: fuel, choices: [petrol, diesel]}]
        grid: |
          1..4 | 10 20
          5..9 | 30 ?
    steps:
      basic: {base: 100}
""")


def having(formula):
    step = Step(code="result", kind="value", amount=formula, categories=("car",))
    return SPEC.model_copy(update={"steps": (*SPEC.steps, step)})


def outcome(formula, **risk):
    return rate(compile_tariff(having(formula)), {"category": "car", "risk": risk}, DAY)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("1 + 2 * 3", 7),
        ("(1 + 2) * -3", -9),
        ("0.1 + 0.2", D("0.3")),
        ("10 / 4", D("2.5")),
        ("ceil(200 / 3 * 3)", 200),
        ("floor(100 / 3 * 3)", 100),
        ("ceil(-1.5) + floor(-1.5)", -3),
        ("round(2.5)", 3),
        ("round(1250, 100)", 1300),
        ("round(1.005, 0.01)", D("1.01")),
        ("min(3, 1, 2) + max(3, 1, 2) + abs(-4)", 8),
        ("IF(Seats > 4; 1; 2)", 1),
        ("premium + basic", 200),
        ("days + months + periods", 377),
        ("count(extras)", 2),
        ('table("rates")', 30),
        ('table("rates", seats = seats - 1, fuel = "diesel")', 20),
        ("fuel = “petrol” and not towing and annual", True),
        ("fuel <> 'petrol' or seats != 5", False),
        ('fuel in ("diesel")', False),
        ("seats in [4, 5]", True),
        ('"fire" not in extras', True),
        ("given(weight) and weight > 1", False),
        ("towing = no", True),
        ('category = "van" and doors > 2', False),
        ('if(towing, "a", "b")', "b"),
    ],
)
def test_a_formula_gives_its_value(formula, expected):
    assert outcome(formula).lines[-1].figure == expected


@pytest.mark.parametrize(
    ("formula", "position", "words"),
    [
        ("1 + seets", 5, "Did you mean “seats”?"),
        ("doors", 1, "“doors” is not known"),
        ("result + 1", 1, "circular"),
        ("1 +", 4, "cannot be read"),
        ("(1 + 2", 1, "cannot be read"),
        ("2 ** 3", 4, "cannot be read"),
        ("1,5", 1, "cannot be written"),
        ("1 < seats < 9", 1, "cannot be written"),
        ("extras[1]", 1, "cannot be written"),
        ("1e5", 1, "cannot be used here"),
        ("5%", 2, "cannot be used here"),
        ("seats.real", 6, "cannot be used here"),
        ('__import__("os")', 1, "cannot be used here"),
        ('eval("1")', 1, "no function “eval”"),
        ("cel(1)", 1, "Did you mean “ceil”?"),
        ("min(1)", 1, "wrong number of arguments"),
        ("1 + towing", 5, "has to be a number, but it is a yes or no"),
        ("if(seats, 1, 2)", 4, "has to be a yes or no"),
        ('if(towing, 1, "a")', 15, "has to be a number"),
        ('fuel = "disel"', 8, "Did you mean “diesel”?"),
        ('"flood" in extras', 1, "not one of the choices"),
        ("given(1)", 7, "name of a question"),
        ("count(seats)", 7, "has to be a list"),
        ("table(rates)", 7, "in quotes"),
        ('table("rate")', 7, "Did you mean “rates”?"),
        ('table("rates", 3)', 16, "axis = value"),
        ('table("rates", seat = 3)', 16, "no axis “seat”"),
        ('table("rates", seats = fuel)', 24, "cannot be looked up by a choice"),
    ],
)
def test_a_wrong_formula_says_where_and_why(formula, position, words):
    [problem] = find_problems(having(formula))
    assert words in str(problem.message)
    assert (problem.place.code, problem.place.field, problem.position) == ("result", "amount", position)


def test_text_in_quotes_is_never_code():
    text = "'); import os; (§"
    assert outcome(f'"{text}"').lines[-1].figure == text


@pytest.mark.parametrize(
    ("formula", "risk", "expected"),
    [
        ("weight * 2", {}, ("invalid", "weight")),
        ("1 / (seats - 5)", {}, ("no_rate", "category")),
        ("round(1, 0)", {}, ("no_rate", "category")),
        ("weight * weight * weight", {"weight": 10**12}, ("invalid", "risk")),
        ('table("rates")', {"seats": 10}, ("no_rate", "seats")),
        ('table("rates")', {"fuel": "diesel"}, ("no_rate", "seats")),
    ],
)
def test_a_formula_that_cannot_be_worked_out_refuses_the_quote(formula, risk, expected):
    assert refusal(outcome(formula, **risk)) == expected
