"""A rate table laid out as the decree prints it: some axes down the side, the others across the top."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, product
from math import ceil

import django_tables2 as tables
from django.utils.translation import gettext as _

from common.language import pick

from ..engine.shares import by_key, with_carried_marks
from ..engine.spec import Axis, Cell, Table
from .words import axis_label, carried_remarks, cell_remark, key_label, share_words, table_figure

Keys = tuple[str, ...]
MOST_COLUMNS_ON_A_PHONE = 3


@dataclass(frozen=True)
class Spot:
    """One place of the grid. `mark` is the number of its note, if it has one."""

    cell: Cell
    text: str
    mark: int | None
    # Its column's headings, for a phone, which shows no row of headings above a wide table.
    column: str = ""


class Grid:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.down = [axis for axis in table.axes if not axis.across]
        self.across = [axis for axis in table.axes if axis.across]
        self.row_keys = _combinations(self.down)
        self.column_keys = _combinations(self.across)
        self._cells = {cell.key: cell for cell in table.cells}

    def key(self, row: Keys, column: Keys) -> Keys:
        down = iter(row)
        across = iter(column)
        return tuple(next(across if axis.across else down) for axis in self.table.axes)

    def cell(self, row: Keys, column: Keys) -> Cell:
        key = self.key(row, column)
        return self._cells.get(key) or Cell(key=key)

    def row_labels(self, row: Keys) -> list[str]:
        return [key_label(axis, key) for axis, key in zip(self.down, row, strict=True)]

    def column_label(self, column: Keys) -> str:
        return " · ".join(_heading(axis, key) for axis, key in zip(self.across, column, strict=True))

    def header_rows(self) -> list[list[tuple[str, int]]]:
        """For each axis across, its headings and how many columns each spans."""
        rows = []
        for depth, axis in enumerate(self.across, 1):
            runs = groupby(keys[:depth] for keys in self.column_keys)
            rows.append([(_heading(axis, keys[-1]), len(list(run))) for keys, run in runs])
        return rows or [[(_("Figure"), 1)]]


def _combinations(axes: Sequence[Axis]) -> list[Keys]:
    return list(product(*([key.key for key in axis.keys] for axis in axes)))


def _heading(axis: Axis, key: str) -> str:
    """A bare band or a yes says nothing without the name of its axis."""
    has_label = any(heading.key == key and heading.label for heading in axis.keys)
    return key_label(axis, key) if has_label else f"{axis_label(axis)}: {key_label(axis, key)}"


class PrintedTable(tables.Table):
    class Meta:
        template_name = "tariffs/rate_table.html"
        orderable = False

    @classmethod
    def in_parts(cls, table: Table, most_columns: int) -> list["PrintedTable"]:
        """The table cut into parts of about equal width, which share one list of notes."""
        columns = Grid(table).column_keys
        notes = dict[str, int]()
        width = ceil(len(columns) / ceil(len(columns) / most_columns)) if columns else 1
        return [cls(table, slice(start, start + width), notes) for start in range(0, max(len(columns), 1), width)]

    def __init__(self, table: Table, columns: slice = slice(None), notes: dict[str, int] | None = None) -> None:
        grid = Grid(table)
        grid.column_keys = grid.column_keys[columns]
        self.code = table.code
        self.label = pick(table.label, table.code)
        self.source = table.source
        self.side_headings = [axis_label(axis) for axis in grid.down]
        self.header_rows = grid.header_rows()
        self.is_wide = len(grid.column_keys) > MOST_COLUMNS_ON_A_PHONE
        self.notes = {} if notes is None else notes
        self._cells = by_key(table)
        self._with_carried_marks = by_key(with_carried_marks(table))
        names = [f"c{number}" for number in range(len(grid.column_keys))]
        column_labels = {keys: grid.column_label(keys) for keys in grid.column_keys}
        records = [
            {"labels": list(zip(self.side_headings, grid.row_labels(row), strict=True))}
            | {
                name: self._spot(table, grid.cell(row, keys), column_labels[keys])
                for name, keys in zip(names, grid.column_keys, strict=True)
            }
            for row in grid.row_keys
        ]
        super().__init__(records, extra_columns=[(name, tables.Column()) for name in names])

    def _spot(self, table: Table, cell: Cell, column: str) -> Spot:
        share = [f"{share_words(table, cell)}."] if cell.share else []
        remark = " ".join(filter(None, [*share, _own_remark(cell), *carried_remarks(cell, self._cells)]))
        mark = self.notes.setdefault(remark, len(self.notes) + 1) if remark else None
        return Spot(self._with_carried_marks.get(cell.key, cell), figure_words(table, cell), mark, column)


def _own_remark(cell: Cell) -> str:
    # Doubtful cells with one reason share one note.
    if cell.status == "doubtful" and cell.note and not cell.printed:
        return f"{_('Doubtful')}. {pick(cell.note)}"
    return pick(cell.note) if cell.status == "impossible" else cell_remark(cell)


def figure_words(table: Table, cell: Cell) -> str:
    if cell.figure is not None:
        return table_figure(table, cell.figure)
    return _("Impossible") if cell.status == "impossible" else cell.class_name or "—"
