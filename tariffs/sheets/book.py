"""A workbook's sheets as they are read, and the problems found in them."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from common.language import language
from spreadsheets import DecimalMark, FileProblem, Sheet, fold

from ..engine import Message
from ..engine.choices import with_choices
from ..engine.messages import gettext_noop
from ..engine.spec import Part
from ..wording.words import say
from .columns import part_from
from .origin import Origin
from .resources import Line, SheetReader
from .text_columns import with_sheet_languages
from .widgets import NotationWidget, SheetWidget


class OpenWorkbook:
    def __init__(self, sheets: list[Sheet], decimal_mark: DecimalMark | None) -> None:
        self.sheets = {sheet.name.strip().casefold(): sheet for sheet in sheets}
        self.reader = SheetReader(decimal_mark)
        self.problems = self.reader.problems
        self.lines: dict[str, list[Line]] = {}

    def read(self, name: str, widgets: Mapping[str, SheetWidget], origin: Origin) -> None:
        sheet = self.sheets.get(name)
        if not (sheet and sheet.row_count):
            self.lines[name] = []
            return
        widgets = with_sheet_languages(widgets, sheet)
        for widget in widgets.values():
            if isinstance(widget, NotationWidget):
                widget.origin = origin
        # `label` alone is the label in the reader's language.
        names = {fold(column.removesuffix(f"_{language()}")): column for column in widgets}
        names |= {fold(column): column for column in widgets}
        self.lines[name] = self.reader.read(sheet, widgets, lambda heading: names.get(fold(heading)))

    def figures_of(self, table: Line) -> Sheet | None:
        return self.sheets.get(figures_name(table).casefold())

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

    def orphan(self, line: Line, column: str, known: list[str], *parent_sheets: str) -> None:
        if not self.faulty(*parent_sheets):
            name = line.values.get(column, "")
            template = gettext_noop("“%(name)s” matches no single row of the sheet “%(sheet)s”.")
            message = Message(template, name=name, sheet=parent_sheets[0])
            others = [each for each in dict.fromkeys(known) if each != name]
            self.problems.append(line.problem(say(with_choices(message, name, others)), column))


def figures_name(table: Line) -> str:
    return str(table.values.get("sheet", table.values.get("code", "")))
