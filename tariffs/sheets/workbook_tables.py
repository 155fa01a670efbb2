"""Puts a workbook's tables together from their axes, headings, figures and marks."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from ..engine.arithmetic import DECIMAL_PLACES, EXACT
from ..engine.bands import parse_band
from ..engine.headings import with_labels
from ..engine.spec import Axis, Cell, Key, Spec, Table
from ..entries import Keys, is_blank
from ..models.tables import KEY_SEPARATOR
from ..storage import in_grid_order
from .bands import ambiguity, heading_problem, written_band
from .book import OpenWorkbook, figures_name
from .implied import implied_kind, with_sheet_choices, with_sheet_headings
from .marks import with_marks
from .resources import Line
from .table_sheet import TableSheet

Rows = list[tuple[Line, Table]]


def with_axes(book: OpenWorkbook, rows: Rows, asked: Spec) -> Rows:
    """The tables with their axes, and with the headings that the sheet `headings` gives."""
    axes = _axes(book, [table.code for _line, table in rows], asked)
    keys = _headings(book, axes)
    by_table = defaultdict(list)
    for owner, axis in axes.items():
        by_table[owner[0]].append(axis.model_copy(update={"keys": tuple(keys[owner])}))
    return [(line, table.model_copy(update={"axes": tuple(by_table[table.code])})) for line, table in rows]


def _axes(book: OpenWorkbook, codes: list[str], asked: Spec) -> dict[Any, Axis]:
    axes: dict[Any, Axis] = {}
    for line in book.lines["axes"]:
        if kind := implied_kind(line.values.get("name", ""), asked):
            line.values.setdefault("kind", kind)
    for line, axis in book.rows("axes", Axis):
        if line.values.get("table") not in codes:
            book.orphan(line, "table", codes, "tables", "steps")
        elif axes.setdefault((line.values["table"], axis.name), axis) is not axis:
            book.problems.append(line.problem(_("“%(name)s” is used twice.") % {"name": axis.name}, "name"))
    return axes


def _headings(book: OpenWorkbook, axes: dict[Any, Axis]) -> dict[Any, list[Key]]:
    keys: dict[Any, list[Key]] = defaultdict(list)
    for line, key in book.rows("headings", Key):
        owner = (line.values.get("table"), line.values.get("axis"))
        if owner not in axes:
            book.orphan(line, "axis", [name for table, name in axes if table == owner[0]], "axes", "tables")
            continue
        if axes[owner].kind == "bands" and parse_band(key.key) is None and not ambiguity(key.key):
            key = key.model_copy(update={"key": written_band(key.key)})
        if problem := heading_problem(key, axes[owner].kind):
            book.problems.append(line.problem(problem, "key"))
        else:
            keys[owner].append(key)
    return keys


def with_headings(book: OpenWorkbook, rows: Rows, asked: Spec) -> Spec:
    """`asked` with the tables. What the other sheets left out of headings and choices is taken from the figures'."""
    tables = []
    for line, table in rows:
        sheet = book.figures_of(line)
        if sheet and not all(axis.keys for axis in table.axes):
            asked = with_sheet_choices(table, sheet, asked)
            table = with_sheet_headings(table, sheet, asked, book.problems)
        tables.append(table)
    return asked.model_copy(update={"tables": tuple(tables)})


def with_figures(book: OpenWorkbook, lines: list[Line], shaped: Spec, settings: Spec | None) -> tuple[Table, ...]:
    tables = shaped.tables
    layouts = [TableSheet(with_labels(table, shaped), settings) for table in tables]
    cells = {each.table.code: _figures(book, line, each) for line, each in zip(lines, layouts, strict=True)}
    figures_sound = not book.problems
    for line in book.lines["marks"]:
        key = tuple(filter(None, map(str.strip, line.values.get("cell", "").split(KEY_SEPARATOR))))
        table = next((table for table in tables if table.code == line.values.get("table")), None)
        if table and _has_place(table, key):
            try:
                cells[table.code][key] = with_marks(cells[table.code].get(key) or Cell(key=key), line)
            except ValueError as error:
                book.problems += [line.problem(str(error), "status")] if figures_sound else []
        elif figures_sound:
            book.problems.append(line.problem(_("The table has no such cell."), "cell"))
    filled = {code: [cell for cell in found.values() if not is_blank(cell)] for code, found in cells.items()}
    return tuple(t.model_copy(update={"cells": tuple(in_grid_order(filled[t.code], t.axes))}) for t in tables)


def _has_place(table: Table, key: Keys) -> bool:
    pairs = zip(table.axes, key, strict=False)
    return len(key) == len(table.axes) and all(any(each.key == text for each in axis.keys) for axis, text in pairs)


def _figures(book: OpenWorkbook, line: Line, layout: TableSheet) -> dict[Keys, Cell]:
    sheet = book.figures_of(line)
    if sheet is None:
        book.problems.append(line.problem(_("There is no sheet “%(name)s”.") % {"name": figures_name(line)}, "sheet"))
    if sheet is None or book.faulty(figures_name(line).casefold()):
        return {}
    places = min(max(int(line.values.get("decimals", 0)), 0), DECIMAL_PLACES)
    return {cell.key: _padded(cell, places) for cell in layout.read(sheet, book.reader)}


def _padded(cell: Cell, places: int) -> Cell:
    if cell.figure is None or -int(cell.figure.as_tuple().exponent) >= places:
        return cell
    return cell.model_copy(update={"figure": cell.figure.quantize(Decimal(1).scaleb(-places), context=EXACT)})
