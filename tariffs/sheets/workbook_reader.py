"""Reads a whole tariff's workbook into a specification, or says everything that is wrong with it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from common.language import language
from spreadsheets import DecimalMark, FileProblem, Sheet, fold

from ..cells import is_blank
from ..checks.findings import problem_words
from ..checks.relation import relation_problem
from ..engine import Problem, find_problems
from ..engine import spec as engine
from ..engine.arithmetic import DECIMAL_PLACES, EXACT
from ..engine.bands import parse_band
from ..engine.covers import LIMITS
from ..engine.headings import labelled_tables
from ..engine.spec import Cell, Part, Spec, Table
from ..engine.structure import size_problems
from ..models.rules import IN_PERCENT
from ..models.tables import KEY_SEPARATOR
from ..storage import PARTS, in_grid_order, part_type
from .bands import ambiguity, heading_problem, written_band
from .columns import part_from
from .implied import implied_kind, with_sheet_headings
from .marks import with_marks
from .resources import BadFile, Line, SheetReader
from .table_file import TableSheet, open_sheets
from .widgets import WrittenAsPercent
from .workbook import SHEET_OF_PART, sheet_widgets

NEEDED_SHEETS = ("decree", "settings", "categories", "steps")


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
        # The categories, questions and schemes, which the tables are looked up by.
        self.asked = Spec(regime="fixed", currency="XXX")

    def workbook(self) -> Workbook:
        self.read_sheets()
        decree, settings = self.only_line("decree"), self.only_line("settings")
        spec: Any = part_from(Spec, settings, self.problems) if settings else None
        parts = {part: self.rows(SHEET_OF_PART[part], part_type(part)) for part in PARTS}
        self.line_of = {(part, row.code): line for part, rows in parts.items() for line, row in rows}
        content = {part: tuple(row for _line, row in rows) for part, rows in parts.items()}
        content["factors"] = self.with_choices(content["factors"])
        self.asked = self.asked.model_copy(update=content)
        content["tables"] = self.tables(parts["tables"])
        self.check_percent_signs(parts["steps"])
        self.check_amounts(parts["covers"])
        if spec and not self.problems:
            spec = spec.model_copy(update=content)
            problems = [*find_problems(spec), *filter(None, map(relation_problem, spec.tables))]
            self.problems += map(self.placed, problems)
        self.reader.finish()
        assert decree is not None
        return Workbook(decree, spec)

    def read_sheets(self) -> None:
        widgets = sheet_widgets()
        if absent := [name for name in NEEDED_SHEETS if name not in self.sheets]:
            text = _("These sheets are needed: %(names)s. Export a tariff to see the workbook's shape.")
            raise BadFile([FileProblem(text % {"names": ", ".join(absent)})])
        for name, columns in widgets.items():
            # `label` alone is the label in the reader's language.
            names = {fold(column.removesuffix(f"_{language()}")): column for column in columns}
            names |= {fold(column): column for column in columns}
            sheet = self.sheets.get(name)
            self.lines[name] = self.reader.read(sheet, columns, _named_by(names)) if sheet and sheet.row_count else []
        figures = {line.values.get("sheet", line.values.get("code", "")).casefold() for line in self.lines["tables"]}
        for name in sorted(self.sheets.keys() - widgets.keys() - figures):
            if meant := get_close_matches(name, widgets.keys() - self.sheets.keys(), 1, 0.8):
                text = _("Name this sheet “%(name)s”, or it is not read.") % {"name": meant[0]}
                self.problems.append(FileProblem(text, self.sheets[name].name))

    def check_percent_signs(self, steps: list[tuple[Line, engine.Step]]) -> None:
        for line, step in steps:
            counts_in_percent = step.kind in IN_PERCENT or step.unit == "percent"
            if isinstance(line.values.get("amount"), WrittenAsPercent) and not counts_in_percent:
                self.problems.append(line.problem(_("This kind of step does not take a percentage."), "amount"))

    def check_amounts(self, covers: list[tuple[Line, engine.Coverage]]) -> None:
        for line, cover in covers:
            for name in (*LIMITS, "insured_value", *(() if cover.deductible_basis else ("deductible",))):
                if isinstance(line.values.get(name), WrittenAsPercent):
                    text = _("This is an amount. For a percentage, write a formula such as sum_insured * 3 / 100.")
                    self.problems.append(line.problem(text, name))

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
        axes: dict[Any, engine.Axis] = {}
        for line in self.lines["axes"]:
            if kind := implied_kind(line.values.get("name", ""), self.asked):
                line.values.setdefault("kind", kind)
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
                continue
            if axes[owner].kind == "bands" and parse_band(key.key) is None and not ambiguity(key.key):
                key = key.model_copy(update={"key": written_band(key.key)})
            if problem := heading_problem(key, axes[owner].kind):
                self.problems.append(line.problem(problem, "key"))
            else:
                keys[owner].append(key)
        by_table = defaultdict(list)
        for owner, axis in axes.items():
            by_table[owner[0]].append(axis.model_copy(update={"keys": tuple(keys[owner])}))
        return by_table

    def tables(self, rows: list[tuple[Line, Table]]) -> tuple[Table, ...]:
        axes = self.axes({table.code for _line, table in rows})
        if self.faulty("tables", "axes", "headings"):
            return ()
        tables = [self.headed(line, table.model_copy(update={"axes": tuple(axes[table.code])})) for line, table in rows]
        shaped = self.asked.model_copy(update={"tables": tuple(tables)})
        if oversize := [self.placed(problem) for problem in size_problems(shaped)]:
            self.problems += oversize
            return ()
        cells = {t.code: self.figures(line, t) for (line, _bare), t in zip(rows, labelled_tables(shaped), strict=True)}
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

    def headed(self, line: Line, table: Table) -> Table:
        sheet = self.sheets.get(line.values.get("sheet", table.code).casefold())
        if sheet is None or all(axis.keys for axis in table.axes):
            return table
        return with_sheet_headings(table, sheet, self.asked, self.problems)

    def figures(self, line: Line, table: Table) -> dict[tuple[str, ...], Cell]:
        name = line.values.get("sheet", table.code)
        if name.casefold() not in self.sheets:
            self.problems.append(line.problem(_("There is no sheet “%(name)s”.") % {"name": name}, "sheet"))
            return {}
        if self.faulty(name.casefold()):
            return {}
        places = min(max(int(line.values.get("decimals", 0)), 0), DECIMAL_PLACES)
        cells = TableSheet(table).read(self.sheets[name.casefold()], self.reader)
        return {cell.key: _padded(cell, places) for cell in cells}

    def placed(self, problem: Problem) -> FileProblem:
        line = self.line_of.get((problem.place.part, problem.place.code))
        text = problem_words(problem)
        return line.problem(text, problem.place.field) if line else FileProblem(text, SHEET_OF_PART[problem.place.part])


def _named_by(names: dict[str, str]) -> Callable[[str], str | None]:
    return lambda heading: names.get(fold(heading))


def _padded(cell: Cell, places: int) -> Cell:
    if cell.figure is None or -int(cell.figure.as_tuple().exponent) >= places:
        return cell
    return cell.model_copy(update={"figure": cell.figure.quantize(Decimal(1).scaleb(-places), context=EXACT)})
