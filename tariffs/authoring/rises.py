"""Tells a rise of whole tables as one line, so that a reviewer sees the cells that do not follow it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import median_low

from ..engine.arithmetic import EXACT, HUNDRED, ONE, tidy
from ..engine.shares import by_key, rests_on
from .diff import CellChange, TableChange, percent_change

FEWEST_FOLDED = 4
_ROUNDING_UNITS = [Decimal(unit) for unit in ("1000", "500", "100", "50", "10", "5")]
# However coarse a table's rounding is, it explains no more than this share of a figure.
_MOST_ROUNDED = Decimal("0.01")


@dataclass(frozen=True)
class Rise:
    percent: Decimal
    tables: list[TableChange]

    @property
    def cell_count(self) -> int:
        return sum(len(table.cells) for table in self.tables)


@dataclass(frozen=True)
class Folded:
    """`others` are all the cells outside the rise, among them those of a raised table that stayed as they were."""

    rise: Rise | None
    others: list[TableChange]


def fold_rise(tables: Sequence[TableChange]) -> Folded:
    percents = [percent for table in tables for cell in table.cells if (percent := _percent(cell))]
    if len(percents) < FEWEST_FOLDED:
        return Folded(None, list(tables))
    guesses = filter(None, (tidy(round(median_low(percents), places)) for places in (0, 1, 2)))
    rise = max((_rise_of(tables, guess) for guess in guesses), key=lambda each: each.cell_count)
    if rise.cell_count < FEWEST_FOLDED:
        return Folded(None, list(tables))
    risen = {table.cells[0].table.code: {cell.after.key for cell in table.cells} for table in rise.tables}
    others = (_outside(table, risen.get(table.cells[0].table.code)) for table in tables)
    return Folded(rise, [table for table in others if table.cells])


def _percent(cell: CellChange) -> Decimal | None:
    old = cell.before.figure
    new = cell.after.figure
    return percent_change(old, new) if old and new else None


def _rise_of(tables: Sequence[TableChange], percent: Decimal) -> Rise:
    """A table is in it if at least half of its figures are."""
    risen = []
    for table in tables:
        figures = [cell.figure for cell in table.cells[0].table.cells if cell.figure and not cell.share]
        unit = next((unit for unit in _ROUNDING_UNITS if not any(EXACT.remainder(each, unit) for each in figures)), ONE)
        last_digit = min((ONE.scaleb(each.normalize().as_tuple().exponent) for each in figures), default=ONE)  # type: ignore[arg-type]
        cells = [cell for cell in table.cells if _follows(cell, percent, unit, min(last_digit, ONE))]
        if cells and 2 * len(cells) >= len(figures):
            risen.append(TableChange(table.label, _with_their_shares(cells, table)))
    return Rise(percent, risen)


def _with_their_shares(risen: list[CellChange], table: TableChange) -> list[CellChange]:
    """Those cells, and the unchanged percentages of them, which rise with them."""
    keys = {cell.after.key for cell in risen}
    cells = by_key(table.cells[0].table)
    for cell in table.cells:
        same_share = cell.after.share and cell.after.share == cell.before.share
        if same_share and cell.after.status == cell.before.status and rests_on(cell.after, cells)[-1].key in keys:
            keys.add(cell.after.key)
    return [cell for cell in table.cells if cell.after.key in keys]


def _follows(cell: CellChange, percent: Decimal, unit: Decimal, last_digit: Decimal) -> bool:
    old = cell.before.figure
    new = cell.after.figure
    if cell.before.share or cell.after.share:
        return False
    if not (old and new and old != new) or cell.after.status not in ("ok", cell.before.status):
        return False
    off = abs(new - EXACT.divide(EXACT.multiply(old, HUNDRED + percent), HUNDRED))
    return off < (unit if unit > ONE else last_digit) and off <= abs(new) * _MOST_ROUNDED


def _outside(table: TableChange, risen: set[tuple[str, ...]] | None) -> TableChange:
    if risen is None:
        return table
    whole = table.cells[0].table
    changed = {cell.after.key for cell in table.cells}
    left_behind = [CellChange(whole, cell, cell) for cell in whole.cells if cell.figure and cell.key not in changed]
    return TableChange(table.label, [*(cell for cell in table.cells if cell.after.key not in risen), *left_behind])
