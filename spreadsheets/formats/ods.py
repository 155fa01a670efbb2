"""Reads OpenDocument spreadsheets as a stream.

Calamine reads ODS too. But it expands repeated rows and cells before any limit can be checked, and tells nothing of
errors, merged cells, hidden rows or units. A scan for those would be all of this parser, so it is not used.
"""

from datetime import datetime
from decimal import Decimal
from zipfile import ZipFile

from ..cells import UNCALCULATED, UNKNOWN_ERROR, Cell, NumberStyle, column_letter, is_error_cell, tidy
from ..dates import EPOCH_1900, EPOCH_1904
from ..decimals import number_readings, split_number
from ..problems import damaged_workbook, protected_workbook
from ..sheet import SheetCollector
from .archive import Attributes, local_name, parse_xml
from .values import stored_moment, stored_number, styled

_MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_MANIFEST = "META-INF/manifest.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACING = {"text:tab": "\t", "text:line-break": "\n"}


def is_ods(archive: ZipFile) -> bool:
    if "mimetype" not in archive.namelist():
        return False
    with archive.open("mimetype") as member:
        return member.read(len(_MEDIA_TYPE)) == _MEDIA_TYPE


def read_ods(archive: ZipFile, collector: SheetCollector) -> None:
    if _MANIFEST in archive.namelist():
        parse_xml(archive, _MANIFEST, _refuse_encryption)
    content = _Content(collector)
    parse_xml(archive, "content.xml", content.start, content.end, content.text)


def _refuse_encryption(tag: str, attributes: Attributes) -> None:
    if local_name(tag) == "encryption-data":
        raise protected_workbook()


def _count(attributes: Attributes, name: str) -> int:
    count = int(attributes.get(name, 1))
    if not 0 < count < 2**32:
        raise damaged_workbook()
    return count


def _as_shown(number: Cell, shown: str | None) -> Cell:
    """A cell keeps the text that it shows, so its format's unit and decimals are read off that."""
    parts = split_number(shown or "")
    if not (parts and isinstance(number, Decimal)):
        return number
    for reading in number_readings(parts[1]).values():
        places = -int(reading.as_tuple().exponent)
        for thousands in range(3):
            if abs(abs(number).scaleb(-3 * thousands) - reading) <= Decimal(1).scaleb(-places) / 2:
                return styled(number, NumberStyle(f"{parts[0]} {parts[2]}".strip(" ()-−"), places, thousands))
    return styled(number, NumberStyle(f"{parts[0]} {parts[2]}".strip(" ()-−")))


class _Content:
    def __init__(self, collector: SheetCollector) -> None:
        self._collector = collector
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._sheet = ""
        self._row = 1
        self._row_repeat = 1
        self._row_is_hidden = False
        self._epoch = EPOCH_1900
        self._column = 0
        self._cells: list[Cell] = []
        self._attributes: Attributes = {}
        self._pieces: list[str] = []
        self._length = 0
        self._in_paragraph = False
        self._skipped_depth = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        # Comments and drawings hold paragraphs too, and they are not the cell's text.
        if self._skipped_depth or tag.startswith(("office:annotation", "draw:", "table:dde-links")):
            self._skipped_depth += 1
        elif tag in _CELLS:
            self._attributes = attributes
            self._pieces = []
            self._length = 0
        elif tag == "text:p":
            self._in_paragraph = True
            self.text("\n" if self._pieces else "")
        elif tag == "text:s":
            self.text(" " * min(_count(attributes, "text:c"), self._collector.limits.max_cell_length + 1))
        elif tag in _SPACING:
            self.text(_SPACING[tag])
        elif tag == "table:table-row":
            self._cells = []
            self._column = 0
            self._row_repeat = _count(attributes, "table:number-rows-repeated")
            self._row_is_hidden = attributes.get("table:visibility") in ("collapse", "filter")
        elif tag == "table:null-date" and "table:date-value" in attributes:
            self._epoch = EPOCH_1904 if attributes["table:date-value"].startswith("1904") else EPOCH_1900
        elif tag == "table:table":
            self._sheet = attributes.get("table:name", "")
            self._row = 1
            hidden = attributes.get("table:style-name") in self._hidden_styles
            self._collector.start_sheet(self._sheet, hidden=hidden, epoch=self._epoch)
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, piece: str) -> None:
        if self._in_paragraph and not self._skipped_depth:
            self._pieces.append(piece)
            self._length += len(piece)
            if self._length > self._collector.limits.max_cell_length:
                raise self._collector.limits.cell_too_long(self._sheet, self._row, column_letter(self._column))

    def end(self, tag: str) -> None:
        if self._skipped_depth:
            self._skipped_depth -= 1
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag in _CELLS:
            repeat = _count(self._attributes, "table:number-columns-repeated")
            self._collector.place(self._cells, self._row, self._column, self._cell(), repeat)
            spanned = _count(self._attributes, "table:number-rows-spanned")
            self._collector.merge_down(self._column, self._row, self._row + spanned - 1)
            self._column += repeat
        elif tag == "table:table-row":
            self._collector.add_row(self._row, self._cells, self._row_repeat, self._row_is_hidden)
            self._row += self._row_repeat
            self._cells = []

    def _cell(self) -> Cell:
        attributes = self._attributes
        kind = attributes.get("office:value-type")
        shown = tidy("".join(self._pieces))
        if is_error_cell(shown):
            return shown
        if attributes.get("calcext:value-type") == "error":
            return UNKNOWN_ERROR
        if kind in ("float", "currency", "percentage") and "office:value" in attributes:
            number = stored_number(attributes["office:value"], percent=kind == "percentage")
            return number if kind == "percentage" else _as_shown(number, shown)
        if kind == "date" and "office:date-value" in attributes:
            return stored_moment(datetime.fromisoformat(attributes["office:date-value"]))
        if kind == "boolean" and "office:boolean-value" in attributes:
            return attributes["office:boolean-value"] == "true"
        if "table:formula" in attributes and kind != "string" and not self._pieces:
            return UNCALCULATED
        return tidy(attributes.get("office:string-value", "")) or shown
