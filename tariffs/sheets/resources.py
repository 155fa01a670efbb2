"""One sheet, through django-import-export. Reading only collects: nothing is saved until a whole file is sound."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from types import SimpleNamespace
from typing import Any

from django.utils.translation import gettext as _
from import_export.fields import Field
from import_export.instance_loaders import BaseInstanceLoader
from import_export.resources import Resource
from tablib import Dataset

from spreadsheets import (
    DecimalMark,
    FileProblem,
    LooseRecords,
    Records,
    Sheet,
    Spelling,
    cell_text,
    column_letter,
    find_header,
    fold,
    is_error_cell,
)
from spreadsheets.decimals import number_readings
from spreadsheets.notation import NumberStyle
from spreadsheets.problems import shorten

from ..engine import Message
from ..engine.messages import gettext_noop, with_suggestion
from ..entries import worded_entry
from ..wording.words import say
from .text_columns import languages_of
from .widgets import DayWidget, EntryWidget, SheetWidget

MOST_PROBLEMS = 1000
_REMARKS = re.compile("(comment(aire)?|remar(k|que)|note|nota|comentario|observa(cion|cao|coe|tion))(s|es)?")


class BadFile(Exception):
    """Everything that is wrong with a file, each by its sheet, row and column."""

    def __init__(self, problems: Iterable[FileProblem]) -> None:
        self.problems = list({str(problem): problem for problem in problems}.values())
        super().__init__("\n".join(map(str, self.problems[:MOST_PROBLEMS])))


@dataclass
class Line:
    """A row that was read. `values` has its filled cells, by the names of their columns."""

    sheet: str
    number: int
    letters: Mapping[str, str]
    values: dict[str, Any] = field(default_factory=dict)

    def problem(self, message: str, column: str = "") -> FileProblem:
        in_a_language = (self.letters[name] for _language, name in languages_of(column, self.letters))
        letter = self.letters.get(column) or next(in_a_language, None)
        return FileProblem(message, self.sheet, self.number, letter)


class SheetResource(Resource):
    class Meta:
        instance_loader_class = BaseInstanceLoader
        force_init_instance = True
        skip_diff = True
        use_bulk = True
        batch_size = None
        use_transactions = False

    def __init__(self, widgets: Mapping[str, SheetWidget]) -> None:
        super().__init__()
        # Headings are the users' own text, which would not do as attribute names.
        self.fields = {
            f"c{number}": Field(attribute=f"c{number}", column_name=name, widget=widget, saves_null_values=False)
            for number, (name, widget) in enumerate(widgets.items())
        }
        self.names = {attribute: each.column_name for attribute, each in self.fields.items()}
        self.instances: list[SimpleNamespace] = []

    def get_import_fields(self) -> list[Field]:
        return list(self.fields.values())

    def init_instance(self, row: Any = None) -> SimpleNamespace:
        self.instances.append(SimpleNamespace())
        return self.instances[-1]

    def save_instance(self, *args: Any, **kwargs: Any) -> None:
        """The instance is already in `instances`."""

    save_m2m = save_instance

    def export_resource(self, instance: Mapping[str, Any], *args: Any, **kwargs: Any) -> list[Any]:
        return [each.widget.render(instance.get(each.column_name)) for each in self.fields.values()]


def sheet_rows(widgets: Mapping[str, SheetWidget], records: Iterable[Mapping[str, Any]]) -> list[list[Any]]:
    """A header, and a row for each record."""
    dataset = SheetResource(widgets).export(records)
    return [list(dataset.headers), *map(list, dataset)]


def records_of(sheet: Sheet, known: Callable[[str], bool]) -> LooseRecords:
    """Headings stay as they are written. Signs and case count in them: `<=16` and `>16` are two, as are `a` and `A`."""
    records = LooseRecords(sheet, find_header(sheet, known))
    records.headers = [written or letter for written, letter in zip(records.headings, records.headers, strict=True)]
    return records


def is_remarks(heading: str) -> bool:
    return _REMARKS.fullmatch(fold(heading)) is not None


def _holds_remarks(heading: str, cells: list[Any], widgets: Mapping[str, SheetWidget]) -> bool:
    """Someone's own remarks are passed over: a column headed so, or one of words among a table's figures."""
    if is_remarks(heading):
        return True
    is_table = any(isinstance(widget, EntryWidget) for widget in widgets.values())
    only_words = not any(number_readings(text) or worded_entry(text) for text in map(cell_text, cells))
    return is_table and only_words and not get_close_matches(heading.lower(), widgets)


@dataclass
class SheetReader:
    """Reads the sheets of one file, and gathers their problems."""

    decimal_mark: DecimalMark | None = None
    problems: list[FileProblem] = field(default_factory=list)
    # How the tariff's jurisdiction writes its numbers.
    style: NumberStyle | None = None

    def finish(self) -> None:
        if self.problems:
            raise BadFile(self.problems)

    def header(self, sheet: Sheet, name_of: Callable[[str], str | None]) -> Records:
        try:
            return records_of(sheet, lambda heading: name_of(heading) is not None)
        except FileProblem as problem:
            raise BadFile([*self.problems, problem]) from None

    def read(
        self, sheet: Sheet, widgets: Mapping[str, SheetWidget], name_of: Callable[[str], str | None]
    ) -> list[Line]:
        """The sound rows. `name_of` gives the name of the column that a heading stands for."""
        records = self.header(sheet, name_of)
        every_row = list(records)
        rows = []
        columns = self._columns(records, every_row, widgets, name_of)
        for row in every_row:
            # An error cell is reported by its widget, along with the row's other faults.
            if row.problem and not any(is_error_cell(row.cells[index]) for index in columns.values()):
                self.problems.append(FileProblem(row.problem, sheet.name, row.number))
            else:
                rows.append(row)
        numbers = [index for name, index in columns.items() if widgets[name].shows_spelling]
        days = [index for name, index in columns.items() if isinstance(widgets[name], DayWidget)]
        spelling = Spelling.infer(sheet, rows, numbers, days, decimal_mark=self.decimal_mark, style=self.style)
        for name, index in columns.items():
            widgets[name].spelling = spelling
            widgets[name].column = index
        resource = SheetResource({name: widgets[name] for name in columns})
        dataset = Dataset(*([row.cells[index] for index in columns.values()] for row in rows), headers=list(columns))
        result = resource.import_data(dataset)
        if result.has_errors():
            raise [*result.base_errors, *(errors[0] for _number, errors in result.row_errors())][0].error
        letters = {name: column_letter(index) for name, index in columns.items()}
        lines = {
            number: Line(sheet.name, row.number, letters, {resource.names[a]: v for a, v in vars(instance).items()})
            for number, (row, instance) in enumerate(zip(rows, resource.instances, strict=False), 1)
        }
        for invalid in result.invalid_rows:
            line = lines.pop(invalid.number)
            self.problems += [line.problem(texts[0], resource.names[a]) for a, texts in invalid.error_dict.items()]
        return [line for line in lines.values() if line.values]

    def _columns(
        self, records: Records, rows: list[Any], known: Mapping[str, SheetWidget], name_of: Callable[[str], str | None]
    ) -> dict[str, int]:
        columns: dict[str, int] = {}
        for index, heading in enumerate(records.headers):
            name = name_of(heading)
            if name is not None and name not in columns:
                columns[name] = index
            elif cells := [row.cells[index] for row in rows if row.cells[index] is not None]:
                if name is None and _holds_remarks(heading, cells, known):
                    continue
                if name is None:
                    message = Message(gettext_noop("The column “%(name)s” is not known here."), name=shorten(heading))
                    text = say(with_suggestion(message, heading, known))
                else:
                    text = _("“%(name)s” is used twice.") % {"name": name}
                self.problems.append(FileProblem(text, records.sheet.name, records.header_row, column_letter(index)))
        return columns
