"""Reads XLSX workbooks as a stream."""

import posixpath
import re
from datetime import datetime
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from ..cells import UNCALCULATED, UNKNOWN_ERROR, Cell, is_error_cell, tidy
from ..escaping import unescape_xlsx
from ..problems import damaged_workbook, not_a_table
from ..sheet import SheetCollector
from .archive import Attributes, local_name, parse_xml
from .values import stored_moment, stored_number

_TRUE = ("1", "true")
_FORMAT_LITERALS = re.compile(r'"[^"]*"|[\\_*].')
_LONGEST_FORMAT = 255
_RANGE = re.compile(r"([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})")


def read_xlsx(archive: ZipFile, collector: SheetCollector) -> None:
    if "_rels/.rels" not in archive.namelist():
        raise not_a_table()
    path = _part_of_kind(_relationships(archive, ""), "officeDocument")
    if not path or not path.endswith(".xml"):
        raise not_a_table()
    workbook = _Workbook()
    parse_xml(archive, path, workbook.start)
    if not workbook.sheets:  # a text document or a presentation
        raise not_a_table()
    parts = _relationships(archive, path)
    if styles := _part_of_kind(parts, "styles"):
        parse_xml(archive, styles, workbook.start, workbook.end)
    if strings := _part_of_kind(parts, "sharedStrings"):
        shared = _SharedStrings(workbook.strings)
        parse_xml(archive, strings, shared.start, shared.end, shared.text)
    if len({parts[identifier] for _name, identifier, _hidden in workbook.sheets}) < len(workbook.sheets):
        raise damaged_workbook()  # one sheet read many times over would get round the size limit
    for name, identifier, hidden in workbook.sheets:
        kind, sheet_path = parts[identifier]
        if kind == "worksheet":
            collector.start_sheet(name, hidden=hidden)
            sheet = _Worksheet(workbook, collector)
            parse_xml(archive, sheet_path, sheet.start, sheet.end, sheet.text)


def _relationships(archive: ZipFile, path: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that the part at `path` refers to, by identifier."""
    folder, name = posixpath.split(path)
    parts = {}

    def start(tag: str, attributes: Attributes) -> None:
        if local_name(tag) == "Relationship":
            target = posixpath.normpath(posixpath.join(folder, attributes["Target"])).lstrip("/")
            parts[attributes["Id"]] = (posixpath.basename(attributes["Type"]), target)

    parse_xml(archive, posixpath.join(folder, "_rels", f"{name}.rels"), start)
    return parts


def _part_of_kind(parts: dict[str, tuple[str, str]], wanted: str) -> str | None:
    return next((path for kind, path in parts.values() if kind == wanted), None)


class _Workbook:
    """What the sheets share, gathered from the workbook's index and its styles."""

    def __init__(self) -> None:
        self.sheets: list[tuple[str, str, bool]] = []
        self.strings: list[str | None] = []
        self.epoch = WINDOWS_EPOCH
        self.awaits_calculation = False
        self.date_styles: set[str] = set()
        self.percent_styles: set[str] = set()
        self._formats = dict(BUILTIN_FORMATS)
        self._style_index: int | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local_name(tag)
        if tag == "sheet":
            identifier = {local_name(key): value for key, value in attributes.items()}["id"]
            self.sheets.append((attributes["name"], identifier, attributes.get("state", "visible") != "visible"))
        elif tag == "workbookPr" and attributes.get("date1904") in _TRUE:
            self.epoch = MAC_EPOCH
        elif tag == "calcPr":
            self.awaits_calculation = attributes.get("fullCalcOnLoad") in _TRUE
        elif tag == "numFmt":
            self._formats[int(attributes["numFmtId"])] = attributes.get("formatCode", "")[:_LONGEST_FORMAT]
        elif tag == "cellXfs":
            self._style_index = 0
        elif tag == "xf" and self._style_index is not None:
            code = self._formats.get(int(attributes.get("numFmtId", 0)), "")
            if is_date_format(code):
                self.date_styles.add(str(self._style_index))
            elif "%" in _FORMAT_LITERALS.sub("", code):
                self.percent_styles.add(str(self._style_index))
            self._style_index += 1

    def end(self, tag: str) -> None:
        if local_name(tag) == "cellXfs":
            self._style_index = None


class _TextGatherer:
    """Collects the text of <v> and <t> elements, leaving out pronunciation guides."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._gathering = False
        self._in_pronunciation = False

    def text(self, piece: str) -> None:
        if self._gathering and not self._in_pronunciation:
            self._pieces.append(piece)

    def _take(self) -> str:
        text = "".join(self._pieces)
        self._pieces.clear()
        self._in_pronunciation = False
        return text


class _SharedStrings(_TextGatherer):
    def __init__(self, strings: list[str | None]) -> None:
        super().__init__()
        self._strings = strings

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local_name(tag)
        self._gathering = tag == "t"
        if tag == "rPh":
            self._in_pronunciation = True

    def end(self, tag: str) -> None:
        self._gathering = False
        if local_name(tag) == "si":
            self._strings.append(tidy(unescape_xlsx(self._take())))


class _Worksheet(_TextGatherer):
    def __init__(self, workbook: _Workbook, collector: SheetCollector) -> None:
        super().__init__()
        self._workbook = workbook
        self._collector = collector
        self._row = 0
        self._column = -1
        self._cells: list[Cell] = []
        self._attributes: Attributes = {}
        self._has_formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = local_name(tag)
        if tag == "c":
            self._attributes, self._has_formula = attributes, False
            self._pieces.clear()
            reference = attributes.get("r")
            self._column = (
                column_index_from_string(reference.rstrip("0123456789")) - 1 if reference else self._column + 1
            )
        elif tag == "v" or tag == "t":
            self._gathering = True
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._row = int(attributes.get("r", self._row + 1))
            self._cells, self._column = [], -1
        elif tag == "rPh":
            self._in_pronunciation = True
        elif tag == "mergeCell" and (span := _RANGE.fullmatch(attributes.get("ref", ""))):
            self._collector.merge_down(column_index_from_string(span[1]) - 1, int(span[2]), int(span[3]))

    def end(self, tag: str) -> None:
        self._gathering = False
        if ":" in tag:
            tag = local_name(tag)
        if tag == "c":
            self._collector.place(self._cells, self._row, self._column, self._cell(self._take()))
        elif tag == "row":
            self._collector.add_row(self._row, self._cells)
            self._cells = []

    def _cell(self, stored: str) -> Cell:
        kind = self._attributes.get("t", "n")
        if kind == "inlineStr" or kind == "str":
            return tidy(unescape_xlsx(stored))
        if kind == "e":
            return stored if is_error_cell(stored) else UNKNOWN_ERROR
        # Programs that write formulas without calculating them store nothing, or a zero and a request to calculate.
        if self._has_formula and (not stored or (stored == "0" and self._workbook.awaits_calculation)):
            return UNCALCULATED
        if not stored:
            return None
        if kind == "s":
            return self._workbook.strings[int(stored)]
        if kind == "b":
            return stored in _TRUE
        if kind == "d":
            return stored_moment(datetime.fromisoformat(stored)) if "-" in stored else stored
        return self._number_or_date(stored)

    def _number_or_date(self, stored: str) -> Cell:
        style = self._attributes.get("s", "0")
        if style in self._workbook.date_styles:
            try:
                return stored_moment(from_excel(float(stored), self._workbook.epoch))
            except (OverflowError, ValueError):
                pass  # an amount in a cell that was left formatted as a date
        return stored_number(stored, percent=style in self._workbook.percent_styles)
