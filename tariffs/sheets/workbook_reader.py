"""Reads a whole tariff's workbook into a specification, or says everything that is wrong with it."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from common.language import language
from spreadsheets import DecimalMark, FileProblem

from ..checks.findings import problem_words
from ..checks.relation import relation_problem
from ..engine import Problem, find_problems
from ..engine import spec as engine
from ..engine.covers import LIMITS
from ..engine.spec import LANGUAGES, Spec
from ..engine.structure import size_problems
from ..models.rules import IN_PERCENT
from ..storage import ASKED, PARTS, part_type
from .bands import ambiguity
from .book import OpenWorkbook, figures_name
from .columns import part_from
from .guide import GUIDE
from .origin import Origin, is_as_written, is_export
from .prices import PRICES, with_prices
from .resources import BadFile, Line
from .shorthand import SIDES, note_named_classes, spell_out_tables
from .table_file import open_sheets
from .widgets import CodesWidget, ReadAsThousands, SheetWidget, WrittenAsPercent
from .workbook import SHEET_OF_PART, sheet_widgets
from .workbook_tables import with_axes, with_figures, with_headings

NEEDED_SHEETS = ("decree", "categories", "steps")
# From a decree's code, the stored versions that a workbook of it may be a copy of.
Earlier = Callable[[str], Iterable[Spec]]


@dataclass(frozen=True)
class Workbook:
    decree: Line
    spec: Spec


def read_workbook(
    content: Path | bytes, decimal_mark: DecimalMark | None = None, earlier: Earlier | None = None
) -> Workbook:
    """Raises BadFile unless the whole workbook is sound. A formula that is in an `earlier` version is not doubted."""
    book = OpenWorkbook(open_sheets(content), decimal_mark)
    exported = is_export(book.sheets.get(GUIDE))
    origin = Origin(decimal_mark, exported, untouched=exported and is_as_written(content))
    if earlier:
        origin.earlier = lambda: earlier(next((line.values.get("code", "") for line in book.lines["decree"]), ""))
    return _Reader(book, origin).workbook()


def _readable_columns(has_settings: bool) -> dict[str, dict[str, SheetWidget]]:
    """Those of an export, and the shorter ways that a workbook written by hand may use."""
    widgets = sheet_widgets(list(dict.fromkeys([*LANGUAGES, language()])))
    for sheet in ("steps", "tables"):
        widgets[sheet] |= {side: CodesWidget() for side in SIDES}
    if not has_settings:
        widgets["decree"] |= widgets["settings"]
    return widgets


class _Reader:
    def __init__(self, book: OpenWorkbook, origin: Origin) -> None:
        self.book = book
        self.origin = origin
        self.problems = book.problems
        self.line_of: dict[tuple[str, str], Line] = {}

    def workbook(self) -> Workbook:
        book = self.book
        if absent := [name for name in NEEDED_SHEETS if name not in book.sheets]:
            text = _("These sheets are needed: %(names)s. Export a tariff to see the workbook's shape.")
            raise BadFile([FileProblem(text % {"names": ", ".join(absent)})])
        widgets = _readable_columns("settings" in book.sheets)
        for name, columns in widgets.items():
            book.read(name, columns, self.origin)
        decree = book.only_line("decree")
        settings = book.only_line("settings") if "settings" in book.sheets else decree
        bare: Any = part_from(Spec, settings, self.problems) if settings else None
        content = self.content(bare)
        figures = {figures_name(line).casefold() for line in book.lines["tables"]}
        self.check_sheet_names({*widgets, PRICES}, figures)
        if bare and decree and not self.problems:
            spec = bare.model_copy(update={part: getattr(content, part) for part in PARTS})
            problems = [*find_problems(spec), *filter(None, map(relation_problem, spec.tables))]
            self.problems += map(self.placed, problems)
            if not self.problems and PRICES in book.sheets.keys() - figures:
                first_day = decree.values.get("valid_from") or date.today()
                spec = with_prices(spec, book.sheets[PRICES], first_day, book.reader)
        book.reader.finish()
        assert decree is not None
        return Workbook(decree, spec)

    def content(self, settings: Spec | None) -> Spec:
        """Every part, under stand-in settings. The workbook's own are None if they are faulty."""
        note_named_classes(self.book)
        parts = {part: self.rows(part) for part in ASKED}
        asked = Spec(regime="fixed", currency="XXX").model_copy(update={part: _bare(parts[part]) for part in parts})
        asked = asked.model_copy(update={"factors": self.with_choices(asked.factors)})
        spell_out_tables(self.book, asked)
        parts = {part: self.rows(part) for part in PARTS if part not in ASKED}
        self.check_steps(parts["steps"])
        self.check_amounts(parts["covers"])
        tables = with_axes(self.book, parts.pop("tables"), asked)
        asked = asked.model_copy(update={part: _bare(rows) for part, rows in parts.items()})
        if self.book.faulty("tables", "axes", "headings"):
            return asked
        if self.book.faulty("categories", "questions", "choices"):
            tables = [(line, t) for line, t in tables if all(axis.keys or axis.kind == "bands" for axis in t.axes)]
        shaped = with_headings(self.book, tables, asked)
        if oversize := [self.placed(problem) for problem in size_problems(shaped)]:
            self.problems += oversize
            return asked
        lines = [line for line, _table in tables]
        return shaped.model_copy(update={"tables": with_figures(self.book, lines, shaped, settings)})

    def rows(self, part: str) -> list[tuple[Line, Any]]:
        rows = self.book.rows(SHEET_OF_PART[part], part_type(part))
        self.line_of |= {(part, row.code): line for line, row in rows}
        return rows

    def check_sheet_names(self, known: set[str], figures: set[str]) -> None:
        sheets = self.book.sheets
        for name in sorted(sheets.keys() - known - figures):
            if meant := get_close_matches(name, known - sheets.keys(), 1, 0.8):
                text = _("Name this sheet “%(name)s”, or it is not read.") % {"name": meant[0]}
                self.problems.append(FileProblem(text, sheets[name].name))

    def check_steps(self, steps: list[tuple[Line, engine.Step]]) -> None:
        for line, step in steps:
            amount = line.values.get("amount")
            counts_in_percent = step.kind in IN_PERCENT or step.unit == "percent"
            if isinstance(amount, WrittenAsPercent) and not counts_in_percent:
                self.problems.append(line.problem(_("This kind of step does not take a percentage."), "amount"))
            # However the sheet writes its amounts, a coefficient of 1.250 is hardly 1250.
            if isinstance(amount, ReadAsThousands) and (counts_in_percent or step.kind == "coefficient"):
                self.problems.append(line.problem(ambiguity(f"{amount[:-3]}.{amount[-3:]}"), "amount"))

    def check_amounts(self, covers: list[tuple[Line, engine.Coverage]]) -> None:
        for line, cover in covers:
            for name in (*LIMITS, "insured_value", *(() if cover.deductible_basis else ("deductible",))):
                if isinstance(line.values.get(name), WrittenAsPercent):
                    text = _("This is an amount. For a percentage, write a formula such as sum_insured * 3 / 100.")
                    self.problems.append(line.problem(text, name))

    def with_choices(self, factors: tuple[Any, ...]) -> tuple[Any, ...]:
        choices = defaultdict(list)
        for line, choice in self.book.rows("choices", engine.Choice):
            owners = [n for n, factor in enumerate(factors) if factor.code == line.values.get("question")]
            if len(owners) > 1:
                owners = [n for n in owners if set(factors[n].categories) == set(line.values.get("categories", ()))]
            if len(owners) == 1:
                choices[owners[0]].append(choice)
            else:
                self.book.orphan(line, "question", [factor.code for factor in factors], "questions")
        return tuple(factor.model_copy(update={"choices": tuple(choices[n])}) for n, factor in enumerate(factors))

    def placed(self, problem: Problem) -> FileProblem:
        line = self.line_of.get((problem.place.part, problem.place.code))
        if line and problem.place.field == "amount" and any(side in line.values for side in SIDES):
            # Nobody typed this formula, so its characters mean nothing to the reader.
            return line.problem(problem_words(replace(problem, position=None)), "rows")
        text = problem_words(problem)
        return line.problem(text, problem.place.field) if line else FileProblem(text, SHEET_OF_PART[problem.place.part])


def _bare(rows: list[tuple[Line, Any]]) -> tuple[Any, ...]:
    return tuple(row for _line, row in rows)
