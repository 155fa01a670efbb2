"""Builds small files for the tests."""

import io
from pathlib import Path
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
