"""Finds the error cells of an XLS workbook, which calamine reads as blanks."""

import struct
from collections import defaultdict
from collections.abc import Iterator

from ..cells import UNKNOWN_ERROR

SheetErrors = dict[int, dict[int, str]]  # row number, then column index

_ERROR_NAMES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_BEGIN, _SHEET, _FORMULA, _BOOLEAN_OR_ERROR = 0x809, 0x85, 0x06, 0x205


def find_errors(workbook: bytes) -> dict[int, SheetErrors]:
    """The error cells of each sheet, by the sheet's index."""
    sheet_at: dict[int, int] = {}
    errors: dict[int, SheetErrors] = defaultdict(lambda: defaultdict(dict))
    sheet = -1
    for position, kind, body in _records(workbook):
        code = None
        if kind == _SHEET:
            sheet_at[struct.unpack_from("<I", body)[0]] = len(sheet_at)
        elif kind == _BEGIN:
            sheet = sheet_at.get(position, sheet)
        elif kind == _BOOLEAN_OR_ERROR and body[7] == 1:
            code = body[6]
        elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
            code = body[8]
        if code is not None:
            row, column = struct.unpack_from("<HH", body)
            errors[sheet][row + 1][column] = _ERROR_NAMES.get(code, UNKNOWN_ERROR)
    return errors


def _records(workbook: bytes) -> Iterator[tuple[int, int, bytes]]:
    position = 0
    while position + 4 <= len(workbook):
        kind, length = struct.unpack_from("<HH", workbook, position)
        yield position, kind, workbook[position + 4 : position + 4 + length]
        position += 4 + length
