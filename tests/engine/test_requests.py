"""Reading a request: its keys, its term, its answers and its history."""

from datetime import date
from decimal import Decimal as D

import pytest

from tariffs.engine import compile_tariff, rate
from tariffs.engine.jsontext import read_json, storable
from tariffs.engine.messages import Refused
from tariffs.engine.term import read_term

from .building import DAY, build, spec
from .shipped import premium, refusal, years

QUESTIONS = """
    factors:
      use: {kind: choice, default: own, choices: {own: Own, taxi: Taxi}}
      seats: {kind: whole, maximum: 9, when: use = "taxi"}
      meter: {kind: yes_no, when: use = "taxi"}
      age: {kind: number, minimum: 0, maximum: 50, optional: yes}
      extras: {kind: list, optional: yes, choices: {glass: Glass, theft: Theft}}
    steps: {basic: {base: 10}}
"""


@pytest.mark.parametrize(
    ("start", "until", "days", "months", "annual"),
    [
        ("2025-01-15", None, 365, 12, True),
        ("2024-01-15", "2025-01-14", 366, 12, True),
        ("2024-02-29", "2025-02-27", 365, 12, True),
        ("2024-02-29", "2025-02-28", 366, 12, True),
        ("2024-02-29", None, 366, 12, True),
        ("2024-02-29", "2025-02-26", 364, 12, False),
        ("2025-01-15", "2026-01-13", 364, 12, False),
        ("2025-01-15", "2025-01-15", 1, 1, False),
        ("2025-01-15", "2025-02-14", 31, 1, False),
        ("2025-01-15", "2025-02-15", 32, 2, False),
        ("2025-01-31", "2025-02-27", 28, 1, False),
        ("2025-01-31", "2025-02-28", 29, 2, False),
        ("2025-11-30", "2026-02-27", 90, 3, False),
    ],
)
def test_a_term_counts_days_and_months_begun(start, until, days, months, annual):
    term = read_term(date.fromisoformat(start), until)
    assert (term.days, term.months, term.annual) == (days, months, annual)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"until": "2024-12-31"}, "until"),
        ({"until": "2026-01-01"}, "until"),
        *(
            ({"date": day}, "date")
            for day in ("2025-02-30", "20250101", "2025-W01-1", "1799-12-31", "9999-12-31", 2025)
        ),
        ({"category": "bus"}, "category"),
        ({"category": ["car"]}, "category"),
        ({"also": ["car"]}, "also"),
        ({"risk": []}, "risk"),
        ({"risks": {}}, "risks"),
        ({"risk": {"colour": "red"}}, "colour"),
        ({"risk": {"use": "taxi"}}, "seats"),
        ({"risk": {"use": ["taxi"]}}, "use"),
        *(({"risk": {"seats": seats}}, "seats") for seats in (0, 10, "2.5", True, 2.0, "two")),
        *(({"risk": {"age": age}}, "age") for age in ("-0.1", "50.1", False)),
        *(({"risk": {"meter": meter}}, "meter") for meter in (1, "yes")),
        *(({"risk": {"extras": extras}}, "extras") for extras in ([], "glass", ["fire"], [[]])),
        *(
            ({"history": history}, "history")
            for history in ({}, [1], [{"year": 1}], [{"premium": -1}], [{"claims": 0}])
        ),
        *(
            ({"history": [{"claims": [claim]}]}, "history")
            for claim in (1, {"paid": "no"}, {"cause": "hail"}, {"cause": []}, {"amount": "x"}, {"when": 1})
        ),
    ],
)
def test_a_wrong_request_is_invalid_and_names_its_field(change, field):
    assert refusal(rate(compile_tariff(spec(QUESTIONS)), {"category": "car", **change}, DAY)) == ("invalid", field)


def test_an_answer_that_is_not_needed_counts_as_its_default():
    quote = build(QUESTIONS)
    assert quote(seats=4, meter=True, age=None).answers == {"use": "own", "meter": False}
    assert quote(use="taxi", seats="4.0", age=0).answers == {"use": "taxi", "seats": 4, "meter": False, "age": 0}


def test_a_misspelt_name_gets_a_suggestion():
    assert "Did you mean “seats”?" in str(build(QUESTIONS)(seets=4).message)


def measured(scheme, history):
    return build(f"\nschemes: {{n: {{{scheme}}}}}\nsteps: {{basic: {{base: n}}}}")(history=history)


MIXED = [{"claims": [{}]}, {"claims": [{}, {"paid": False}, {"cause": "theft"}, {"cause": "theft"}]}]


@pytest.mark.parametrize(
    ("scheme", "history", "expected"),
    [
        ("kind: claim_count", MIXED, 4),
        ("kind: claim_count, periods: 2", MIXED, 5),
        ("kind: claim_count, paid_only: yes", MIXED, 3),
        ("kind: claim_count, causes: [at_fault]", MIXED, 2),
        ("kind: claim_count", [], 0),
        ("kind: claim_free_periods", years(0, 0, 0, 1, 0, 0), 2),
        ("kind: claim_free_periods, causes: [fraud]", MIXED, 2),
        ("kind: loss_ratio, rounding_unit: 0.01", [{"premium": 300, "claims": [{"amount": 200}]}], D("66.67")),
    ],
)
def test_a_scheme_turns_the_history_into_a_number(scheme, history, expected):
    assert premium(measured(scheme, history)) == expected


@pytest.mark.parametrize("period", [{}, {"premium": 0}, {"premium": 10, "claims": [{}]}])
def test_a_loss_ratio_needs_premiums_and_amounts(period):
    assert refusal(measured("kind: loss_ratio", [period])) == ("invalid", "history")


def test_json_numbers_never_pass_through_a_float():
    read = read_json('{"a": [0.1000000000000000001, 3]}')
    assert storable(read) == {"a": ["0.1000000000000000001", "3"]}


def test_a_repeated_json_key_is_refused():
    with pytest.raises(Refused) as raised:
        read_json('{"seats": 1, "seats": 2}')
    assert raised.value.refusal.field == "seats"
