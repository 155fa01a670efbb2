"""Reads XLSX workbooks: calamine gives the values, and a scan of the XML gives what `marks` says that it lacks.

openpyxl would tell formats and errors, but it is several times slower, and in the mode that keeps to the limits it
tells neither merged cells, nor hidden rows, nor a formula that has no saved result.
"""

import re
from decimal import Decimal
from zipfile import ZipFile

from openpyxl.utils.cell import column_index_from_string

from ..cells import UNCALCULATED, UNKNOWN_ERROR, is_error_cell, tidy
from ..dates import EPOCH_1904
from ..escaping import unescape_xlsx
from ..problems import not_a_table
from ..sheet import SheetCollector
from .archive import Attributes, local_name, parse_xml
from .marks import Marks, SheetMarks
from .package import content_of, part_of_kind, relationships, workbook_part, worksheets
from .xls import read_through_calamine

_TRUE = ("1", "true")
_RANGE = re.compile(r"([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})")
# More digits than calamine's floats keep, as a program may write an identity number.
_LONG_INTEGER = re.compile(r"[0-9]{16,20}")


def read_xlsx(archive: ZipFile, collector: SheetCollector) -> None:
    path = workbook_part(archive)
    if not path.endswith(".xml"):
        raise not_a_table()
    workbook = _Workbook()
    parse_xml(archive, path, workbook.start)
    parts = relationships(archive, path)
    if styles := part_of_kind(parts, "styles"):
        parse_xml(archive, styles, workbook.start, workbook.end)
    marks = workbook.marks
    marks.take_styles(workbook.format_ids, workbook.own_formats)
    for place, name, sheet_path in worksheets(workbook.sheets, parts, collector.limits):
        marks.sheets[place] = SheetMarks(name, collector.limits)
        scan = _SheetScan(workbook, marks.sheets[place])
        parse_xml(archive, sheet_path, scan.start, scan.end, scan.pieces.append)
    read_through_calamine(content_of(archive), marks, collector)


class _Workbook:
    """What the sheets share, gathered from the workbook's index and its styles."""

    def __init__(self) -> None:
        self.marks = Marks()
        self.sheets: list[tuple[str, str]] = []
        self.awaits_calculation = False
        self.own_formats: dict[int, str] = {}
        self.format_ids: list[int] = []
        self._section = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local_name(tag)
        if tag == "sheet":
            identifier = {local_name(key): value for key, value in attributes.items()}["id"]
            self.sheets.append((attributes["name"], identifier))
        elif tag == "workbookPr" and attributes.get("date1904") in _TRUE:
            self.marks.epoch = EPOCH_1904
        elif tag == "calcPr":
            self.awaits_calculation = attributes.get("fullCalcOnLoad") in _TRUE
        elif tag in ("numFmts", "cellXfs"):
            self._section = tag
        elif tag == "numFmt" and self._section == "numFmts":
            self.own_formats[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif tag == "xf" and self._section == "cellXfs":
            self.format_ids.append(int(attributes.get("numFmtId", 0)))

    def end(self, tag: str) -> None:
        if local_name(tag) == self._section:
            self._section = ""


class _SheetScan:
    def __init__(self, workbook: _Workbook, marks: SheetMarks) -> None:
        self.pieces: list[str] = []
        self._workbook = workbook
        self._marks = marks
        self._row = 0
        self._column = -1
        self._attributes: Attributes = {}
        self._has_formula = False
        self._stored: str | None = None
        self._inline = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        self.pieces.clear()
        if ":" in tag:
            tag = local_name(tag)
        if tag == "c":
            self._start_cell(attributes)
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._row = int(attributes.get("r", self._row + 1))
            self._column = -1
            if attributes.get("hidden") in _TRUE:
                self._marks.hidden_rows.add(self._row)
        elif tag == "mergeCell" and (span := _RANGE.fullmatch(attributes.get("ref", ""))):
            self._marks.merges.append((column_index_from_string(span[1]) - 1, int(span[2]), int(span[3])))

    def end(self, tag: str) -> None:
        if ":" in tag:
            tag = local_name(tag)
        if tag == "v":
            self._stored = "".join(self.pieces)
        elif tag == "t":
            self._inline += "".join(self.pieces)
        elif tag == "c" and (self._stored or self._inline or self._has_formula or self._attributes.get("t") == "e"):
            self._mark_cell()

    def _start_cell(self, attributes: Attributes) -> None:
        self._attributes = attributes
        self._has_formula = False
        self._stored = None
        self._inline = ""
        if reference := attributes.get("r"):
            letters = reference.rstrip("0123456789")
            self._column = column_index_from_string(letters) - 1
            self._row = int(reference[len(letters) :])
        else:
            self._column += 1

    def _mark_cell(self) -> None:
        marks = self._marks
        row = self._row
        column = self._column
        marks.require_room(row, column)
        kind = self._attributes.get("t", "n")
        stored = self._stored or ""
        if kind == "e":
            marks.cells[row][column] = stored if is_error_cell(stored) else UNKNOWN_ERROR
        elif kind == "inlineStr":
            if self._stored is not None:  # calamine may then read it as a blank
                marks.cells[row][column] = tidy(unescape_xlsx(self._inline or stored))
        elif kind != "str" and self._has_formula and self._is_uncalculated(stored):
            marks.cells[row][column] = UNCALCULATED
        elif kind == "n" and _LONG_INTEGER.fullmatch(stored):
            marks.cells[row][column] = Decimal(stored)
        elif kind == "n" and (style := int(self._attributes.get("s", 0))) in self._workbook.marks.styles:
            marks.note_style(row, column, style)

    def _is_uncalculated(self, stored: str) -> bool:
        """Programs that write formulas without calculating them store nothing, or a zero and a request to calculate."""
        return not stored or (stored == "0" and self._workbook.awaits_calculation)
