"""Checks that a specification's rows fit together: unique codes, references that exist, readable headings."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from math import prod
from typing import Any, get_args

from .bands import parse_band
from .kinds import PERCENTAGES, WITH_BASIS, WITHOUT_AMOUNT, result_name
from .messages import Message, Place, Problem, Refused, gettext_noop, with_suggestion
from .scope import RESERVED_NAMES
from .spec import PARTS, Coverage, Damage, Factor, PolicyRule, Prescribed, Scheme, Spec, Step, Table
from .spec.questions import CLAIM
from .term import read_date

MOST_CELLS = 50_000
MOST_AXES = 6
MOST_ROWS = 1000
# Each category is compiled with its own copy of the rows that apply to it.
MOST_APPLIED_ROWS = 20_000
_NEEDED = {
    "warning": ["reading"],
    "rounding": ["rounding_unit"],
    "refusal": ["label"],
    "rate": ["amount", "applies_to"],
}
# A field of a cover, and the one without which it would do nothing.
_COVER_NEEDS = {
    "once_a_person": "person_limit",
    "deductible_basis": "deductible",
    "total_loss": "insured_value",
    **dict.fromkeys(("insured_value", "total_loss_only", "depreciation"), "total_loss"),
}
_RULES_WITH_FIGURE = (
    *("instalments", "broker_fee", "automatic_renewal", "shared_fault", "joint_declaration_cap", "bodily_share"),
    *("owner_notice", "use_notice", "accident_notice", "theft_notice", "joint_declaration_days"),
    *("accident_limit", "person_limit", "claim_lapse", "recourse_lapse", "judgment_lapse"),
    "observation_window",
)
# The register reads a history by these before it knows the answers.
_HISTORY_RULES = ("holder_history", "driver_history", "inherited_history", "observation_window")


def _problem(part: str, code: str, field: str, template: str, **values: object) -> Problem:
    return Problem(Place(part, code, field), Message(template, **values))


def _repeated(codes: Iterable[Any]) -> list[Any]:
    return [code for code, count in Counter(codes).items() if count > 1]


def _twice(part: str, code: str, field: str, name: str) -> Problem:
    return _problem(part, code, field, gettext_noop("“%(name)s” is used twice."), name=name)


def _references(part: str, code: str, field: str, names: Iterable[str], known: Sequence[str]) -> Iterator[Problem]:
    for name in names:
        if name and name not in known:
            message = Message(gettext_noop("The name “%(name)s” is not known here."), name=name)
            yield Problem(Place(part, code, field), with_suggestion(message, name, known))


def size_problems(spec: Spec) -> Iterator[Problem]:
    for part in PARTS:
        if len(getattr(spec, part)) > MOST_ROWS:
            yield _problem(part, "", "", gettext_noop("At most %(limit)s rows are allowed here."), limit=MOST_ROWS)
    rows = (*spec.factors, *spec.schemes, *spec.steps, *spec.covers, *spec.particulars, *spec.policy_rules)
    if sum(len(row.categories or spec.categories) for row in rows) > MOST_APPLIED_ROWS:
        template = gettext_noop(
            "Counted once for each of their categories, questions, steps and rules can be at most %(limit)s."
        )
        yield _problem("steps", "", "", template, limit=MOST_APPLIED_ROWS)
    for table in spec.tables:
        cells = max(len(table.cells), prod(len(axis.keys) for axis in table.axes))
        if len(table.axes) > MOST_AXES or cells > MOST_CELLS:
            template = gettext_noop("A table can have at most %(axes)s axes and %(cells)s cells.")
            yield _problem("tables", table.code, "axes", template, axes=MOST_AXES, cells=MOST_CELLS)


def structure_problems(spec: Spec) -> Iterator[Problem]:
    categories = [category.code for category in spec.categories]
    for part in PARTS:
        # Two categories may each have their own question under one code.
        for code in _repeated(row.code for row in getattr(spec, part) if part != "factors"):
            yield _twice(part, code, "code", code)
    for part in ("factors", "schemes", "steps", "covers", "particulars", "policy_rules", "clauses"):
        for row in getattr(spec, part):
            yield from _references(part, row.code, "categories", row.categories, categories)
    for category in categories:
        yield from _name_clashes(spec, category)
    for factor in spec.factors:
        yield from _factor_problems(factor, spec)
    for table in spec.tables:
        yield from _table_problems(table)
    for scheme in spec.schemes:
        yield from _scheme_problems(scheme, spec)
    for step in spec.steps:
        yield from _step_problems(step, spec)
    for coverage in spec.covers:
        yield from _cover_problems(coverage)
    for rule in spec.policy_rules:
        yield from _policy_rule_problems(rule, spec)


def _name_clashes(spec: Spec, category: str) -> Iterator[Problem]:
    """Within a category a name means one thing, though alternatives and the steps of one stack share theirs."""
    claims = [
        (row.code, part, row.code, "code", "")
        for part in ("factors", "schemes")
        for row in getattr(spec, part)
        if row.applies_to_category(category)
    ]
    for step in spec.steps:
        if step.applies_to_category(category) and step.kind not in ("refusal", "warning"):
            shared: str = step.kind if step.kind in ("value", "term") else ""
            claims.append((result_name(step), "steps", step.code, "sets" if shared and step.sets else "code", shared))
            if step.stack and step.kind in PERCENTAGES:
                claims.append((step.stack, "steps", step.code, "stack", "stack"))
    taken: dict[str, str] = {}
    for name, part, code, field, shared in claims:
        if name in RESERVED_NAMES:
            yield _problem(part, code, field, gettext_noop("“%(name)s” is reserved. Choose another name."), name=name)
        elif name in taken and not (shared and taken[name] == shared):
            yield _twice(part, code, field, name)
        taken.setdefault(name, shared)


def _factor_problems(factor: Factor, spec: Spec) -> Iterator[Problem]:
    if factor.kind in ("choice", "list") and not factor.choices:
        yield _problem("factors", factor.code, "choices", gettext_noop("Add at least one choice."))
    for code in _repeated(choice.code for choice in factor.choices):
        yield _twice("factors", factor.code, "choices", code)
    if factor.minimum is not None and factor.maximum is not None and factor.minimum > factor.maximum:
        yield _problem("factors", factor.code, "maximum", gettext_noop("The maximum is below the minimum."))
    groups = [other.code for other in spec.factors if other.kind == "records" and not other.parent]
    yield from _references("factors", factor.code, "parent", [factor.parent], [*groups, CLAIM])
    is_of_a_claim = factor.parent == CLAIM and CLAIM not in groups
    if is_of_a_claim and not (factor.kind == "yes_no" or (factor.kind != "list" and factor.default)):
        template = gettext_noop("A question about a claim is a yes or no, or a number or a choice with a default.")
        yield _problem("factors", factor.code, "default", template)
    if factor.kind == "identity" and (is_of_a_claim or not factor.parent or factor.default or factor.optional):
        template = gettext_noop("An identity number is asked of every entry of a repeated group, with no default.")
        yield _problem("factors", factor.code, "parent", template)
    if factor.parent and (factor.when or factor.kind == "records"):
        template = gettext_noop("A question inside a repeated group cannot have a condition or be a group itself.")
        yield _problem("factors", factor.code, "parent", template)


def _table_problems(table: Table) -> Iterator[Problem]:
    for name in _repeated(axis.name for axis in table.axes):
        yield _twice("tables", table.code, "axes", name)
    for axis in table.axes:
        for key in _repeated(key.key for key in axis.keys):
            yield _twice("tables", table.code, "axes", key)
        if not axis.keys:
            template = gettext_noop("The axis “%(name)s” has no headings.")
            yield _problem("tables", table.code, "axes", template, name=axis.name)
        for text in (text for key in axis.keys for text in (key.key, key.printed or key.key)):
            if axis.kind == "bands" and parse_band(text) is None:
                template = gettext_noop("“%(text)s” is not a band. Write it like 7, 3..6, <=2, >2 <=5 or >12.")
                yield _problem("tables", table.code, "axes", template, text=text)
    headings = [{key.key for key in axis.keys} for axis in table.axes]
    for cell in table.cells:
        if len(cell.key) != len(headings) or any(k not in keys for k, keys in zip(cell.key, headings, strict=False)):
            template = gettext_noop("The cell “%(name)s” lies outside the table's headings.")
            yield _problem("tables", table.code, "cells", template, name=" | ".join(cell.key))
    if table.unit != "class" and any(cell.class_name for cell in table.cells):
        yield _problem("tables", table.code, "unit", gettext_noop("Only a table of classes can hold names."))
    for cell_key in _repeated(cell.key for cell in table.cells):
        yield _twice("tables", table.code, "cells", " | ".join(cell_key))


def _scheme_problems(scheme: Scheme, spec: Spec) -> Iterator[Problem]:
    if scheme.moves or scheme.moved_on:
        yield from _moves_problems(scheme, spec)
    if scheme.kind == "class_matrix":
        matrices = [table.code for table in spec.tables if len(table.axes) == 2 and table.axes[1].kind == "bands"]
        if scheme.table not in matrices or (scheme.start is None and not scheme.start_class):
            template = gettext_noop("A matrix needs a starting class and a table with two axes: class, then claims.")
            yield _problem("schemes", scheme.code, "table", template)
    elif scheme.kind == "formula" and not scheme.formula.strip():
        yield _problem("schemes", scheme.code, "formula", gettext_noop("This kind of step needs this field."))
    elif scheme.kind == "carried_coefficient" and not (scheme.claim_factor and scheme.claim_free_factor):
        template = gettext_noop("A carried coefficient needs its factor for a claim and for a claim-free period.")
        yield _problem("schemes", scheme.code, "claim_factor", template)


def _moves_problems(scheme: Scheme, spec: Spec) -> Iterator[Problem]:
    if not any(table.code == scheme.moves and len(table.axes) == 1 for table in spec.tables):
        template = gettext_noop("Classes are moved by a table with one axis: the class in the version before.")
        yield _problem("schemes", scheme.code, "moves", template)
    try:
        read_date(scheme.moved_on, "moved_on")
    except Refused:
        template = gettext_noop("Give the day on which the classes are moved: usually this version's first day.")
        yield _problem("schemes", scheme.code, "moved_on", template)


def _step_problems(step: Step, spec: Spec) -> Iterator[Problem]:
    yield from _references("steps", step.code, "reading", [step.reading], [reading.code for reading in spec.readings])
    fields = [factor.code for factor in spec.factors] + ["category", "date", "until", "history"]
    yield from _references("steps", step.code, "field", [step.field], fields)
    for field in _NEEDED.get(step.kind, ["amount"]):
        if not getattr(step, field):
            yield _problem("steps", step.code, field, gettext_noop("This kind of step needs this field."))
    for field, kinds in (("applies_to", WITH_BASIS), ("stack", PERCENTAGES), ("sets", ("value", "term"))):
        if getattr(step, field) and step.kind not in kinds:
            yield _problem("steps", step.code, field, gettext_noop("This kind of step does not use this field."))
    if step.amount and step.kind in WITHOUT_AMOUNT:
        yield _problem("steps", step.code, "amount", gettext_noop("This kind of step does not use this field."))


def _cover_problems(coverage: Coverage) -> Iterator[Problem]:
    for field, needed in _COVER_NEEDS.items():
        if getattr(coverage, field) and not getattr(coverage, needed):
            yield _problem("covers", coverage.code, needed, gettext_noop("The cover's other figures need this one."))


def _policy_rule_problems(rule: PolicyRule, spec: Spec) -> Iterator[Problem]:
    numbers = [factor.code for factor in spec.factors if factor.kind in ("whole", "number")]
    terms = [result_name(step) for step in spec.steps if step.kind == "term"]
    yield from _references("policy_rules", rule.code, "figure_from", [rule.figure_from], numbers + terms)
    if rule.kind in _RULES_WITH_FIGURE and not (rule.figure or rule.figure_from):
        yield _problem("policy_rules", rule.code, "figure", gettext_noop("This kind of rule needs a figure."))
    if rule.kind in ("accident_limit", "person_limit") and rule.subject not in ("", *get_args(Damage)):
        yield _problem("policy_rules", rule.code, "subject", gettext_noop("A limit is on a kind of damage."))
    if rule.kind == "document" and rule.subject not in get_args(Prescribed):
        yield _problem("policy_rules", rule.code, "subject", gettext_noop("Choose the document that has this title."))
    if rule.kind in _HISTORY_RULES:
        yield from _history_rule_problems(rule, spec)


def _history_rule_problems(rule: PolicyRule, spec: Spec) -> Iterator[Problem]:
    for field in ("when", "figure_from"):
        if getattr(rule, field):
            yield _problem("policy_rules", rule.code, field, gettext_noop("This kind of rule does not use this field."))
    if rule.kind == "observation_window" and rule.figure and rule.figure not in range(1, 12):
        template = gettext_noop("Give a whole number of months, from 1 to 11.")
        yield _problem("policy_rules", rule.code, "figure", template)
    numbers = [factor for factor in spec.factors if factor.kind == "identity"]
    categories = [each.code for each in spec.categories if rule.applies_to_category(each.code)]
    if rule.kind == "driver_history" and not all(
        any(factor.applies_to_category(category) for factor in numbers) for category in categories
    ):
        template = gettext_noop("Add a repeated group of drivers, with a question for the identity number of each.")
        yield _problem("policy_rules", rule.code, "kind", template)
