"""What a rating is explained with: its lines, levies, terms and warnings, before they are put into words."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from .shares import marked_behind
from .spec import Cell, Reading, Scheme, Step, Table
from .tables import Read


@dataclass(slots=True)
class Line:
    """A step that was taken, with its amount in the minimum and, where the two may differ, in the maximum."""

    rule: Step | Scheme
    # The rule's place in its program, and its part in the explanation.
    number: int
    role: str
    item: str | None
    figure: Any
    basis: Decimal | None
    reads: Sequence[Read]
    amount: Decimal
    maximum_amount: Decimal | None


@dataclass(slots=True)
class MarkedCell:
    table: Table
    cell: Cell


@dataclass(slots=True)
class Explanation:
    lines: list[Line]
    levy_lines: list[Line]
    terms: dict[str, Line]
    warnings: list[MarkedCell | Reading]
    # Every cell that was read for the minimum, by hidden steps too.
    reads: list[Read]


def join_maximum(lines: list[Line], line: Line) -> None:
    """Adds a step that was taken for the maximum, and may have been taken for the minimum just before."""
    if lines and lines[-1].number == line.number and lines[-1].item == line.item:
        lines[-1].maximum_amount = line.maximum_amount
        lines[-1].reads = lines[-1].reads or line.reads
    else:
        lines.append(line)


def warnings_of(*sides: tuple[list[Read], list[Reading]]) -> list[MarkedCell | Reading]:
    """Each side's marked cells and then its doubtful readings, each once."""
    found: dict[object, MarkedCell | Reading] = {}
    for reads, doubts in sides:
        for lookup, cell, _values in reads:
            if cell.status in ("corrected", "doubtful"):
                found[lookup.index.table.code, cell.key] = MarkedCell(lookup.index.table, cell)
            for base in marked_behind(cell, lookup.index.cells) if cell.share else ():
                found[lookup.index.table.code, base.key] = MarkedCell(lookup.index.table, base)
        for reading in doubts:
            found[reading.code] = reading
    return [*found.values()]
