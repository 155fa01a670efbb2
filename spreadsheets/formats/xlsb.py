"""Reads XLSB workbooks: calamine gives the values, and a scan of the records gives what `marks` says that it lacks."""

import struct
from collections.abc import Iterator
from zipfile import ZipFile

from ..cells import UNKNOWN_ERROR
from ..dates import EPOCH_1904
from ..sheet import SheetCollector
from .marks import ERROR_NAMES, Marks, SheetMarks
from .package import content_of, part_of_kind, relationships, workbook_part, worksheets
from .xls import read_through_calamine

_ROW = 0
_FORMAT = 44
_STYLE = 47
_PROPERTIES = 153
_SHEET = 156
_MERGE = 176
_CELL_STYLES_BEGIN = 617
_CELL_STYLES_END = 618
_FILLED_CELLS = range(2, 12)
_NUMBERS = (2, 5, 9)
_ERRORS = (3, 11)
_HIDDEN_FLAG = 0x10


def read_xlsb(archive: ZipFile, collector: SheetCollector) -> None:
    path = workbook_part(archive)
    marks = Marks()
    sheets = []
    for kind, body in _records(archive.read(path)):
        if kind == _PROPERTIES and body[0] & 1:
            marks.epoch = EPOCH_1904
        elif kind == _SHEET:
            identifier, end = _text_at(body, 8)
            sheets.append((_text_at(body, end)[0], identifier))
    parts = relationships(archive, path)
    if styles := part_of_kind(parts, "styles"):
        _scan_styles(archive.read(styles), marks)
    for place, name, sheet_path in worksheets(sheets, parts, collector.limits):
        marks.sheets[place] = SheetMarks(name, collector.limits)
        _scan_sheet(archive.read(sheet_path), marks, marks.sheets[place])
    read_through_calamine(content_of(archive), marks, collector)


def _scan_styles(data: bytes, marks: Marks) -> None:
    own_formats = {}
    format_ids = []
    in_cell_styles = False
    for kind, body in _records(data):
        if kind == _FORMAT:
            own_formats[struct.unpack_from("<H", body)[0]] = _text_at(body, 2)[0]
        elif kind in (_CELL_STYLES_BEGIN, _CELL_STYLES_END):
            in_cell_styles = kind == _CELL_STYLES_BEGIN
        elif kind == _STYLE and in_cell_styles:
            format_ids.append(struct.unpack_from("<H", body, 2)[0])
    marks.take_styles(format_ids, own_formats)


def _scan_sheet(data: bytes, marks: Marks, sheet: SheetMarks) -> None:
    row = 0
    for kind, body in _records(data):
        if kind == _ROW:
            row = struct.unpack_from("<I", body)[0] + 1
            if body[11] & _HIDDEN_FLAG:
                sheet.hidden_rows.add(row)
        elif kind in _FILLED_CELLS:
            column, style = struct.unpack_from("<IH", body)
            sheet.require_room(row, column)
            if kind in _ERRORS:
                sheet.cells[row][column] = ERROR_NAMES.get(body[8], UNKNOWN_ERROR)
            elif kind in _NUMBERS and style in marks.styles:
                sheet.note_style(row, column, style)
        elif kind == _MERGE:
            first, last, column = struct.unpack_from("<III", body)
            sheet.merges.append((column, first + 1, last + 1))


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    position = 0
    while position < len(data):
        kind, position = _number_at(data, position)
        length, position = _number_at(data, position)
        yield kind, data[position : position + length]
        position += length


def _number_at(data: bytes, position: int) -> tuple[int, int]:
    """Seven bits to a byte, whose eighth says that another follows. It gives where the number ends too."""
    number = 0
    for place in range(4):
        number |= (data[position + place] & 0x7F) << 7 * place
        if data[position + place] < 0x80:
            break
    return number, position + place + 1


def _text_at(body: bytes, position: int) -> tuple[str, int]:
    end = position + 4 + 2 * struct.unpack_from("<I", body, position)[0]
    return body[position + 4 : end].decode("utf-16-le", "replace"), end
