"""Scans the records of an XLS workbook for its error cells, and the rest of what `marks` says that calamine lacks."""

import struct
from collections.abc import Iterator

from ..cells import UNKNOWN_ERROR
from ..dates import EPOCH_1904
from ..limits import Limits
from .marks import ERROR_NAMES, Marks, SheetMarks

SheetErrors = dict[int, dict[int, str]]  # row number, then column index

_BEGIN = 0x809
_SHEET = 0x85
_DATE_MODE = 0x22
_FORMAT = 0x41E
_STYLE = 0xE0
_ROW = 0x208
_FORMULA = 0x06
_BOOLEAN_OR_ERROR = 0x205
_NUMBER = 0x203
_SHORT_NUMBER = 0x27E
_SHORT_NUMBERS = 0xBD
_EXCEL_97 = b"\x00\x06"
_HIDDEN_FLAG = 0x20
# Their ids are the built-in ones, but a workbook lists them with the currency sign of the computer that saved it.
_FIRST_OWN_FORMAT = 50


def find_marks(workbook: bytes, limits: Limits) -> Marks:
    marks = Marks()
    own_formats: dict[int, str] = {}
    format_ids: list[int] = []
    sheet_at: dict[int, int] = {}
    sheet = None
    for position, kind, body in _records(workbook):
        if kind == _BEGIN and position in sheet_at:
            if sheet is None:
                marks.take_styles(format_ids, own_formats)
            sheet = marks.sheets[sheet_at[position]] = SheetMarks("", limits)
        elif sheet:
            _mark(kind, body, marks, sheet)
        elif kind == _SHEET:
            sheet_at[struct.unpack_from("<I", body)[0]] = len(sheet_at)
        elif kind == _DATE_MODE and body[0]:
            marks.epoch = EPOCH_1904
        elif kind == _FORMAT and (format_id := struct.unpack_from("<H", body)[0]) >= _FIRST_OWN_FORMAT:
            own_formats[format_id] = _format_code(body, is_unicode=workbook[4:6] == _EXCEL_97)
        elif kind == _STYLE:
            format_ids.append(struct.unpack_from("<H", body, 2)[0])
    return marks


def find_errors(workbook: bytes) -> dict[int, SheetErrors]:
    """The error cells of each sheet, by the sheet's index."""
    sheets = find_marks(workbook, Limits()).sheets
    return {
        index: {row: {column: str(cell) for column, cell in cells.items()} for row, cells in sheet.cells.items()}
        for index, sheet in sheets.items()
    }


def _mark(kind: int, body: bytes, marks: Marks, sheet: SheetMarks) -> None:
    if kind == _ROW and body[12] & _HIDDEN_FLAG:
        sheet.hidden_rows.add(struct.unpack_from("<H", body)[0] + 1)
    if kind not in (_FORMULA, _BOOLEAN_OR_ERROR, _NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS):
        return
    row, first_column = struct.unpack_from("<HH", body)
    if kind == _BOOLEAN_OR_ERROR and body[7] == 1:
        sheet.cells[row + 1][first_column] = ERROR_NAMES.get(body[6], UNKNOWN_ERROR)
    elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
        sheet.cells[row + 1][first_column] = ERROR_NAMES.get(body[8], UNKNOWN_ERROR)
    # A run of numbers has six bytes for each, and every number's first two are its style.
    for column, start in enumerate(range(4, len(body) - 2, 6) if kind == _SHORT_NUMBERS else [4], first_column):
        if (style := struct.unpack_from("<H", body, start)[0]) in marks.styles:
            sheet.require_room(row + 1, column)
            sheet.note_style(row + 1, column, style)


def _format_code(body: bytes, is_unicode: bool) -> str:
    if not is_unicode:
        return body[3:].decode("cp1252", "replace")
    return body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")


def _records(workbook: bytes) -> Iterator[tuple[int, int, bytes]]:
    position = 0
    while position + 4 <= len(workbook):
        kind, length = struct.unpack_from("<HH", workbook, position)
        yield position, kind, workbook[position + 4 : position + 4 + length]
        position += 4 + length
