"""Figures that do not reach as far as a reader would think: a limit that binds nothing, a table that stops short."""

import re
from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from common.language import pick, show_number

from ..engine import Place, Spec
from ..engine.bands import parse_band
from ..engine.covers import FIGURES
from ..engine.headings import labelled_tables
from ..engine.kinds import result_name
from ..engine.spec import Axis, Step
from ..wording.words import axis_label, quoted
from .findings import Finding, Kind, in_table


def reach_findings(spec: Spec) -> Iterator[Finding]:
    yield from _unbound_terms(spec)
    for table in labelled_tables(spec):
        for axis in (axis for axis in table.axes if axis.kind == "bands" and not axis.gaps_declared):
            top = max((band.high for key in axis.keys if (band := parse_band(key.key))), default=None)
            if top is not None and top.is_finite() and _can_exceed(axis, top, spec):
                text = _(
                    "%(axis)s: no band is open at the top, so a risk over %(top)s is refused. "
                    "Open the last band, or give the question a maximum."
                )
                text %= {"axis": axis_label(axis), "top": show_number(top)}
                yield in_table(Kind.CLOSED_TOP, table, text, field="axes", about=(axis.name,))


def _can_exceed(axis: Axis, top: Decimal, spec: Spec) -> bool:
    """Only an answer or a count of claims is known to be free. A refusal or a `min` may hold it down."""
    refusals = " ".join(step.when for step in spec.steps if step.kind == "refusal")
    amounts = " ".join(step.amount for step in spec.steps)
    if re.search(rf"\b{axis.name}\b", refusals) or re.search(rf"\b{axis.name}\s*=\s*min\b", amounts):
        return False
    counts = (scheme.code for scheme in spec.schemes if scheme.kind in ("claim_count", "claim_free_periods"))
    questions = (factor for factor in spec.factors if factor.code == axis.name)
    return axis.name in counts or any(each.maximum is None or each.maximum > top for each in questions)


def _unbound_terms(spec: Spec) -> Iterator[Finding]:
    bound = {category.code: _names_that_bind(spec, category.code) for category in spec.categories}
    for step in (step for step in spec.steps if step.kind == "term" and step.unit != "number"):
        loose = [
            pick(each.label, each.code)
            for each in spec.categories
            if step.applies_to_category(each.code) and result_name(step) not in bound[each.code]
        ]
        if loose:
            text = _("It is printed, and no cover or policy rule uses it, so it binds no claim of: %(categories)s.")
            yield Finding(Kind.UNBOUND, Place("steps", step.code), _name(step), text % {"categories": ", ".join(loose)})


def _names_that_bind(spec: Spec, category: str) -> set[str]:
    covers = (cover for cover in spec.covers if cover.applies_to_category(category))
    rules = (rule for rule in spec.policy_rules if rule.applies_to_category(category))
    formulas = " ".join(getattr(cover, name) for cover in covers for name in FIGURES)
    return {*re.findall(r"\w+", formulas.lower()), *(rule.figure_from for rule in rules)}


def _name(step: Step) -> str:
    return quoted(pick(step.label, step.code))
