"""Every risk falls in exactly one cell, and that cell holds a figure or says that the decree gives none."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice, product

from django.utils.translation import gettext as _

from common.language import show_number

from ..engine import Message, Spec
from ..engine.bands import Band, parse_band
from ..engine.choices import with_choices
from ..engine.messages import gettext_noop
from ..engine.shares import share_faults
from ..engine.spec import Axis, Cell, Table
from ..engine.tables import key_choices
from ..entries import entry_of
from ..wording.words import axis_label, band_words, say
from .findings import Finding, Kind, in_table

MOST_EMPTY_CELLS_NAMED = 10
_COUNTS = ("days", "months", "periods")
_SCHEME_STEPS = {"claim_count": Decimal(1), "claim_free_periods": Decimal(1), "loss_ratio": Decimal("0.01")}


def coverage_findings(table: Table, spec: Spec) -> Iterator[Finding]:
    for axis in table.axes:
        yield from (_band_findings if axis.kind == "bands" else _choice_findings)(table, axis, spec)
    yield from _empty_cells(table)
    yield from (in_table(Kind.RULE, table, say(message), cell) for cell, message in share_faults(table))


def _bands(axis: Axis) -> list[tuple[Band, str]]:
    bands = [(band, key.key) for key in axis.keys if (band := parse_band(key.key))]
    return sorted(bands, key=lambda pair: (pair[0].low, not pair[0].includes_low))


def _smallest_step(axis: Axis, spec: Spec) -> Decimal | None:
    """None where the value can be any number."""
    if axis.resolution:
        return axis.resolution
    if kinds := {factor.kind for factor in spec.factors if factor.code == axis.name}:
        return Decimal(1) if kinds == {"whole"} else None
    for scheme in spec.schemes:
        if scheme.code == axis.name and scheme.kind in _SCHEME_STEPS:
            return _SCHEME_STEPS[scheme.kind]
    # A worked-out value that some table lists one by one is a group, a zone or a class.
    namesakes = [other for table in spec.tables for other in table.axes if other.name == axis.name]
    numbered = any(key.key.isdecimal() for other in namesakes for key in other.keys)
    return Decimal(1) if numbered or axis.name in _COUNTS else None


def _leaves_gap(lower: Band, upper: Band, step: Decimal | None) -> bool:
    if step is None:
        return lower.high < upper.low or not (lower.includes_high or upper.includes_low)
    candidates = (step * (lower.high // step + offset) for offset in (-1, 0, 1))
    following = next(value for value in candidates if value >= lower.high and value not in lower)
    return following <= upper.low and following not in upper


def _band_findings(table: Table, axis: Axis, spec: Spec) -> Iterator[Finding]:
    bands = _bands(axis)
    step = _smallest_step(axis, spec)
    if not bands:
        return
    furthest, furthest_key = bands[0]
    for band, key in bands[1:]:
        names = {"axis": axis_label(axis), "first": band_words(furthest_key), "second": band_words(key)}
        if band.overlaps(furthest):
            text = _("%(axis)s: the bands “%(first)s” and “%(second)s” overlap.")
            yield in_table(Kind.OVERLAP, table, text % names, field="axes")
        elif not axis.gaps_declared and _leaves_gap(furthest, band, step):
            text = _(
                "%(axis)s: no band covers what lies between “%(first)s” and “%(second)s”. "
                "Mend the bands, or declare that the decree leaves gaps."
            )
            yield in_table(Kind.GAP, table, text % names, field="axes")
        if (band.high, band.includes_high) > (furthest.high, furthest.includes_high):
            furthest = band
            furthest_key = key


def _choice_findings(table: Table, axis: Axis, spec: Spec) -> Iterator[Finding]:
    counts = Counter(code for key in axis.keys for code in key_choices(key.key))
    known = choice_codes(axis.name, spec)
    formulas = " ".join([table.relation, *(step.amount + step.applies_to + step.when for step in spec.steps)])
    for code, count in counts.items():
        if count > 1:
            text = _("%(axis)s: the choice “%(name)s” is under more than one heading.")
            yield in_table(Kind.OVERLAP, table, text % {"axis": axis_label(axis), "name": code}, field="axes")
        if known and code not in known and f'"{code}"' not in formulas and code not in table.relation:
            message = Message(gettext_noop("“%(name)s” is not one of the choices."), name=code)
            text = f"{axis_label(axis)}: {say(with_choices(message, code, known))}"
            yield in_table(Kind.RULE, table, text, field="axes")


def choice_codes(name: str, spec: Spec) -> list[str]:
    """What the category, or the questions with this code, can be."""
    if name == "category":
        return [category.code for category in spec.categories]
    codes = []
    for factor in spec.factors:
        if factor.code == name:
            codes += ["no", "yes"] if factor.kind == "yes_no" else [choice.code for choice in factor.choices]
    return list(dict.fromkeys(codes))


def _empty_cells(table: Table) -> Iterator[Finding]:
    filled = {cell.key for cell in table.cells if entry_of(cell) is not None}
    empty = (key for key in product(*([key.key for key in axis.keys] for axis in table.axes)) if key not in filled)
    text = _("The cell is empty. Type its figure, or ? if the decree gives none.")
    for key in islice(empty, MOST_EMPTY_CELLS_NAMED):
        yield in_table(Kind.EMPTY, table, text, Cell(key=key))
    if others := [Cell(key=key) for key in empty]:
        text = _("Further empty cells, from this one on: %(count)s.") % {"count": show_number(len(others))}
        yield in_table(Kind.EMPTY, table, text, others[0])
