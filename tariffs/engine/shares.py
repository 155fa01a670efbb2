"""Cells that are a percentage of another cell. Only the percentage is stored, so they cannot fall behind."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from .arithmetic import DECIMAL_PLACES, EXACT, HUNDREDTH, INTEGER_DIGITS, to_number
from .messages import Message, gettext_noop
from .spec import Cell, Table
from .spec.tables import WITHOUT_FIGURE
from .tables import CellName

MOST_LINKS = 10
Cells = Mapping[tuple[str, ...], Cell]


def by_key(table: Table) -> dict[tuple[str, ...], Cell]:
    return {cell.key: cell for cell in table.cells}


def rests_on(cell: Cell, cells: Cells) -> list[Cell]:
    """The cells behind this one, nearest first. A circle gives more than `MOST_LINKS`."""
    chain: list[Cell] = []
    while cell.share and len(chain) <= MOST_LINKS:
        cell = cells.get(cell.share.of) or Cell(key=cell.share.of)
        chain.append(cell)
    return chain


def marked_behind(cell: Cell, cells: Cells) -> list[Cell]:
    return [base for base in rests_on(cell, cells) if base.status in ("corrected", "doubtful")]


def worked_out(table: Table) -> Table:
    """The table as it is read, with a figure for each percentage. It is not for storing."""
    if not any(cell.share for cell in table.cells):
        return table
    cells = by_key(table)
    return table.model_copy(update={"cells": tuple(_worked_out(cell, cells) for cell in table.cells)})


def with_carried_marks(table: Table) -> Table:
    """An unmarked percentage of a corrected or doubtful figure takes that figure's status and note."""
    cells = by_key(table)
    for cell in table.cells:
        if cell.share and cell.status == "ok" and (marked := marked_behind(cell, cells)):
            cells[cell.key] = cell.model_copy(update={"status": marked[0].status, "note": marked[0].note})
    return table.model_copy(update={"cells": tuple(cells.values())})


def _worked_out(cell: Cell, cells: Cells) -> Cell:
    if not cell.share:
        return cell
    chain = rests_on(cell, cells)
    if chain[-1].status in WITHOUT_FIGURE:
        return cell.model_copy(update={"figure": None, "status": chain[-1].status, "note": chain[-1].note})
    return cell.model_copy(update={"figure": _figure(cell, chain)})


def _figure(cell: Cell, chain: list[Cell]) -> Decimal | None:
    """Exact, and with no fewer decimals than the figure that it comes from."""
    base = chain[-1].figure
    if base is None or len(chain) > MOST_LINKS:
        return None
    figure = base
    for share in filter(None, (link.share for link in (cell, *chain))):
        figure = EXACT.multiply(figure, EXACT.multiply(share.percent, HUNDREDTH))
    return to_number(EXACT.add(EXACT.normalize(figure), EXACT.subtract(base, base)))


def share_faults(table: Table) -> Iterator[tuple[Cell, Message]]:
    """Each percentage that cannot be worked out, and why."""
    cells = by_key(table)
    for cell in table.cells:
        if cell.share and (message := _fault(table, cell, rests_on(cell, cells))):
            yield cell, message


def _fault(table: Table, cell: Cell, chain: list[Cell]) -> Message | None:
    keys = [link.key for link in (cell, *chain)]
    if circle := [key for key in keys if keys.count(key) > 1]:
        template = gettext_noop("These percentages go round in a circle, through %(base)s. Give one of them a figure.")
        return Message(template, base=CellName(table, circle[0]))
    if len(chain) > MOST_LINKS:
        return Message(gettext_noop("At most %(limit)s percentages can rest one on another."), limit=MOST_LINKS)
    if chain[-1].status in WITHOUT_FIGURE:
        return None
    if chain[-1].figure is None:
        template = gettext_noop("It is a percentage of %(base)s, which is empty. Fill in that cell.")
        return Message(template, base=CellName(table, chain[-1].key))
    if _figure(cell, chain) is None:
        template = gettext_noop("A number has at most %(digits)s digits and %(places)s decimals.")
        return Message(template, digits=INTEGER_DIGITS, places=DECIMAL_PLACES)
    return None
