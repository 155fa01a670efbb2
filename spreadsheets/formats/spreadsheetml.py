"""Reads Excel 2003 XML, which older systems export under the name `.xls`. Neither calamine nor openpyxl reads it."""

from collections.abc import Iterable
from datetime import datetime
from xml.parsers import expat

from ..cells import UNCALCULATED, UNKNOWN_ERROR, Cell, NumberStyle, column_letter, is_error_cell, tidy
from ..dates import EPOCH_1900, EPOCH_1904
from ..problems import damaged_workbook
from ..sheet import SheetCollector
from .archive import Attributes, local_name, parse_chunks
from .values import number_style, stored_moment, stored_number, styled

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_NAMED_FORMATS = {"Percent": "0.00%", "Fixed": "0.00", "Standard": "0.00", "Euro Currency": '0.00"€"'}


def read_spreadsheetml(texts: Iterable[str], collector: SheetCollector) -> None:
    workbook = _Workbook(collector)
    try:
        parse_chunks(texts, workbook.start, workbook.end, workbook.text)
    except (expat.ExpatError, LookupError, ValueError, OverflowError) as error:
        raise damaged_workbook() from error


def _count(attributes: Attributes, name: str, default: int) -> int:
    count = int(attributes.get(name, default))
    if not 0 <= count < 2**32:
        raise damaged_workbook()
    return count


class _Workbook:
    def __init__(self, collector: SheetCollector) -> None:
        self._collector = collector
        self._epoch = EPOCH_1900
        self._styles: dict[str, NumberStyle] = {}
        self._style = ""
        self._sheet = ""
        # The style of each of the sheet's columns, for the cells that have none.
        self._column_styles: dict[int, str] = {}
        self._row = 0
        self._row_attributes: Attributes = {}
        self._column = 0
        self._cells: list[Cell] = []
        self._attributes: Attributes = {}
        self._kind = ""
        self._pieces: list[str] = []
        self._in_data = False
        self._in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local_name(tag)
        attributes = {local_name(name): value for name, value in attributes.items()}
        if tag == "Cell":
            self._column = _count(attributes, "Index", self._column + 1)
            self._attributes = attributes
            self._kind = ""
            self._pieces = []
        elif tag == "Data" and not self._in_comment:
            self._in_data = True
            self._kind = attributes.get("Type", "String")
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Row":
            self._row = _count(attributes, "Index", self._row + 1)
            self._row_attributes = attributes
            self._column = 0
        elif tag == "Column":
            first = _count(attributes, "Index", self._column + 1)
            self._column = first + _count(attributes, "Span", 0)
            for column in range(first, min(self._column, self._collector.limits.max_columns) + 1):
                self._column_styles[column] = attributes.get("StyleID", "")
        elif tag == "Worksheet":
            self._start_sheet(attributes.get("Name", ""))
        elif tag == "Style":
            self._style = attributes.get("ID", "")
            self._styles[self._style] = self._styles.get(attributes.get("Parent", ""), NumberStyle())
        elif tag == "NumberFormat":
            code = attributes.get("Format", "")
            self._styles[self._style] = number_style(_NAMED_FORMATS.get(code, code))
        elif tag == "Date1904":
            self._epoch = EPOCH_1904
        elif tag == "Visible":
            self._pieces = []
            self._in_data = True

    def text(self, piece: str) -> None:
        if self._in_data:
            self._pieces.append(piece)

    def end(self, tag: str) -> None:
        tag = local_name(tag)
        if tag == "Data":
            self._in_data = False
        elif tag == "Comment":
            self._in_comment = False
        elif tag == "Cell":
            if self._column < 1:
                raise damaged_workbook()
            self._collector.place(self._cells, self._row, self._column - 1, self._cell())
            last_row = self._row + _count(self._attributes, "MergeDown", 0)
            self._collector.merge_down(self._column - 1, self._row, last_row)
            self._column += _count(self._attributes, "MergeAcross", 0)
        elif tag == "Row":
            self._collector.add_row(self._row, self._cells, hidden=self._row_attributes.get("Hidden") == "1")
            self._row += _count(self._row_attributes, "Span", 0)
            self._cells = []
        elif tag == "Visible":
            self._in_data = False
            if "Hidden" in "".join(self._pieces):
                self._collector.hide_sheet()

    def _start_sheet(self, name: str) -> None:
        self._collector.start_sheet(name, epoch=self._epoch)
        self._sheet = name
        self._column_styles = {}
        self._row = self._column = 0

    def _cell(self) -> Cell:
        text = tidy("".join(self._pieces))
        if text is None:
            return UNCALCULATED if "Formula" in self._attributes and self._kind != "String" else None
        if len(text) > self._collector.limits.max_cell_length:
            raise self._collector.limits.cell_too_long(self._sheet, self._row, column_letter(self._column - 1))
        if self._kind == "Error":
            return text if is_error_cell(text) else UNKNOWN_ERROR
        if self._kind == "Boolean":
            return text in ("1", "true")
        try:
            if self._kind == "Number":
                return styled(stored_number(text), self._styles.get(self._style_of_cell(), NumberStyle()))
            return stored_moment(datetime.fromisoformat(text)) if self._kind == "DateTime" else text
        except ValueError:  # programs that write this format by hand put any text under any type
            return text

    def _style_of_cell(self) -> str:
        inherited = self._row_attributes.get("StyleID") or self._column_styles.get(self._column, "")
        return self._attributes.get("StyleID", inherited)
