"""Builds small files for the tests."""

import io
import struct
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import Workbook

from spreadsheets import FileProblem, Limits, open_file

FIXTURES = Path(__file__).parent / "fixtures"


def cells_of(data, sheet=0):
    data = data.encode() if isinstance(data, str) else data
    return [row.cells for row in open_file(data)[sheet].rows()]


def refusal(data, **limits):
    with pytest.raises(FileProblem) as caught:
        open_file(data.encode() if isinstance(data, str) else data, Limits(**limits))
    return caught.value


def zipped(members):
    stream = io.BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def unzipped(data):
    with ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx(rows, change=lambda workbook: None):
    workbook = Workbook()
    workbook.active.title = "Flota"
    for row in rows:
        workbook.active.append(row)
    change(workbook)
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def xlsx_from_xml(rows, strings="", prolog=""):
    members = unzipped(xlsx([["x"]]))
    members["xl/worksheets/sheet1.xml"] = f"{prolog}<worksheet><sheetData>{rows}</sheetData></worksheet>"
    members["xl/sharedStrings.xml"] = f"<sst>{strings}</sst>"
    members["xl/_rels/workbook.xml.rels"] = (
        '<Relationships><Relationship Id="rId1" Type="x/worksheet" Target="worksheets/sheet1.xml"/>'
        '<Relationship Id="rId2" Type="x/sharedStrings" Target="/xl/sharedStrings.xml"/></Relationships>'
    )
    return zipped(members)


def ods(rows, manifest="<manifest:manifest/>"):
    table = f'<table:table table:name="Frota">{rows}</table:table>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": manifest,
            "content.xml": f"<office:document-content>{table}</office:document-content>",
        }
    )


def ods_row(*cells, repeat=1):
    return f'<table:table-row table:number-rows-repeated="{repeat}">{"".join(cells)}</table:table-row>'


def ods_cell(content="", attributes="", repeat=1):
    return f'<table:table-cell table:number-columns-repeated="{repeat}" {attributes}>{content}</table:table-cell>'


class Shown(NamedTuple):
    """A workbook's number, with its number format."""

    number: object
    format: str


def styled_xlsx(rows, hidden=(), change=lambda workbook: None):
    def style(workbook):
        for number, row in enumerate(rows, 1):
            workbook.active.row_dimensions[number].hidden = number in hidden
            for column, cell in enumerate(row, 1):
                if isinstance(cell, Shown):
                    workbook.active.cell(number, column).number_format = cell.format
        change(workbook)

    return xlsx([[cell.number if isinstance(cell, Shown) else cell for cell in row] for row in rows], style)


def web_page(rows):
    lines = ("".join(f"<td>{escape(cell or '')}</td>" for cell in row) for row in rows)
    return f"<html><body><table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table></body></html>".encode()


def spreadsheetml(table, styles="", after=""):
    namespace = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{namespace}" xmlns:ss="{namespace}"><Styles>{styles}</Styles>'
        f'<Worksheet ss:Name="Flota"><Table>{table}</Table>{after}</Worksheet></Workbook>'
    ).encode()


def _record(kind, body=b""):
    def in_sevens(number):
        return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + in_sevens(number >> 7)

    return in_sevens(kind) + in_sevens(len(body)) + body


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(rows, hidden=(), number_format="General"):
    """Every number has the one format, and bytes are an error's code."""
    cells = b""
    for number, row in enumerate(rows):
        cells += _record(0, struct.pack("<IIHBBBI", number, 0, 300, 0, 0x10 * (number + 1 in hidden), 0, 0))
        for column, cell in enumerate(row):
            kind = {str: 6, bytes: 3}.get(type(cell), 5)
            value = _wide(cell) if kind == 6 else cell if kind == 3 else struct.pack("<d", cell)
            cells += _record(kind, struct.pack("<II", column, kind == 5) + value)
    one, two = struct.pack("<I", 1), struct.pack("<I", 2)
    styles = _record(615, one) + _record(44, struct.pack("<H", 164) + _wide(number_format)) + _record(616)
    styles += _record(617, two) + b"".join(_record(47, struct.pack("<HH12x", 0, key)) for key in (0, 164))
    sheets = _record(143) + _record(156, struct.pack("<II", 0, 1) + _wide("rId1") + _wide("Flota")) + _record(144)
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = f'<Relationship Id="{{}}" Type="{kinds}/{{}}" Target="{{}}"/>'
    parts = link.format("rId1", "worksheet", "worksheets/sheet1.bin") + link.format("rId2", "styles", "styles.bin")
    return zipped(
        {
            "_rels/.rels": f"<Relationships>{link.format('rId1', 'officeDocument', 'xl/workbook.bin')}</Relationships>",
            "xl/_rels/workbook.bin.rels": f"<Relationships>{parts}</Relationships>",
            "xl/workbook.bin": _record(131) + _record(153, bytes(12)) + sheets + _record(157, bytes(26)) + _record(132),
            "xl/styles.bin": styles + _record(618),
            "xl/worksheets/sheet1.bin": _record(129) + _record(148, bytes(16)) + _record(145) + cells + _record(146),
        }
    )
