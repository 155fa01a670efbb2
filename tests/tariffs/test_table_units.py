"""A currency or a scale beside a table's figures is converted or refused."""

from decimal import Decimal

import pytest

from spreadsheets.notation import style_of
from tariffs.engine.headings import labelled_tables
from tariffs.sheets.table_file import read_table
from tariffs.sheets.workbook_reader import read_workbook
from tests.engine.building import spec

from .test_files import problems
from .test_new_workbook import workbook
from .test_short_workbooks import small

TARIFF = spec("""
    currency: XAF
    factors:
      seats: {kind: whole}
      zone: {kind: choice, choices: {north: North, rich: Capital (millones)}}
    tables:
      listed: {rows: [{name: seats, bands: [">=1"]}], grid: ">=1 | 1"}
      rates: {unit: percent, rows: [{name: seats, bands: [">=1"]}], grid: ">=1 | 1"}
      grid: {rows: [{name: seats, bands: [">=1"]}], columns: [{name: zone, choices: [north, rich]}], grid: ">=1 | 1 2"}
    steps: {basic: {base: table("listed")}}
""")
TABLES = {table.code: table for table in labelled_tables(TARIFF)}


def figures(table, text, style=None):
    return [cell.figure for cell in read_table(TABLES[table], text.encode(), None, TARIFF, style)]


@pytest.mark.parametrize(
    ("table", "text", "expected"),
    [
        ("listed", "seats;Prima (miles de FCFA)\n>=1;95,5", [95500]),
        ("listed", "seats;Prima en miles de FCFA\n>=1;95", [95000]),
        ("listed", "seats;Prima por tonelada (miles de FCFA/t)\n>=1;95", [95000]),
        ("listed", "seats;figure\n>=1;95 mil", [95000]),
        ("listed", "seats;Prima mensual por plaza (art. 7)\n>=1;95.000 francos CFA", [95000]),
        ("listed", "seats;Prima por mil litros\n>=1;95", [95]),
        ("rates", "seats;Recargo (por ciento)\n>=1;7,5 %", [Decimal("7.5")]),
        ("grid", "seats;North (miles de FCFA);Capital (millones)\n>=1;95;7", [95000, 7]),
    ],
)
def test_what_converts_is_converted(table, text, expected):
    assert figures(table, text) == expected


@pytest.mark.parametrize(
    ("table", "text", "cause"),
    [
        ("listed", "seats;figure\n>=1;145 euros", "“145 euros” is in another unit"),
        ("listed", "seats;figure\n;miles\n>=1;95", "“miles” is not a number"),
        ("listed", "seats;figure (€)\n>=1;145", "does not convert"),
        ("listed", "seats;Prima (x100)\n>=1;145", "may be a unit"),
        ("listed", "Primas (miles de FCFA)\nseats;figure\n>=1;145", "says “miles de FCFA”"),
        ("rates", "seats;Tasa por mil\n>=1;2", "does not convert"),
        ("rates", "seats;figure\n>=1;2 EUR", "is in another unit"),
        ("grid", "seats;north (€)\n>=1;145", "does not convert"),
        ("grid", "Plazas (miles de FCFA);north;rich\n>=1;95;7", "says “miles de FCFA”"),
    ],
)
def test_what_does_not_convert_is_refused_at_its_cell(table, text, cause):
    problem = problems(figures, table, text)[0]
    assert cause in problem and "column B" in problem


def test_a_caller_that_gives_no_currency_still_has_the_scale_read():
    assert read_table(TABLES["listed"], b"seats;Prima (miles de EUR)\n>=1;95")[0].figure == 95000


def test_a_semicolon_does_not_settle_a_figure_where_the_point_is_the_decimal_mark():
    assert "does not settle" in problems(figures, "listed", "seats;figure\n>=1;500,000", style_of("es_PA"))[0]


def test_a_workbook_s_table_is_read_in_the_workbook_s_currency():
    def read(heading, cell):
        decree = [["code", "regime", "currency"], ["xx", "fixed", "XAF"]]
        return read_workbook(workbook(small(decree=decree, basic=[["zone", heading], ["A", cell]]))).spec

    assert read("Prime (milliers de FCFA)", 95).tables[0].cells[0].figure == 95000
    assert "is in another unit" in problems(read, "Prime", "145 EUR")[0]
