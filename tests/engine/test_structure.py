import pytest

from tariffs.engine import BrokenTariff, compile_tariff
from tariffs.engine.examples import example_problems

from .building import DAY, problems, spec


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("steps: [{code: a, base: 1}, {code: a, base: 2}]", "steps a code", "used twice"),
        ("factors: {a: {kind: whole}}\nsteps: {a: {base: 1}}", "steps a code", "used twice"),
        ("factors: {premium: {kind: whole}}", "factors premium code", "reserved"),
        ("steps: {a: {base: 1, categories: [cars]}}", "steps a categories", "Did you mean “car”?"),
        ("steps: {a: {base: b}, b: {base: a}}", "steps a amount", "circular"),
        ("steps: {a: {base: ''}}", "steps a amount", "needs this field"),
        ("steps: {a: {rate: 1}}", "steps a applies_to", "needs this field"),
        ("steps: {a: {base: 1, stack: s}}", "steps a stack", "does not use"),
        ("steps: {a: {base: 1, reading: r}}", "steps a reading", "not known"),
        ("steps: {a: {base: 1, each: days}}", "steps a each", "only over a list"),
        ("steps: {a: {base: 1, when: 1}}", "steps a when", "yes or no"),
        ("steps: {a: {value: 1, sets: x}, b: {value: yes, sets: x}}", "steps b amount", "has to be a number"),
        ("steps: {a: {refusal: invalid, label: No, field: x}}", "steps a field", "not known"),
        ("factors: {a: {kind: choice}}", "factors a choices", "at least one"),
        ("factors: {a: {kind: whole, minimum: 2, maximum: 1}}", "factors a maximum", "below the minimum"),
        ("factors: {a: {kind: whole, default: 1.5}}", "factors a default", "whole number"),
        ("factors: {a: {kind: whole, when: b}, b: {kind: yes_no}}", "factors a when", "circular"),
        ("factors: {a: {kind: whole, when: premium > 1}}", "factors a when", "not known"),
        ("factors: {a: {kind: whole, parent: b}}", "factors a parent", "not known"),
        ("factors: {g: {kind: records}, a: {kind: whole, parent: g, when: yes}}", "factors a parent", "cannot have"),
        ("tables: {t: {rows: [{name: a, bands: [3-6]}], grid: 3-6 | 1}}", "tables t axes", "not a band"),
        ("tables: {t: {rows: [{name: a, bands: []}]}}", "tables t axes", "no headings"),
        ("tables: {t: {rows: [{name: a, bands: [1]}], grid: 2 | 1}}", "tables t cells", "outside"),
        ("schemes: {s: {kind: class_matrix, start: 1}}", "schemes s table", "two axes"),
        ("schemes: {s: {kind: carried_coefficient}}", "schemes s claim_factor", "needs its factor"),
        ("policy_rules: {r: {kind: broker_fee}}", "policy_rules r figure", "needs a figure"),
        ("policy_rules: {r: {kind: refund, when: x}}", "policy_rules r when", "not known"),
    ],
)
def test_a_problem_is_reported_once_at_its_place(text, place, words):
    [(*found, message)] = problems("\n" + text)
    assert found == place.split()
    assert words in message


def test_every_problem_is_reported_and_none_twice_for_a_shared_row():
    text = "\ncategories: {car: Car, van: Van}\nsteps: {a: {base: x}, b: {base: y}}"
    with pytest.raises(BrokenTariff) as raised:
        compile_tariff(spec(text))
    assert [problem.place.code for problem in raised.value.problems] == ["a", "b"]


def test_a_worked_example_fails_when_the_tariff_disagrees():
    tariff = compile_tariff(
        spec("""
        steps: {basic: {base: 10}}
        examples:
          right: {request: '{"category": "car"}', minimum: 10.00}
          refused: {request: '{"category": "bus"}', reason: invalid}
          wrong: {request: '{"category": "car"}', minimum: 10, levies: 1}
          silent: {request: '{"category": "car"}'}
          rated: {request: '{"category": "car"}', reason: no_rate}
          broken: {request: '{"category": "bus"}', minimum: 10}
        """)
    )
    assert [problem.place.code for problem in example_problems(tariff, DAY)] == ["wrong", "silent", "rated", "broken"]
