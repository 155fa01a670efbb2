"""One table as a sheet: a list with a row for each cell, or a grid as the decree prints it."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.language import language
from spreadsheets import (
    FileProblem,
    Records,
    Sheet,
    cell_text,
    fold,
)
from spreadsheets.decimals import number_readings

from ..authoring.cells import broken_shares
from ..engine.spec import LANGUAGES, Cell, Spec, Table
from ..engine.tables import CellName
from ..entries import Keys, entry_of, with_entry
from ..wording.layout import Grid
from ..wording.words import say
from .entry_text import EntryText
from .figure_units import figure_measure, split_money, unit_part
from .headings import HeadingWidget, axis_names, in_every_language, unambiguous
from .marks import mark_values, mark_widgets, with_marks
from .resources import Line, SheetReader, is_remarks, sheet_rows
from .text_columns import languages_of, text_column, with_sheet_languages
from .widgets import EntryWidget, SheetWidget

WIDEST_GRID = 240
FIGURE = "figure"
_FIGURE_WORDS = (gettext_lazy("Figure"), gettext_lazy("figure in use"), gettext_lazy("value"))
COULD_BE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


class TableSheet:
    """The table's axes should carry their labels, so that a file can use those too. `settings` give its currency."""

    def __init__(self, table: Table, settings: Spec | None = None) -> None:
        self.table = table
        self.grid = Grid(table)
        self._settings = settings
        self.names = {axis.name: f"{axis.name} (axis)" if _is_own(axis.name) else axis.name for axis in table.axes}
        self.headings = {self.names[axis.name]: HeadingWidget(axis) for axis in table.axes}
        self.down = [self.names[axis.name] for axis in self.grid.down]
        self.columns = {self._column_name(keys): keys for keys in self.grid.column_keys}
        self.cells = {cell.key: cell for cell in table.cells}
        self._entries = EntryText(table)
        self._spellings = unambiguous(self._ways_to_head_a_column())
        self._by_place: dict[str, str] = {}
        # Where each cell that was read stands: its row, and the name of its column.
        self._places: dict[Keys, tuple[Line, str]] = {}

    def _column_name(self, keys: Keys) -> str:
        name = " | ".join(keys)
        return f"{name} |" if _is_own(name.lower()) or name.lower() in self.headings else name or FIGURE

    def _ways_to_head_a_column(self) -> Iterator[tuple[str, str]]:
        yield from ((fold(name), name) for name in (FIGURE, *mark_widgets()))
        yield from ((fold(text), FIGURE) for word in _FIGURE_WORDS for text in in_every_language(word))
        for axis in self.table.axes:
            yield from ((fold(label), self.names[axis.name]) for label in (self.names[axis.name], *axis_names(axis)))

    def name_of(self, heading: str) -> str | None:
        if name := self._name_as_written(heading):
            return name
        bare, unit = split_money(heading)
        return name if unit and (name := self._name_as_written(bare)) in self.columns else None

    def _name_as_written(self, heading: str) -> str | None:
        if heading in self.columns or heading in self.headings or heading == FIGURE:
            return heading
        parts = [part.strip() for part in heading.split("|")]
        if len(parts) == len(self.grid.across):
            widgets = [self.headings[self.names[axis.name]] for axis in self.grid.across]
            keys = tuple(widget.find(part) or "" for widget, part in zip(widgets, parts, strict=True))
            if all(keys):
                return self._column_name(keys)
        return self._name_in_list(heading)

    def _name_in_list(self, heading: str) -> str | None:
        if heading in self.headings or _is_own(heading):
            return heading
        note = text_column(heading, ["note"])
        name = self._spellings.get(fold(heading)) or self._by_place.get(heading) or (note[1] if note else None)
        return name or (FIGURE if self._spellings.get(fold(split_money(heading)[0])) == FIGURE else None)

    def _widgets(self, shape: str, languages: Sequence[str] = LANGUAGES) -> dict[str, SheetWidget]:
        entry = partial(EntryWidget, self.table.unit == "percent", self.table.unit == "class")
        if shape == "list":
            return {**self.headings, FIGURE: entry(), **mark_widgets(languages)}
        return {name: self.headings[name] for name in self.down} | {name: entry() for name in self.columns}

    def rows(self, shape: str) -> list[list[Any]]:
        if shape == "grid" and len(self.columns) <= WIDEST_GRID:
            header, *rows = sheet_rows(self._widgets(shape), self._grid_records())
            # A reader passes over a row that repeats the header, as printed pages do.
            if not any([cell_text(value).casefold() for value in row] == [*map(str.casefold, header)] for row in rows):
                return [header, *rows]
        cells = (self.grid.cell(row, keys) for row in self.grid.row_keys for keys in self.columns.values())
        records = (
            dict(zip(self.headings, cell.key, strict=True)) | {FIGURE: self._written(cell)} | mark_values(cell)
            for cell in cells
        )
        languages = dict.fromkeys([language(), *(code for cell in self.table.cells for code in cell.note)])
        return sheet_rows(self._widgets("list", list(languages)), records)

    def _grid_records(self) -> Iterator[dict[str, Any]]:
        for row in self.grid.row_keys:
            entries = {name: self._written(self.grid.cell(row, keys)) for name, keys in self.columns.items()}
            yield dict(zip(self.down, row, strict=True)) | entries

    def _written(self, cell: Cell) -> str | Decimal | None:
        return self._entries.written(entry_of(cell), cell.key, _unmistakable_text, by_label=False)

    def _shape(self, records: Records) -> tuple[str, list[str]]:
        """The sheet's shape, and the columns that it lacks."""
        if {*self.headings, FIGURE} <= set(records.headers):
            return "list", []
        found = {self.name_of(heading) for heading in records.headers}
        shape = "grid" if self.grid.across and found & self.columns.keys() else "list"
        absent = [name for name in (self.down if shape == "grid" else [*self.headings, FIGURE]) if name not in found]
        return shape, [] if absent and self._name_by_place(records, absent) else absent

    def _name_by_place(self, records: Records, absent: list[str]) -> bool:
        """A blank corner, or a heading in the officer's own words, stands for the column that is needed there."""
        filled = {index for row in records for index, cell in enumerate(row.cells) if cell is not None}
        headings = (text for index, text in enumerate(records.headers) if index in filled and not is_remarks(text))
        unknown = [text for text in headings if not self.name_of(text)]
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
            yield TableSheet(self.table.model_copy(update={"axes": axes}), self._settings)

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
        problems_before = len(reader.problems)
        cells = list(self._cells_read(shape, sheet, reader))
        if len(reader.problems) == problems_before:
            for key, fault in broken_shares(self.table, cells).items():
                if key in self._places:
                    line, column = self._places[key]
                    reader.problems.append(line.problem(fault, column))
                else:
                    reader.problems.append(FileProblem(f"{say(CellName(self.table, key))}: {fault}", sheet.name))
        return cells

    def _cells_read(self, shape: str, sheet: Sheet, reader: SheetReader) -> Iterator[Cell]:
        is_grid = shape == "grid"
        widgets = self._widgets(shape) if is_grid else with_sheet_languages(self._widgets(shape), sheet)
        name_of = self.name_of if is_grid else self._name_in_list
        axes = self.down if is_grid else list(self.headings)
        self._read_units(reader.header(sheet, name_of), widgets, name_of)
        first_rows: dict[Keys, int] = {}
        for line in reader.read(sheet, widgets, lambda text: name if (name := name_of(text)) in widgets else None):
            keys = tuple(line.values.get(name, "") for name in axes)
            if not all(keys):
                reader.problems.append(line.problem(_("The cell is empty."), axes[keys.index("")]))
            elif first_rows.setdefault(keys, line.number) != line.number:
                reader.problems.append(line.problem(_("It repeats row %(row)s.") % {"row": first_rows[keys]}))
            elif is_grid:
                present = (name for name in self.columns if name in line.letters)
                yield from (self._cell(self.grid.key(keys, self.columns[n]), line, n, reader) for n in present)
            else:
                yield self._listed_cell(keys, line, reader)

    def _read_units(
        self, records: Records, widgets: Mapping[str, SheetWidget], name_of: Callable[[str], str | None]
    ) -> None:
        if (measure := figure_measure(self.table, self._settings)) is None:
            return
        # A grid's corner may speak of its figures, as a title may.
        corners = [split_money(text)[1] for text, name in self._by_place.items() if name != FIGURE]
        noted = [*records.layout.noted_units, *filter(None, corners)]
        for heading in reversed(records.headers):
            name = name_of(heading) or ""
            if isinstance(widget := widgets.get(name), EntryWidget):
                unit = unit_part(heading, measure) if name == FIGURE else self._unit_in(heading)
                widget.count_in(measure, unit, noted)

    def _unit_in(self, heading: str) -> str:
        """Of a grid's column, whose own label may well hold a unit."""
        labels = {text.casefold() for axis in self.grid.across for key in axis.keys for text in key.label.values()}
        is_own = heading in self.columns or heading.rpartition("|")[2].strip().casefold() in labels
        return "" if is_own else split_money(heading)[1]

    def _cell(self, key: Keys, line: Line, column: str, reader: SheetReader) -> Cell:
        entry = line.values.get(column)
        if isinstance(entry, tuple):
            self._places[key] = line, column
            try:
                entry = self._entries.share(entry[1], entry[0], key)
            except ValueError as error:
                reader.problems.append(line.problem(str(error), column))
                entry = None
        return with_entry(self.cells.get(key), key, entry)

    def _listed_cell(self, key: Keys, line: Line, reader: SheetReader) -> Cell:
        cell = self._cell(key, line, FIGURE, reader)
        has_marks = cell.status != "ok" or cell.printed or cell.note or len(line.values) > len(key) + 1
        try:
            return with_marks(cell, line) if has_marks or cell.figure is None else cell
        except ValueError as error:
            reader.problems.append(line.problem(str(error), "status"))
            return cell


def _is_own(name: str) -> bool:
    """Whether a list has a column of that name, whatever its table."""
    return name in (FIGURE, "status", "printed") or any(languages_of("note", [name]))


def _unmistakable_text(number: Decimal) -> str:
    return f"{number:f}0" if COULD_BE_THOUSANDS.fullmatch(f"{number:f}") else f"{number:f}"
