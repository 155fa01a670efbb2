"""Each limit of the engine: the most is accepted, and one more is refused."""

import pytest

from tariffs.engine import Spec, find_problems
from tariffs.engine.history import MOST_CLAIMS, MOST_PERIODS
from tariffs.engine.jsontext import LONGEST_REQUEST, read_json
from tariffs.engine.messages import Refused
from tariffs.engine.questions import MOST_RECORDS
from tariffs.engine.structure import MOST_APPLIED_ROWS, MOST_AXES, MOST_CELLS, MOST_ROWS
from tariffs.engine.syntax import DEEPEST_NESTING, LONGEST_FORMULA

from .building import build
from .shipped import premium, refusal, years

FLAT = "\nsteps: {basic: {base: 1}}"


def said(**parts):
    spec = Spec.model_validate({"regime": "fixed", "currency": "XTS", "categories": [{"code": "car"}], **parts})
    return " ".join(str(problem.message) for problem in find_problems(spec))


def said_of(formula):
    return said(steps=[{"code": "a", "kind": "base", "amount": formula}])


def test_formula_length():
    assert not said_of("1".ljust(LONGEST_FORMULA))
    assert "at most 500 characters" in said_of("1".ljust(LONGEST_FORMULA + 1))


def test_formula_nesting():
    # The number and its place in the tree take two levels.
    assert not said_of("-" * (DEEPEST_NESTING - 2) + "1")
    assert "nested too deeply" in said_of("-" * (DEEPEST_NESTING - 1) + "1")
    assert "cannot be read" in said_of("(" * 249 + "1" + ")" * 249)


def test_request_length_and_nesting():
    assert read_json("{}".ljust(LONGEST_REQUEST)) == {}
    for text, words in (("{}".ljust(LONGEST_REQUEST + 1), "at most"), ("[" * 100_000, "nested too deeply")):
        with pytest.raises(Refused) as raised:
            read_json(text)
        assert words in str(raised.value.refusal.message)


def test_periods():
    assert premium(build(FLAT)(history=[{}] * MOST_PERIODS)) == 1
    assert refusal(build(FLAT)(history=[{}] * (MOST_PERIODS + 1))) == ("invalid", "history")


def test_claims():
    assert premium(build(FLAT)(history=years(MOST_CLAIMS))) == 1
    assert refusal(build(FLAT)(history=years(MOST_CLAIMS + 1))) == ("invalid", "history")


def test_records():
    quote = build(FLAT, "factors: {drivers: {kind: records, maximum: 99}}")
    assert premium(quote(drivers=[{}] * MOST_RECORDS)) == 1
    assert refusal(quote(drivers=[{}] * (MOST_RECORDS + 1))) == ("invalid", "drivers")


@pytest.mark.parametrize("steps", ["{a: {base: size * 100000}}", "{a: {base: 1}, b: {fee: size * 100000}}"])
def test_amounts(steps):
    quote = build(f"\nfactors: {{size: {{kind: number}}}}\nsteps: {steps}")
    assert premium(quote(size=10**12 - 1)) > 0
    assert refusal(quote(size=10**12)) == ("invalid", "risk")


def test_a_coefficient_with_no_ceiling_cannot_grow_without_end():
    quote = build(FLAT, "schemes: {s: {kind: carried_coefficient, claim_factor: 2, claim_free_factor: 1}}")
    assert refusal(quote(history=years(MOST_CLAIMS))) == ("invalid", "risk")


def table(*sizes):
    axes = [
        {"name": f"a{number}", "kind": "bands", "keys": [{"key": str(key)} for key in range(size)]}
        for number, size in enumerate(sizes)
    ]
    return [{"code": "t", "axes": axes}]


def test_cells_and_axes():
    assert not said(tables=table(250, MOST_CELLS // 250)) + said(tables=table(*[1] * MOST_AXES))
    assert "50000 cells" in said(tables=table(250, MOST_CELLS // 250 + 1))
    assert "6 axes" in said(tables=table(*[1] * (MOST_AXES + 1)))


def steps(count):
    return [{"code": f"s{number}", "kind": "base", "amount": "1"} for number in range(count)]


def test_rows():
    assert not said(steps=steps(MOST_ROWS))
    assert "At most 1000 rows" in said(steps=steps(MOST_ROWS + 1))


def test_rows_counted_for_each_category():
    categories = [{"code": f"c{number}"} for number in range(MOST_APPLIED_ROWS // MOST_ROWS + 1)]
    assert "at most 20000" in said(steps=steps(MOST_ROWS), categories=categories)
