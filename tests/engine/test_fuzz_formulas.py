"""Random formulas in random steps either compile or are reported, and what compiles rates or refuses.

TARIFARIO_FUZZ multiplies the number of examples.
"""

import json
import os
import random
from collections import Counter
from decimal import Decimal
from typing import get_args

from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.catalogue import Outcome
from tariffs.engine import BrokenTariff, compile_tariff, rate
from tariffs.engine.kinds import PERCENTAGES, WITH_BASIS, WITHOUT_AMOUNT
from tariffs.engine.spec import Step, StepKind
from tariffs.wording.answers import answer
from tariffs.wording.words import say

from .building import DAY, spec

TIMES = int(os.environ.get("TARIFARIO_FUZZ", "1"))
SPEC = spec("""
    regime: band
    factors:
      size: {kind: number, minimum: -9999999999999}
      spare: {kind: whole, optional: yes}
      fuel: {kind: choice, default: a, choices: {a: A, b: B}}
      flag: {kind: yes_no}
      extras: {kind: list, default: "a, b", choices: {a: A, b: B}}
      drivers: {kind: records, optional: yes}
      age: {kind: whole, parent: drivers}
    tables:
      rates:
        rows: [{name: size, bands: ["<=0", ">1"]}]
        columns: [{name: fuel, choices: [a, b]}]
        grid: |
          <=0 | 0 2.5
          >1  | 7 ?
    schemes: {ratio: {kind: loss_ratio}}
    readings: {unsure: {text: Unsure, warns: yes}}
    steps:
      maybe: {value: 3, when: flag}
      basic: {base: 100}
""")
REQUESTS = [
    {"risk": {"size": 0}},
    {"risk": {"size": "2.5", "flag": True, "spare": 3, "drivers": [{"age": 20}, {"age": 1}]}, "until": "2025-01-07"},
    {
        "risk": {"size": "9999999999999", "fuel": "b", "flag": True},
        "history": [{"premium": 3, "claims": [{"amount": 1}]}],
    },
    {"risk": {"size": "-0.00000000000000000001", "spare": 1}},
]
NUMBERS = ["0", "1", "3", "0.5", "9999999999999", "size", "spare", "premium", "basic", "maybe", "ratio", "days"]
NUMBERS += ['table("rates")', "count(extras)", "highest(drivers, age * premium)"]
TRUTHS = ["flag", "yes", "no", "annual", "given(spare)", 'fuel = "a"', 'bound = "maximum"', 'category in ("car")']
NUMBER_SHAPES = ["(N + N)", "(N - N)", "N * N", "N / N", "-N", "ceil(N)", "floor(N)", "abs(N)", "round(N, N)"]
NUMBER_SHAPES += ["min(N, N)", "max(N, N)", "if(T, N, N)", 'table("rates", size = N)', "highest(drivers, N)"]
TRUTH_SHAPES = ["N < N", "N = N", "N in (N, N)", "not T", "(T and T)", "(T or T)"]
PIECES = [*NUMBERS, *TRUTHS, *"()[],;+-*/<>=.§\\\"'\n\0", "**", "in", "not", "if", "table", "given", "highest", "count"]
PIECES += ["extras", "drivers", "age", "lambda", "for", "__class__", "answers", "record", "k1", "open", '"a"']


def formula(chance, shape, names, depth=3):
    def filled(letter):
        if letter not in "NT":
            return letter
        leaves, shapes = (NUMBERS + names, NUMBER_SHAPES) if letter == "N" else (TRUTHS, TRUTH_SHAPES)
        if depth and chance.random() < 0.5:
            return formula(chance, chance.choice(shapes), names, depth - 1)
        return chance.choice(leaves)

    return "".join(map(filled, shape))


def random_step(chance, number, names):
    kind = chance.choice(get_args(StepKind))
    fields = {"code": f"s{number}", "kind": kind, "label": {"en": "Step"}, "on_maximum": chance.random() < 0.2}
    fields["when"] = formula(chance, "T", names) if chance.random() < 0.5 else ""
    if kind not in WITHOUT_AMOUNT:
        fields["amount"] = formula(chance, "N", names)
    if kind == "rate" or (kind in WITH_BASIS and chance.random() < 0.3):
        fields["applies_to"] = formula(chance, "N", names)
    if kind == "rounding" or chance.random() < 0.2:
        fields["rounding_unit"] = chance.choice(["0.01", "5", "0.00000000000000000001"])
    if kind == "warning":
        fields["reading"] = "unsure"
    if kind in ("value", "term"):
        fields["sets"] = chance.choice(["", f"one_{kind}"])
    elif chance.random() < 0.1:
        fields["each"] = "extras"
    if kind in PERCENTAGES and chance.random() < 0.5:
        fields["stack"] = "pile"
    if kind not in ("refusal", "warning"):
        names.append(fields.get("sets") or fields.get("stack") or fields["code"])
    return Step(**fields)


def outcomes(steps, **changes):
    """What became of these steps: `reported`, or the status of each request."""
    try:
        tariff = compile_tariff(SPEC.model_copy(update={"steps": (*SPEC.steps, *steps), **changes}))
    except BrokenTariff as broken:
        assert all(say(problem.message) for problem in broken.problems)
        return ["reported"]
    assert tariff.categories["car"].program.run.__globals__["__builtins__"] == {}
    answers = [answer(Outcome(rate(tariff, {"category": "car", **request}, DAY))) for request in REQUESTS]
    explained = [rate(tariff, {"category": "car", **request}, DAY, explained=True) for request in REQUESTS]
    assert [answer(Outcome(each)) for each in explained] == answers
    for each in json.loads(json.dumps(answers)):
        if each["status"] == "ok":
            assert 0 <= Decimal(each["minimum"]) <= Decimal(each["maximum"])
            assert sum(Decimal(line["amount"]) for line in each["lines"]) == Decimal(each["minimum"])
            assert sum(Decimal(line["maximum_amount"]) for line in each["lines"] if "maximum_amount" in line) in (
                0,
                Decimal(each["maximum"]),
            )
            assert sum(Decimal(line["amount"]) for line in each["levy_lines"]) == Decimal(each["levies"])
    return [each["status"] for each in answers]


def test_well_typed_steps_rate_or_refuse(exact_sums):
    seen = Counter()
    for seed in range(400 * TIMES):
        chance, names = random.Random(seed), []
        steps = [random_step(chance, number, names) for number in range(chance.randint(1, 5))]
        seen.update(outcomes(steps, rounding_unit=chance.choice([None, Decimal("0.01")])))
    assert min(seen["ok"], seen["refused"]) > seen["reported"]


def test_jumbled_formulas_are_reported_or_work(exact_sums):
    seen = Counter()
    for seed in range(400 * TIMES):
        chance = random.Random(seed)
        pieces = formula(chance, "N", []).replace("(", " ( ").replace(")", " ) ").split(" ")
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(pieces))
            pieces[at : at + chance.randint(0, 1)] = [chance.choice(PIECES)] * chance.choice([1, 1, 1, 1, 200])
        seen.update(outcomes([Step(code="s", kind=chance.choice(["value", "base"]), amount=" ".join(pieces))]))
    assert seen["reported"] and seen["ok"]


@settings(max_examples=50 * TIMES)
@given(st.text(max_size=600))
def test_any_text_is_reported_or_works(text):
    assert set(outcomes([Step(code="s", kind="value", amount=text, when=text)])) <= {"reported", "ok", "refused"}
