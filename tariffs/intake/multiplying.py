"""Proposes what a table's amounts are multiplied by, and writes that into its step."""

from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from ..sheets.units import BY_CODE
from . import words
from .bands import NotBands, read_bands, unit_of
from .found import AMOUNTS, Dimension, FoundTable, Use
from .multiples import Each, each_in, noughts_in
from .questions import Questions, Scope
from .style import Style


def propose_noughts(table: FoundTable) -> None:
    texts = (*table.remarks.split(" · "), table.title, *table.context)
    table.noughts = next(filter(None, map(noughts_in, texts)), 0) if table.unit == "money" else 0


def each_of(table: FoundTable) -> Each | None:
    """What its own row, its column or its title says that every figure is for."""
    if table.purpose not in AMOUNTS:
        return None
    for dimension in table.dimensions:
        said = {each_in(heading) for heading in dimension.kept.values()}
        if len(said) == 1 and None not in said:
            return said.pop()
    texts = [table.subject, table.remarks]
    # A title such as “Premiums per vehicle and per seat” leaves it to the rows and columns.
    if not table.has_counted_sibling and not words.PER_VEHICLE.within(table.title):
        texts.append(table.title)
    return next(filter(None, map(each_in, texts)), None)


def bands_of(table: FoundTable, unit: str) -> Dimension | None:
    numbers = (each for each in table.dimensions if each.use == Use.NUMBER)
    return next((each for each in numbers if unit_of(each) == BY_CODE[unit]), None)


def last_edge(dimension: Dimension, table: FoundTable) -> Decimal | None:
    """Where its highest band ends. None if it is open."""
    try:
        top = max(reading.band.high for reading in read_bands(dimension, Style(table).mark).values())
    except NotBands:
        return None
    return top if top.is_finite() else None


def propose_counting(table: FoundTable, each: Each, basis: FoundTable | None) -> None:
    """`basis` is the table that it adds to. Figures that cannot be placed for sure are marked."""
    banded = basis or table
    bands = bands_of(banded, each.counted)
    above = last_edge(bands, banded) if each.above is None and bands else each.above
    table.counted = each.counted
    table.count_question = bands.name if bands else _(BY_CODE[each.counted].question)
    table.count_above = above or Decimal(0)
    table.counts_whole = each.whole
    if above is None or (each.adds_to_another and table.subject and each_in(table.subject) and not basis):
        table.unsure = set(range(len(table.figures)))


def multiplied(figure: str, found: FoundTable, scope: Scope, questions: Questions) -> tuple[str, list[str]]:
    """The step's amount, and the conditions that it needs."""
    if found.purpose not in AMOUNTS:
        return figure, []
    amount = f"{figure} * {10**found.noughts}" if found.noughts else figure
    if not found.counted:
        return amount, []
    unit = BY_CODE[found.counted]
    kind = "whole" if unit.is_whole else "number"
    name = questions.amount(found.count_question or _(unit.question), scope, found.source, kind=kind, unit=unit.symbol)
    above = f"{found.count_above:f}"
    count = f"({name} - {above})" if found.count_above else name
    if found.counts_whole:
        count = f"ceil({count.strip('()')})"
    return f"{amount} * {count}", [f"{name} > {above}"] if found.count_above else []


def held_edge(dimension: Dimension, found: FoundTable, others: Iterable[FoundTable]) -> Decimal | None:
    """Where “each tonne over 12” follows “up to 12 t”, a heavier lorry pays that last band and the rest on top."""
    for other in others:
        goes_on = other.counted and other.count_above and other.count_question == dimension.name
        is_same_risk = found.category_labels and other.category_labels == found.category_labels
        if goes_on and is_same_risk and last_edge(dimension, found) == other.count_above:
            return other.count_above
    return None
