"""Writes a workbook for someone to fill in: headings, drop-downs, and a sheet that explains each column."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import IO, Any, Literal

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation

from .cells import column_letter
from .escaping import escape_for_xlsx

_LAST_ROW = 1_048_576
_FORMATS = {"text": "@", "date": "yyyy-mm-dd", "number": "General"}
_WIDEST = 40


@dataclass(frozen=True)
class BlankColumn:
    """`options` make a drop-down. Unless it is `closed`, other text can be typed too."""

    heading: str
    holds: Literal["text", "date", "number"] = "text"
    explanation: str = ""
    options: Sequence[str] = ()
    closed: bool = True
    first_value: str = ""


def write_blank_form(stream: IO[bytes], columns: Sequence[BlankColumn], titles: tuple[str, str, str]) -> None:
    """`titles` name the sheet to fill in, the explanations, and the hidden sheet that holds the options."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    form, guide, options = map(workbook.create_sheet, titles)
    form.freeze_panes = "A2"
    options.sheet_state = "hidden"
    guide.column_dimensions["A"].width = _WIDEST
    guide.column_dimensions["B"].width = 100
    for number, column in enumerate(columns, 1):
        letter = column_letter(number - 1)
        widest = max(map(len, [column.heading, *column.options]))
        form.column_dimensions[letter].width = min(max(widest + 3, 12), _WIDEST)
        form.column_dimensions[letter].number_format = _FORMATS[column.holds]
        _put(form, 1, number, column.heading, bold=True)
        if column.first_value:
            _put(form, 2, number, column.first_value)
        _put(guide, number, 1, column.heading, bold=True)
        _put(guide, number, 2, column.explanation)
        for row, option in enumerate(column.options, 1):
            _put(options, row, number, option)
        if column.options:
            # A range, because a list written out is limited to 255 characters and cannot hold a comma.
            source = f"{quote_sheetname(options.title)}!${letter}$1:${letter}${len(column.options)}"
            drop_down = DataValidation(type="list", formula1=source, allow_blank=True, showErrorMessage=column.closed)
            drop_down.add(f"{letter}2:{letter}{_LAST_ROW}")
            form.add_data_validation(drop_down)
    workbook.save(stream)


def _put(sheet: Any, row: int, column: int, text: str, bold: bool = False) -> None:
    cell = sheet.cell(row, column, escape_for_xlsx(text))
    cell.data_type = "s"  # never a formula
    cell.font = Font(name="Calibri", size=11, bold=bold)
    cell.alignment = Alignment(wrap_text=True, vertical="top")
