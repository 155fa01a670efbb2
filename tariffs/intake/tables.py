"""A found table's figures as the cells of a rate table, with what the misprint checks need to know of them."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise, permutations

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext

from ..checks.lines import lines_along
from ..checks.relation import relation_findings
from ..engine import Spec
from ..engine.bands import parse_band
from ..engine.spec import Axis, Cell, Table, Texts
from ..engine.spec.tables import Share
from . import words
from .figures import LONGEST_FIGURE
from .found import FoundTable, Place
from .style import Style, Verdict

_MONTHS = 12


def cells_of(found: FoundTable, keys: list[dict[int, str]]) -> tuple[Cell, ...]:
    """`keys` has, for each dimension, the key of each heading that the table takes."""
    style = Style(found)
    return tuple(
        _cell(keys, place, style.verdict(n), found.figures[n])
        for n, place in enumerate(found.places)
        if all(at in each for each, at in zip(keys, place, strict=True))
    )


def _key(keys: list[dict[int, str]], place: Place) -> tuple[str, ...]:
    return tuple(each[at] for each, at in zip(keys, place, strict=True))


def _cell(keys: list[dict[int, str]], place: Place, verdict: Verdict, text: str) -> Cell:
    key = _key(keys, place)
    if verdict.share:
        percent, other = verdict.share
        return Cell(key=key, share=Share(percent=percent, of=_key(keys, other)))
    if not verdict.reason:
        return Cell(key=key, figure=verdict.figure, status=verdict.status)
    # A doubtful figure is the printed one, and `printed` is for where the two differ.
    printed = text[:LONGEST_FIGURE] if verdict.figure is None else ""
    return Cell(
        key=key, figure=verdict.figure, status=verdict.status, printed=printed, note=_note(verdict.reason, text)
    )


def _note(reason: str, text: str) -> Texts:
    note = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            note[code] = gettext(reason) % {"text": text}
    return note


def is_held(found: FoundTable, draft: Spec) -> bool:
    """Whether the draft has a table of this name with these figures, as when a decree is read twice."""
    style = Style(found)
    figures = [style.verdict(number).figure for number, _place in found.kept_figures()]
    namesakes = [table for table in draft.tables if any(text.startswith(found.title) for text in table.label.values())]
    held = [[cell.figure for cell in table.cells] for table in namesakes]
    # A scale in days and months is two tables.
    return figures in held or any(first + second == figures for first, second in pairwise(held))


def ready_for_checks(table: Table) -> Table:
    """Declares the patterns that most of its figures follow, so that the checks find those that break them."""
    axes = tuple(axis.model_copy(update={"rising": _rises(table, n)}) for n, axis in enumerate(table.axes))
    table = table.model_copy(update={"axes": axes})
    for number, axis in enumerate(table.axes):
        lines = sum(len(line) == len(axis.keys) for line in lines_along(table, number))
        for relation, roundings in _relations(axis):
            related = table.model_copy(update={"relation": relation, "tolerance": roundings * _last_digit(table)})
            if len(list(relation_findings(related))) < lines / 2:
                return related
    return table


def _last_digit(table: Table) -> Decimal:
    exponents = [int(cell.figure.as_tuple().exponent) for cell in table.cells if cell.figure is not None]
    return Decimal(1).scaleb(min(exponents, default=0))


def _rises(table: Table, number: int) -> bool:
    axis = table.axes[number]
    lows = [band.low for key in axis.keys if (band := parse_band(key.key))]
    if axis.kind != "bands" or lows != sorted(lows) or table.unit == "class":
        return False
    steps = [after.figure - before.figure for line in lines_along(table, number) for before, after in pairwise(line)]
    return sum(step > 0 for step in steps) >= max(2 * sum(step < 0 for step in steps), 1)


def _relations(axis: Axis) -> Iterator[tuple[str, int]]:
    """Each with how many roundings it adds up."""
    labels = {key.key: " ".join(key.label.values()) for key in axis.keys}
    if axis.kind != "choices" or len(labels) > 6 or not all(key[0].isalpha() for key in labels):
        return
    for year, month in permutations(labels, 2):
        if words.ANNUAL.within(labels[year]) and words.MONTHLY.within(labels[month]):
            yield f"{year} = {_MONTHS} * {month}", _MONTHS
    *parts, last = labels
    if len(parts) > 1 and words.TOTAL.within(labels[last]):
        yield f"{last} = {' + '.join(parts)}", 1
