"""One table as a sheet: a list with a row for each cell, or a grid as the decree prints it."""

import io
import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from spreadsheets import (
    DecimalMark,
    FileProblem,
    Limits,
    Records,
    Sheet,
    best_sheet,
    fold,
    open_file,
    write_csv,
    write_xlsx,
)
from spreadsheets.decimals import number_readings
from spreadsheets.limits import MEGABYTE

from ..cells import Entry, Keys, entry_of, with_entry
from ..engine.spec import Cell, Table
from ..engine.structure import MOST_CELLS
from ..layout import Grid
from .headings import HeadingWidget, in_every_language, unambiguous
from .marks import mark_values, mark_widgets, with_marks
from .resources import BadFile, Line, SheetReader, sheet_rows
from .widgets import EntryWidget, SheetWidget

LIMITS = Limits(max_rows=MOST_CELLS, max_bytes=30 * MEGABYTE, max_cells=2_000_000, max_sheets=1100)
WIDEST_GRID = 240
FIGURE = "figure"
_FIGURE_WORDS = (gettext_lazy("Figure"), gettext_lazy("figure in use"), gettext_lazy("value"))
_COULD_BE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


class TableSheet:
    """The table's axes should carry their labels, so that a file can use those too."""

    def __init__(self, table: Table) -> None:
        self.table, self.grid = table, Grid(table)
        taken = {FIGURE, *mark_widgets()}
        self.names = {axis.name: f"{axis.name} (axis)" if axis.name in taken else axis.name for axis in table.axes}
        self.headings = {self.names[axis.name]: HeadingWidget(axis) for axis in table.axes}
        self.down = [self.names[axis.name] for axis in self.grid.down]
        self.columns = {self._column_name(keys): keys for keys in self.grid.column_keys}
        self.cells = {cell.key: cell for cell in table.cells}
        self._spellings = unambiguous(self._ways_to_head_a_column())
        self._by_place: dict[str, str] = {}

    def _column_name(self, keys: Keys) -> str:
        name = " | ".join(keys)
        return f"{name} |" if name.lower() in (FIGURE, *self.headings, *mark_widgets()) else name or FIGURE

    def _ways_to_head_a_column(self) -> Iterator[tuple[str, str]]:
        yield from ((fold(name), name) for name in (FIGURE, *mark_widgets(), *self.headings))
        yield from ((fold(text), FIGURE) for word in _FIGURE_WORDS for text in in_every_language(word))
        for axis in self.table.axes:
            yield from ((fold(label), self.names[axis.name]) for label in axis.label.values())

    def name_of(self, heading: str) -> str | None:
        if heading in self.columns or heading in self.headings or heading == FIGURE:
            return heading
        parts = [part.strip() for part in heading.split("|")]
        if len(parts) == len(self.grid.across):
            widgets = [self.headings[self.names[axis.name]] for axis in self.grid.across]
            keys = tuple(widget.find(part) or "" for widget, part in zip(widgets, parts, strict=True))
            if all(keys):
                return self._column_name(keys)
        return self._spellings.get(fold(heading)) or self._by_place.get(heading)

    def _widgets(self, shape: str) -> dict[str, SheetWidget]:
        in_percent = self.table.unit == "percent"
        if shape == "list":
            return {**self.headings, FIGURE: EntryWidget(in_percent), **mark_widgets()}
        return {name: self.headings[name] for name in self.down} | {n: EntryWidget(in_percent) for n in self.columns}

    def rows(self, shape: str) -> list[list[Any]]:
        grid, records = self.grid, list[dict[str, Any]]()
        shape = "list" if len(self.columns) > WIDEST_GRID else shape
        for row in grid.row_keys:
            cells = {name: grid.cell(row, keys) for name, keys in self.columns.items()}
            if shape == "grid":
                records.append(dict(zip(self.down, row, strict=True)) | {n: entry_of(c) for n, c in cells.items()})
            else:
                records += [
                    dict(zip(self.headings, cell.key, strict=True)) | {FIGURE: entry_of(cell)} | mark_values(cell)
                    for cell in cells.values()
                ]
        return sheet_rows(self._widgets(shape), records)

    def _shape(self, records: Records) -> tuple[str, list[str]]:
        """The sheet's shape, and the columns that it lacks."""
        found = {self.name_of(heading) for heading in records.headers}
        shape = "grid" if self.grid.across and found & self.columns.keys() else "list"
        absent = [name for name in (self.down if shape == "grid" else [*self.headings, FIGURE]) if name not in found]
        return shape, [] if absent and self._name_by_place(records, absent) else absent

    def _name_by_place(self, records: Records, absent: list[str]) -> bool:
        """A blank corner, or a heading in the officer's own words, stands for the column that is needed there."""
        filled = {index for row in records for index, cell in enumerate(row.cells) if cell is not None}
        unknown = [text for index, text in enumerate(records.headers) if index in filled and not self.name_of(text)]
        pairs = dict(zip(unknown, absent, strict=False))
        # A first row of data is no header, and must not be lost as one.
        if len(unknown) != len(absent) or any(
            number_readings(text) or (name != FIGURE and self.headings[name].find(text)) for text, name in pairs.items()
        ):
            return False
        self._by_place = pairs
        return True

    def _turned(self) -> Iterator["TableSheet"]:
        """The same table with each other axis across the top."""
        for top in self.table.axes:
            axes = tuple(axis.model_copy(update={"across": axis is top}) for axis in self.table.axes)
            yield TableSheet(self.table.model_copy(update={"axes": axes}))

    def read(self, sheet: Sheet, reader: SheetReader) -> list[Cell]:
        """The cells that the sheet has, as they would be after the import."""
        records = reader.header(sheet, self.name_of)
        shape, absent = self._shape(records)
        if not absent:
            return self._read_as(shape, sheet, reader)
        for turned in self._turned():
            other = reader.header(sheet, turned.name_of)
            fits = turned._shape(other) == ("grid", [])
            if fits and 2 * sum(turned.name_of(text) is not None for text in other.headers) > len(other.headers):
                return turned._read_as("grid", sheet, reader)
        text = _("These columns are needed: %(names)s. Export the table to see its shape.")
        reader.problems.append(FileProblem(text % {"names": ", ".join(absent)}, sheet.name, records.header_row))
        return []

    def _read_as(self, shape: str, sheet: Sheet, reader: SheetReader) -> list[Cell]:
        widgets, cells, first_rows = self._widgets(shape), [], dict[Keys, int]()
        axes = self.down if shape == "grid" else list(self.headings)
        for line in reader.read(sheet, widgets, lambda text: name if (name := self.name_of(text)) in widgets else None):
            keys = tuple(line.values.get(name, "") for name in axes)
            if not all(keys):
                reader.problems.append(line.problem(_("The cell is empty."), axes[keys.index("")]))
            elif first_rows.setdefault(keys, line.number) != line.number:
                reader.problems.append(line.problem(_("It repeats row %(row)s.") % {"row": first_rows[keys]}))
            elif shape == "grid":
                present = [name for name in self.columns if name in line.letters]
                cells += [self._cell(self.grid.key(keys, self.columns[n]), line.values.get(n)) for n in present]
            else:
                try:
                    cells.append(self._listed_cell(keys, line))
                except ValueError as error:
                    reader.problems.append(line.problem(str(error), "status"))
        return cells

    def _cell(self, key: Keys, entry: Entry) -> Cell:
        return with_entry(self.cells.get(key), key, entry)

    def _listed_cell(self, key: Keys, line: Line) -> Cell:
        cell = self._cell(key, line.values.get(FIGURE))
        has_marks = cell.status != "ok" or cell.printed or cell.note or len(line.values) > len(key) + 1
        return with_marks(cell, line) if has_marks or cell.figure is None else cell


def export_table(table: Table, shape: str, file_format: str, separator: str = ",") -> bytes:
    stream, rows = io.BytesIO(), TableSheet(table).rows(shape)
    if file_format == "xlsx":
        write_xlsx(stream, [(table.code, rows)])
    else:
        write_csv(stream, _unmistakable(rows), separator)
    return stream.getvalue()


def _unmistakable(rows: list[list[Any]]) -> list[list[Any]]:
    """Where no figure shows what the decimal mark is, 1.250 is written 1.2500, which cannot be read as 1250."""
    fractions = [text for row in rows for value in row if isinstance(value, Decimal) and "." in (text := f"{value:f}")]
    if not all(map(_COULD_BE_THOUSANDS.fullmatch, fractions)):
        return rows
    return [[Decimal(f"{v:f}0") if isinstance(v, Decimal) and "." in f"{v:f}" else v for v in row] for row in rows]


def open_sheets(content: Path | bytes) -> list[Sheet]:
    try:
        return open_file(content, LIMITS)
    except FileProblem as problem:
        raise BadFile([problem]) from None


def read_table(table: Table, content: bytes, decimal_mark: DecimalMark | None = None) -> list[Cell]:
    """Raises BadFile unless the whole file is sound."""
    sheets, layout, reader = open_sheets(content), TableSheet(table), SheetReader(decimal_mark)
    named = [sheet for sheet in sheets if sheet.name == table.code]
    sheet = best_sheet(named or sheets, lambda heading: layout.name_of(heading) is not None)
    cells = layout.read(sheet, reader)
    if not (cells or reader.problems):
        reader.problems.append(FileProblem(_("There are no rows below the header."), sheet.name))
    reader.finish()
    return cells
