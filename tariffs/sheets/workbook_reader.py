"""Reads a whole tariff's workbook into a specification, or says everything that is wrong with it."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from spreadsheets import DecimalMark, FileProblem, Sheet, fold
from spreadsheets.cells import tidy

from ..cells import is_blank
from ..checks.findings import problem_words
from ..checks.relation import relation_problem
from ..engine import Problem, find_problems
from ..engine import spec as engine
from ..engine.arithmetic import DECIMAL_PLACES, EXACT
from ..engine.bands import parse_band
from ..engine.spec import Cell, Part, Spec, Table
from ..engine.structure import size_problems
from ..models.tables import KEY_SEPARATOR
from ..storage import PARTS, in_grid_order, part_type
from .columns import part_from
from .resources import BadFile, Line, SheetReader
from .table_file import TableSheet, open_sheets, with_marks
from .workbook import SHEET_OF_PART, sheet_widgets

LONGEST_HEADING = 160


@dataclass(frozen=True)
class Workbook:
    decree: Line
    spec: Spec


def read_workbook(content: Path | bytes, decimal_mark: DecimalMark | None = None) -> Workbook:
    """Raises BadFile unless the whole workbook is sound."""
    return _Reader(open_sheets(content), SheetReader(decimal_mark)).workbook()


class _Reader:
    def __init__(self, sheets: list[Sheet], reader: SheetReader) -> None:
        self.sheets = {sheet.name.strip().casefold(): sheet for sheet in sheets}
        self.reader, self.problems = reader, reader.problems
        self.lines: dict[str, list[Line]] = {}
        self.line_of: dict[tuple[str, str], Line] = {}

    def workbook(self) -> Workbook:
        widgets = sheet_widgets()
        if absent := [name for name in widgets if name not in self.sheets]:
            text = _("These sheets are needed: %(names)s. Export a tariff to see the workbook's shape.")
            raise BadFile([FileProblem(text % {"names": ", ".join(absent)})])
        for name, columns in widgets.items():
            names = {fold(column): column for column in columns}
            self.lines[name] = self.reader.read(self.sheets[name], columns, lambda text, n=names: n.get(fold(text)))  # type: ignore[misc]
        decree, settings = self.only_line("decree"), self.only_line("settings")
        spec = settings and part_from(Spec, settings, self.problems)
        parts = {part: self.rows(SHEET_OF_PART[part], part_type(part)) for part in PARTS}
        self.line_of = {(part, row.code): line for part, rows in parts.items() for line, row in rows}
        content = {part: tuple(row for _line, row in rows) for part, rows in parts.items()}
        content |= {"factors": self.with_choices(content["factors"]), "tables": self.tables(parts["tables"])}
        if spec and not self.problems:
            spec = spec.model_copy(update=content)
            problems = [*find_problems(spec), *filter(None, map(relation_problem, spec.tables))]
            self.problems += map(self.placed, problems)
        self.reader.finish()
        assert decree is not None
        return Workbook(decree, spec)

    def faulty(self, *sheets: str) -> bool:
        """What hangs on a row that was refused is not reported again."""
        return any((problem.sheet or "").strip().casefold() in sheets for problem in self.problems)

    def only_line(self, sheet: str) -> Line | None:
        if len(self.lines[sheet]) == 1:
            return self.lines[sheet][0]
        if not self.faulty(sheet):
            self.problems.append(FileProblem(_("This sheet has exactly one row below its header."), sheet))
        return None

    def rows(self, sheet: str, kind: type[Part]) -> list[tuple[Line, Any]]:
        return [(line, row) for line in self.lines[sheet] if (row := part_from(kind, line, self.problems))]

    def orphan(self, line: Line, column: str, *parent_sheets: str) -> None:
        if not self.faulty(*parent_sheets):
            text = _("“%(name)s” matches no single row of the sheet “%(sheet)s”.")
            facts = {"name": line.values.get(column, ""), "sheet": parent_sheets[0]}
            self.problems.append(line.problem(text % facts, column))

    def with_choices(self, factors: tuple[Any, ...]) -> tuple[Any, ...]:
        choices = defaultdict(list)
        for line, choice in self.rows("choices", engine.Choice):
            owners = [n for n, factor in enumerate(factors) if factor.code == line.values.get("question")]
            if len(owners) > 1:
                owners = [n for n in owners if set(factors[n].categories) == set(line.values.get("categories", ()))]
            if len(owners) == 1:
                choices[owners[0]].append(choice)
            else:
                self.orphan(line, "question", "questions")
        return tuple(factor.model_copy(update={"choices": tuple(choices[n])}) for n, factor in enumerate(factors))

    def axes(self, codes: set[str]) -> dict[str, list[engine.Axis]]:
        axes = {}
        for line, axis in self.rows("axes", engine.Axis):
            if line.values.get("table") not in codes:
                self.orphan(line, "table", "tables")
            elif axes.setdefault((line.values["table"], axis.name), axis) is not axis:
                self.problems.append(line.problem(_("“%(name)s” is used twice.") % {"name": axis.name}, "name"))
        keys: dict[Any, list[engine.Key]] = defaultdict(list)
        for line, key in self.rows("headings", engine.Key):
            owner: Any = (line.values.get("table"), line.values.get("axis"))
            if owner not in axes:
                self.orphan(line, "axis", "axes", "tables")
            elif problem := heading_problem(key, axes[owner].kind):
                self.problems.append(line.problem(problem, "key"))
            else:
                keys[owner].append(key)
        by_table = defaultdict(list)
        for owner, axis in axes.items():
            by_table[owner[0]].append(axis.model_copy(update={"keys": tuple(keys[owner])}))
        return by_table

    def tables(self, rows: list[tuple[Line, Table]]) -> tuple[Table, ...]:
        axes = self.axes({table.code for _line, table in rows})
        tables = [table.model_copy(update={"axes": tuple(axes[table.code])}) for _line, table in rows]
        self.problems += map(self.placed, size_problems(Spec(regime="fixed", currency="XXX", tables=tuple(tables))))
        if self.faulty("tables", "axes", "headings"):
            return ()
        cells = {table.code: self.figures(line, table) for (line, _bare), table in zip(rows, tables, strict=True)}
        figures_sound = not self.problems
        for line in self.lines["marks"]:
            key = tuple(filter(None, map(str.strip, line.values.get("cell", "").split(KEY_SEPARATOR))))
            if key in (owner := cells.get(line.values.get("table", ""), {})):
                try:
                    owner[key] = with_marks(owner[key], line)
                except ValueError as error:
                    self.problems.append(line.problem(str(error), "status"))
            elif figures_sound:
                self.problems.append(line.problem(_("The table has no such cell."), "cell"))
        filled = {code: [cell for cell in found.values() if not is_blank(cell)] for code, found in cells.items()}
        return tuple(t.model_copy(update={"cells": tuple(in_grid_order(filled[t.code], t.axes))}) for t in tables)

    def figures(self, line: Line, table: Table) -> dict[tuple[str, ...], Cell]:
        name = line.values.get("sheet", table.code)
        if name.casefold() not in self.sheets:
            self.problems.append(line.problem(_("There is no sheet “%(name)s”.") % {"name": name}, "sheet"))
            return {}
        places = min(max(int(line.values.get("decimals", 0)), 0), DECIMAL_PLACES)
        cells = TableSheet(table).read(self.sheets[name.casefold()], self.reader)
        return {cell.key: _padded(cell, places) for cell in cells}

    def placed(self, problem: Problem) -> FileProblem:
        line = self.line_of.get((problem.place.part, problem.place.code))
        text = problem_words(problem)
        return line.problem(text, problem.place.field) if line else FileProblem(text, SHEET_OF_PART[problem.place.part])


def heading_problem(key: engine.Key, kind: str) -> str:
    if KEY_SEPARATOR in key.key or len(key.key) > LONGEST_HEADING:
        return _("A heading has at most %(limit)s characters, and no “|”.") % {"limit": LONGEST_HEADING}
    for text in filter(None, (key.key, key.printed)):
        if kind == "bands" and parse_band(text) is None:
            return _("“%(text)s” is not a band. Write it like 7, 3..6, <=2, >2 <=5 or >12.") % {"text": text}
    return ""


def _padded(cell: Cell, places: int) -> Cell:
    if cell.figure is None or -int(cell.figure.as_tuple().exponent) >= places:
        return cell
    return cell.model_copy(update={"figure": cell.figure.quantize(Decimal(1).scaleb(-places), context=EXACT)})


def as_stored(new: Any, old: Any) -> Any:
    """`new`, but spelled as in `old` wherever a spreadsheet cannot tell the two apart: 2.5 and 2.50, or odd spaces."""
    if isinstance(new, Part) and type(new) is type(old):
        values = {name: as_stored(getattr(new, name), getattr(old, name)) for name in type(new).model_fields}
        return new.model_copy(update=values)
    if isinstance(new, tuple) and new and isinstance(new[0], Part):
        olds = defaultdict(list)
        for row in old:
            olds[_identity(row)].append(row)
        return tuple(as_stored(row, olds[_identity(row)].pop(0)) if olds[_identity(row)] else row for row in new)
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: as_stored(value, old.get(key)) for key, value in new.items()}
    return old if new == old or (isinstance(old, str) and new == tidy(old)) else new


def _identity(row: Part) -> Any:
    return next(getattr(row, name) for name in ("code", "name", "key") if name in type(row).model_fields)
