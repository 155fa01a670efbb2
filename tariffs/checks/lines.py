"""A table's figures, taken one line at a time."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from ..engine.spec import Cell, Table


class Point(NamedTuple):
    heading: str
    figure: Decimal
    cell: Cell


def lines_along(table: Table, number: int) -> list[list[Point]]:
    """The figures that differ only in their heading on one axis, in the order of that axis."""
    order = {key.key: place for place, key in enumerate(table.axes[number].keys)}
    lines: dict[tuple[str, ...], list[Point]] = defaultdict(list)
    for cell in table.cells:
        if cell.figure is not None and len(cell.key) == len(table.axes) and cell.key[number] in order:
            lines[cell.key[:number] + cell.key[number + 1 :]].append(Point(cell.key[number], cell.figure, cell))
    return [sorted(line, key=lambda point: order[point.heading]) for line in lines.values()]
