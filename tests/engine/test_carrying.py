from decimal import Decimal

import pytest

from tests.engine.building import build, problems
from tests.policies.laws.recipes import CLASSES, COEFFICIENT, FORMULA, recipe

CLEAN = {"claims": []}


def claims(count, **facts):
    return {"claims": [facts] * count}


def test_a_coefficient_that_does_not_ask_to_round_once_rates_as_it_always_did():
    history = [{"state": {"carried": "0.60"}}, claims(3)]
    assert build(recipe(COEFFICIENT))(history=history).minimum == 1170
    assert build(recipe(COEFFICIENT).replace("round_once: yes", ""))(history=history).minimum == 1160
    assert build(recipe(COEFFICIENT))(history=[claims(5000)]).minimum == 3500


@pytest.mark.parametrize(
    ("name", "history", "words"),
    [
        (FORMULA, [claims(1, answers={"shard": True})], "Did you mean “shared”?"),
        (FORMULA, [claims(1, answers={"shared": "yes"})], "takes true or false"),
        (FORMULA, [claims(1, answers=[])], "a claim's answers are an object"),
        (FORMULA, [{"state": {"coeficient": "1"}}], "Did you mean “coefficient”?"),
        (FORMULA, [{"state": {"coefficient": "60"}}], "outside the limits"),
        (FORMULA, [{"state": {"coefficient": "1"}, "claims": [{}]}], "an entry of its own"),
        (FORMULA, [{"days": 400}], "from 0 to 366"),
        (FORMULA, [{"category": "cra"}], "not known here"),
        (CLASSES, [{"state": {"class": "B"}}], "is not a class of"),
        ("Points by the kind of claim", [claims(1)], "needs the amount of each claim"),
    ],
)
def test_a_history_that_is_mistyped_is_refused_and_never_read_as_its_default(name, history, words):
    refusal = build(recipe(name))(history=history)
    assert (refusal.reason, refusal.field) == ("invalid", "history") and words in str(refusal.message)


def test_a_formula_moves_named_classes_through_a_table():
    scheme = """class:
    kind: formula
    start_class: A
    formula: if(days < 270 and claims = 0, previous, table("next_class"))"""
    text = recipe(CLASSES).replace(
        "class: {kind: class_matrix, label: Class, table: next_class, start_class: A}", scheme
    )
    assert build(text)(history=[CLEAN, {"days": 100}, claims(2)]).minimum == 1500


def test_a_count_of_claims_can_leave_out_the_small_ones():
    quote = build("schemes: {big: {kind: claim_count, counts_when: amount > 500}}\nsteps: {basic: {base: 100 + big}}")
    assert quote(history=[{"claims": [{"amount": 500}, {"amount": Decimal("500.01")}]}]).minimum == 101


def test_a_step_adds_up_and_multiplies_over_a_repeated_group():
    factors = "factors: {loads: {kind: records}, tonnes: {kind: number, parent: loads}}"
    quote = build(factors, "steps: {basic: {base: 'sum(loads, tonnes) + 100 * product(loads, tonnes)'}}")
    assert quote(loads=[{"tonnes": 2}, {"tonnes": 3}]).minimum == 605


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (recipe(CLASSES).replace("start_class: A", "start_class: Z"), "schemes class start_class"),
        (recipe(CLASSES).replace("13 | 13 1  A", "13 | 14 1  A"), "schemes class table"),
        (recipe(CLASSES).replace("start_class: A", "start_class: A, moves: by_class"), "schemes class moved_on"),
        ("schemes: {a: {kind: formula, formula: b}, b: {kind: formula, formula: 1}}", "schemes a formula"),
        ("schemes: {a: {kind: claim_count}, b: {kind: formula, formula: previous(a)}}", "schemes b formula"),
        (
            "factors: {age: {kind: whole}}\nschemes: {a: {kind: claim_count, counts_when: age > 1}}",
            "schemes a counts_when",
        ),
        ("factors: {size: {kind: number, parent: claim}}", "factors size default"),
        ("factors: {licence: {kind: identity}}", "factors licence parent"),
        ("policy_rules: {r: {kind: driver_history}}", "policy_rules r kind"),
        ("policy_rules: {r: {kind: observation_window, figure: 12}}", "policy_rules r figure"),
        (recipe(FORMULA) + "policy_rules: {r: {kind: pooled_history}}", "schemes coefficient formula"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_scheme_that_cannot_work_is_reported_at_its_place(text, place):
    assert place in [" ".join(problem[:3]) for problem in problems(text)]
