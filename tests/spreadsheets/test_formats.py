"""The formats that offices send besides CSV and XLSX, and what each says beyond its values."""

import io
import random
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.utils import timezone
from openpyxl import load_workbook
from openpyxl.utils.datetime import MAC_EPOCH

from spreadsheets import Month, Percentage, Records, Spelling, csv_lines, open_file, write_xlsx
from spreadsheets.writing import csv_chunks

from .samples import (
    FIXTURES,
    Shown,
    cells_of,
    ods,
    ods_cell,
    refusal,
    spreadsheetml,
    styled_xlsx,
    xlsb,
    xlsx,
    xlsx_from_xml,
    zipped,
)

KILOS = '#,##0" kg"'
IN_KILOS = {
    "xlsx": styled_xlsx([[Shown(1500, KILOS)], ["x"]], hidden=[2]),
    "xlsb": xlsb([[1500], ["x"]], hidden=[2], number_format=KILOS),
    "xls": (FIXTURES / "styled.xls").read_bytes(),
    "ods": ods(
        "<table:table-row>"
        + ods_cell("<text:p>1.500 kg</text:p>", 'office:value-type="float" office:value="1500"')
        + f'</table:table-row><table:table-row table:visibility="filter">{ods_cell("<text:p>x</text:p>")}'
        + "</table:table-row>"
    ),
    "excel 2003": spreadsheetml(
        '<Column ss:StyleID="k"/><Row><Cell><Data ss:Type="Number">1500</Data></Cell></Row>'
        '<Row ss:Hidden="1"><Cell><Data ss:Type="String">x</Data></Cell></Row>',
        '<Style ss:ID="k"><NumberFormat ss:Format="#,##0\\ &quot;kg&quot;"/></Style>',
    ),
}


@pytest.mark.parametrize("kind", IN_KILOS)
def test_a_workbook_tells_its_number_formats_and_hidden_rows(kind):
    [sheet] = open_file(IN_KILOS[kind])
    cell = next(sheet.rows()).cells[0]
    assert (cell, cell.style.unit, sheet.hidden_rows) == (1500, "kg", {2})


def test_an_xls_tells_runs_of_numbers_percentages_and_its_epoch():
    [sheet] = open_file(IN_KILOS["xls"])
    first, second = sheet.rows()
    assert [cell.style.unit for cell in first.cells] == ["kg"] * 3
    assert (type(second.cells[0]), sheet.epoch) == (Percentage, date(1904, 1, 1))


def test_an_xlsb_error_is_not_a_blank():
    assert cells_of(xlsb([["a", b"\x07", 2.5], [b"\x2a"]])) == [["a", "#DIV/0!", Decimal("2.5")], ["#N/A"]]


def test_inline_text_is_read_once_wherever_its_copy_stands():
    cells = ["<v>8</v><is><t>8</t></is>", "<is><t>8</t></is><v>8</v>", "<v>8</v>", "<is><t>8</t></is>"]
    row = "".join(f'<c t="inlineStr">{cell}</c>' for cell in cells)
    assert cells_of(xlsx_from_xml(f"<row>{row}</row>")) == [["8"] * 4]


def test_a_long_identity_number_keeps_its_digits():
    assert cells_of(xlsx_from_xml("<row><c><v>12345678901234567891</v></c></row>")) == [[12345678901234567891]]


def test_a_workbook_s_count_of_days_is_a_date_by_its_own_epoch():
    days = []
    for change in (lambda workbook: None, lambda workbook: setattr(workbook, "epoch", MAC_EPOCH)):
        records = Records(open_file(xlsx([["day"], [46237]], change))[0])
        days += [Spelling.infer(records.sheet, records, [], [0]).date(row.cells[0], 0) for row in records]
    assert days == [date(2026, 8, 3), date(2030, 8, 4)]


def test_a_web_page_s_tables_are_laid_out_as_a_spreadsheet_lays_them():
    page = """<meta charset=latin1><style>td {}</style><h1>Flota</h1><table><tr><th rowspan=2>Placa<th colspan=2>Año
        <tr><td>a&nbsp;<b>b</b><br>c<td>&lt;5</table><table><tr style="display: none"><td><td>x</td></tr></table>"""
    [sheet] = open_file(page.encode("latin-1"))
    assert [row.cells for row in sheet.rows()] == [["Flota"], ["Placa", "Año"], ["Placa", "a b c", "<5"], [None, "x"]]
    assert sheet.hidden_rows == {4}


def test_excel_2003_cells_keep_their_types_and_places():
    table = """<Row ss:Index="3"><Cell ss:MergeAcross="1"><Data ss:Type="String">a</Data>
        <Comment><Data>note</Data></Comment></Cell><Cell><Data ss:Type="DateTime">2026-08-03T00:00:00.000</Data></Cell>
        <Cell ss:Index="5"><Data ss:Type="Boolean">1</Data></Cell><Cell><Data ss:Type="Error">#N/A</Data></Cell>
        <Cell ss:Formula="=1+1"/></Row>"""
    [sheet] = open_file(
        spreadsheetml(table, after="<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>")
    )
    [row] = sheet.rows()
    assert (row.number, row.cells) == (3, ["a", None, date(2026, 8, 3), None, True, "#N/A", "#FORMULA!"])
    assert sheet.hidden


def test_a_zip_gives_its_one_table():
    members = {"flota/a.xlsx": xlsx([["a"]]), "__MACOSX/flota/._a.xlsx": "x", "LEEME.txt": "Hola, Ana", "a.pdf": "x"}
    assert cells_of(zipped(members)) == [["a"]]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped({"a.csv": "a,b", "b.csv": "a,b"}), "several tables: a.csv, b.csv"),
        (zipped({"a.csv": zipped({"b.csv": "a,b"})}), "not a table"),
        (b"<table><tr><td>1</td></tr></table><table><tr><td>2", "not a table"),
        (b'<table><tr><td colspan="9999">1<td>2</table>', "256 columns"),
        (spreadsheetml("<Row>")[:-9], "damaged"),
        (spreadsheetml('<Row><Cell ss:Index="999999"><Data>x</Data></Cell></Row>'), "256 columns"),
        (xlsx_from_xml('<row r="1000000"><c r="CA1000000"><v>1</v></c></row>'), "cells"),
    ],
    ids=range(7),
)
def test_what_cannot_be_read_whole_is_refused(data, cause):
    assert cause in refusal(data).message


def test_a_value_may_run_over_the_lines_of_two_batches():
    rows = [[f"P{number}", "one\ntwo\n" + "x" * (number % 90), "a,b"] for number in range(1, 3000) if number % 90]
    assert cells_of("".join(csv_lines(rows))) == rows


def test_many_lines_at_once_are_written_as_each_alone():
    chance = random.Random(1)
    kinds = [
        [None, "a", "a,b", "a;b", 'say "x"', "ñ\u00a0"],
        ["a", "=1", " -2", "'@x", "a\nb", "\r", "\x01", "\ud800"],
        [None, 1, Decimal("-1.50"), Decimal("0.1")],
        [Decimal("1E+3"), Decimal("1E-9"), 5],
        [True, date(2026, 1, 2), "a", 1],
    ]
    for separator in ",;":
        for count in (1, 2, 3, 250):
            rows = [[chance.choice(kind) for kind in kinds] for _ in range(count)]
            assert "".join(csv_chunks(rows, separator)) == "".join(csv_lines(rows, separator))


def test_moments_and_months_are_written_as_dates_in_local_time():
    row = [datetime(2026, 8, 3, 23, 30, tzinfo=UTC), Month(2026, 8, 1)]
    with timezone.override("Africa/Malabo"):
        write_xlsx(stream := io.BytesIO(), [("Days", [["a", "b"], row])])
    moment, month = load_workbook(stream).active[2]
    assert (moment.value, month.value) == (datetime(2026, 8, 4, 0, 30), datetime(2026, 8, 1))
    assert month.number_format == "yyyy-mm"
    assert list(csv_lines([row])) == ["2026-08-03T23:30:00+00:00,2026-08\r\n"]
