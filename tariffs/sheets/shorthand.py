"""Tables that a workbook declares where it uses them, so that a small tariff needs few sheets and no formula.

A step or a table names the questions of its `rows` and `columns`, and a class matrix names its sheet. Each is turned
into the lines that the sheets `tables` and `axes` would have had.
"""

import re
from typing import Any

from django.utils.translation import gettext as _

from spreadsheets import FileProblem, Sheet, cell_text, fold

from ..engine import Message, Spec
from ..engine.arithmetic import plain
from ..engine.choices import with_choices
from ..engine.messages import gettext_noop
from ..engine.spec import NAME_PATTERN
from ..entries import ClassName, worded_entry
from ..models.rules import IN_PERCENT
from ..wording.words import say
from .book import OpenWorkbook
from .headings import unambiguous
from .implied import implied_kind
from .resources import Line, records_of
from .text_columns import languages_of

SIDES = ("rows", "columns")
BUILT_IN = ("category", "years", "months", "days", "periods")
_UNITS = dict.fromkeys(IN_PERCENT, "percent") | {"coefficient": "coefficient", "value": "class"}


def spell_out_tables(book: OpenWorkbook, asked: Spec) -> None:
    """`asked` has the categories, questions and schemes."""
    for line in list(book.lines["tables"]):
        _add_axes(book, line, asked)
    for line in filter(_declares_a_table, book.lines["steps"]):
        _spell_out_step(book, line, asked)
    for line in book.lines["schemes"]:
        _spell_out_matrix(book, line)


def _declares_a_table(step: Line) -> bool:
    return any(side in step.values for side in SIDES) and bool(re.fullmatch(NAME_PATTERN, step.values.get("code", "")))


def _spell_out_step(book: OpenWorkbook, step: Line, asked: Spec) -> None:
    if "amount" in step.values:
        text = _("A step with rows or columns takes its figures from its own sheet. Leave its amount empty.")
        book.problems.append(step.problem(text, "amount"))
    code = step.values["code"]
    unit = "percent" if step.values.get("unit") == "percent" else _UNITS.get(step.values.get("kind", ""), "money")
    step.values["amount"] = f'table("{code}")'
    if _add_axes(book, step, asked):
        book.lines["tables"].append(_table_line(step, code, unit, "code"))


def _spell_out_matrix(book: OpenWorkbook, scheme: Line) -> None:
    code = scheme.values.get("table", "")
    is_declared = any(line.values.get("code") == code for line in book.lines["tables"]) or book.faulty("tables")
    if scheme.values.get("kind") != "class_matrix" or is_declared or code.casefold() not in book.sheets:
        return
    book.lines["tables"].append(_table_line(scheme, code, "class", "table"))
    classes = {"name": scheme.values.get("code", ""), "kind": "choices" if "start_class" in scheme.values else "bands"}
    for axis in (classes, {"name": "claims", "kind": "bands", "across": True}):
        book.lines["axes"].append(_line(scheme, "table", table=code, **axis))


def note_named_classes(book: OpenWorkbook) -> None:
    """A matrix that starts at a number may still have a class such as M. Its start is then a name too."""
    for scheme in book.lines["schemes"]:
        code = scheme.values.get("table", "")
        is_declared = any(line.values.get("code") == code for line in book.lines["tables"])
        sheet = None if is_declared or "start" not in scheme.values else book.sheets.get(code.casefold())
        if sheet and _names_a_class(sheet):
            scheme.values.setdefault("start_class", plain(scheme.values.pop("start")))


def _names_a_class(sheet: Sheet) -> bool:
    try:
        rows = records_of(sheet, lambda _heading: False)
    except FileProblem:
        return False
    return any(isinstance(worded_entry(cell_text(cell), True), ClassName) for row in rows for cell in row.cells)


def _add_axes(book: OpenWorkbook, line: Line, asked: Spec) -> bool:
    """Whether every name was known."""
    values = (step.values for step in book.lines["steps"] if step.values.get("kind") == "value")
    worked_out = [step.get("sets", step.get("code", "")) for step in values]
    rows = (*asked.factors, *asked.schemes)
    known = list(dict.fromkeys([*(row.code for row in rows), *worked_out, *BUILT_IN]))
    spellings = unambiguous((fold(text), row.code) for row in rows for text in (row.code, *row.label.values()))
    all_known = True
    for side in SIDES:
        for written in line.values.get(side, ()):
            name = written.lower() if written.lower() in known else spellings.get(fold(written))
            if name:
                axis = {"name": name, "kind": implied_kind(name, asked) or "bands", "across": side == "columns"}
                book.lines["axes"].append(_line(line, side, table=line.values.get("code"), **axis))
            elif not book.faulty("questions", "schemes"):
                message = Message(gettext_noop("The name “%(name)s” is not known here."), name=written[:60])
                book.problems.append(line.problem(say(with_choices(message, written, known)), side))
            all_known = all_known and bool(name)
    return all_known


def _table_line(user: Line, code: str, unit: str, column: str) -> Line:
    """The table has the label and the article of the row that uses it."""
    shared = ["source", *(label for _language, label in languages_of("label", user.values))]
    return _line(user, column, code=code, unit=unit, **{n: user.values[n] for n in shared if n in user.values})


def _line(origin: Line, column: str, **values: Any) -> Line:
    """Its problems are told at that column of the row that it comes from."""
    letters = dict.fromkeys([*values, "sheet", "axes"], origin.letters[column])
    return Line(origin.sheet, origin.number, letters, values)
