"""Tables and rules that are sound on their own, but do not fit what uses them."""

import re
from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from common.language import pick, show_number

from ..engine import Message, Place, Problem, Spec
from ..engine.bands import parse_band
from ..engine.classes import named_classes
from ..engine.headings import labelled_tables
from ..engine.messages import gettext_noop
from ..engine.spec import Axis, PolicyRule, Scheme, Step, Table
from ..engine.tables import key_choices
from ..wording.words import axis_label
from .findings import Finding, Kind, in_table

_PLAIN_LOOKUP = re.compile(r'table\("(\w+)"\)(?: *\* *\w+)?')


def usage_findings(spec: Spec) -> Iterator[Finding]:
    tables = {table.code: table for table in labelled_tables(spec)}
    formulas = " ".join(f"{step.amount} {step.applies_to} {step.when}" for step in spec.steps)
    formulas += " ".join(scheme.formula for scheme in spec.schemes)
    used = {
        *re.findall(r"(?i)table\s*\(\s*\W(\w+)", formulas),
        *(code for scheme in spec.schemes for code in (scheme.table, scheme.moves)),
    }
    for table in tables.values():
        if table.code not in used:
            yield in_table(Kind.UNUSED, table, _("No step uses this table, so its figures change no quote."))
    for step in spec.steps:
        lookup = _PLAIN_LOOKUP.fullmatch(step.amount.strip())
        if lookup and lookup[1] in tables and not step.when and step.kind != "term":
            yield from _choices_without_heading(tables[lookup[1]], step, spec)
    for scheme in spec.schemes:
        if scheme.kind == "class_matrix" and scheme.table in tables and not named_classes(scheme, spec):
            yield from _classes_without_row(tables[scheme.table], scheme)


def _choices_without_heading(table: Table, step: Step, spec: Spec) -> Iterator[Finding]:
    """Only for a step that every quote takes: a condition or a refusal may keep a choice from its table."""
    refusals = " ".join(other.when for other in spec.steps if other.kind == "refusal")
    for axis in table.axes:
        if axis.kind == "choices" and not axis.gaps_declared and not re.search(rf"\b{axis.name}\b", refusals):
            headed = {code for key in axis.keys for code in key_choices(key.key)}
            absent = {code: label for code, label in _possible(axis, step, spec).items() if code not in headed}
            if absent:
                text = _("%(axis)s: there is no heading for %(choices)s, so those quotes are refused.")
                names = {"axis": axis_label(axis), "choices": ", ".join(absent.values())}
                yield in_table(Kind.UNCOVERED, table, text % names, field="axes", about=(axis.name, *absent))


def _possible(axis: Axis, step: Step, spec: Spec) -> dict[str, str]:
    categories = [category for category in spec.categories if step.applies_to_category(category.code)]
    if axis.name == "category":
        return {category.code: pick(category.label, category.code) for category in categories}
    schemes = (scheme for scheme in spec.schemes if scheme.code == axis.name)
    return {name: name for scheme in schemes for name in named_classes(scheme, spec)} | {
        choice.code: pick(choice.label, choice.code)
        for factor in spec.factors
        if factor.code == axis.name and any(factor.applies_to_category(category.code) for category in categories)
        for choice in factor.choices
    }


def _classes_without_row(table: Table, scheme: Scheme) -> Iterator[Finding]:
    bands = [band for axis in table.axes[:1] for key in axis.keys if (band := parse_band(key.key))]

    def is_stray(figure: Decimal | None) -> bool:
        return figure is not None and not any(figure in band for band in bands)

    text = _("The class %(name)s has no row of its own. A matrix's first axis is the class, and its second the claims.")
    strays = {cell.figure: (cell,) for cell in reversed(table.cells)} | {scheme.start: ()}
    for figure, cells in strays.items():
        if figure is not None and is_stray(figure):
            yield in_table(Kind.RULE, table, text % {"name": show_number(figure)}, *cells)


def increase_problem(rule: PolicyRule, spec: Spec) -> Problem | None:
    numbers = {factor.code for factor in spec.factors if factor.kind in ("whole", "number")}
    if rule.kind != "yearly_increase" or rule.figure_from in numbers:
        return None
    message = Message(gettext_noop("Choose the question whose answer grows by one each year."))
    return Problem(Place("policy_rules", rule.code, "figure_from"), message)
