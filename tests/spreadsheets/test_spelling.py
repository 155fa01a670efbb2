from datetime import date
from decimal import Decimal

import pytest

from spreadsheets import Row, Sheet, Spelling, ValueProblem, cell_text, column_letter, fold, read_yes_no
from spreadsheets.cells import tidy


def infer(*rows, separator=",", **options):
    return Spelling.infer(Sheet("", separator), [Row(1, list(cells)) for cells in rows], [0, 1], [0, 1], **options)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[(text, "1234.5") for text in ["1.234,5", "1,234.5", "1 234,5", "1\u202f234,5", "1'234.5", "1.2345E+3"]],
        *[(text, "1500") for text in ["1500 XAF", "€1500", "R$ 1 500", "1500 F CFA", "+1500", "Bs.1500"]],
        *[(text, "-12.50") for text in ["−12,50", "(12.50)", "-$12.50", "12,50-"]],
        ("1.172.244$00", "1172244.00"),
        ("0,125", "0.125"),
        ("1234.567", "1234.567"),
        (",5", "0.5"),
        ("7,5 %", "0.075"),
        ("123456789012345678901234567890.12", "123456789012345678901234567890.12"),
    ],
)
def test_a_number_that_shows_its_own_convention_is_read_exactly(text, value):
    assert cell_text(Spelling().number(text, 0)) == value


@pytest.mark.parametrize(
    "cell",
    [
        "NaN",
        "Infinity",
        "1e999",
        "1e999999999",
        "1.23.4",
        "12 34",
        "4a",
        "5 y 7",
        "1_000",
        "--1",
        "5 mil",
        "²",
        "-",
        "9" * 50,
        "> 5",
        True,
        date(2026, 1, 1),
        Decimal("NaN"),
        None,
    ],
)
def test_what_is_not_a_number_is_refused(cell):
    with pytest.raises(ValueProblem):
        Spelling().number(cell, 0)


@pytest.mark.parametrize(
    ("rows", "options", "value"),
    [
        ([["2,5"]], {}, "1234"),
        ([["2.5", "2,5"]], {}, "1.234"),
        ([[None, "1.000.000"]], {}, "1234"),
        ([], {"separator": ";"}, "1234"),
        ([[None, "0.5"]], {"separator": ";"}, "1.234"),
        ([], {"whole_columns": [0]}, "1234"),
        ([["2,5"]], {"decimal_mark": "."}, "1.234"),
    ],
)
def test_evidence_settles_a_number_that_could_be_read_two_ways(rows, options, value):
    assert infer(["1.234"], *rows, **options).number("1.234", 0) == Decimal(value)


@pytest.mark.parametrize(("rows", "options"), [([], {}), ([["2,5"], ["2.5"]], {}), ([["2.5"]], {"whole_columns": [0]})])
def test_missing_or_contradictory_evidence_is_refused_with_the_value_and_the_fix(rows, options):
    with pytest.raises(ValueProblem, match=r"“1\.234”.*Write 1234 or 1\.2340, or state"):
        infer(["1.234"], *rows, **options).number("1.234", 0)


def test_a_number_against_the_stated_mark_is_refused():
    with pytest.raises(ValueProblem, match="decimal mark"):
        Spelling(decimal_mark=",").number("2.5", 0)


@pytest.mark.parametrize(
    "cell",
    [
        "2026-03-28",
        "2026/3/28",
        "20260328",
        "28/03/2026",
        "3/28/26",
        "28.3.26",
        "28 de marzo de 2026",
        "28-mar-26",
        "28 de Março de 2026",
        "March 28th, 2026",
        "sáb, 28 mar. 2026",
        "2026-03-28T00:00:00Z",
        "28/03/2026 0:00",
        "3/28/2026 12:00:00 AM",
        date(2026, 3, 28),
    ],
)
def test_a_date_that_shows_its_own_order_is_read(cell):
    assert Spelling().date(cell, 0) == date(2026, 3, 28)


@pytest.mark.parametrize("cell", ["31/02/2026", "2026-13-01", "marzo 2026", "2026-03-28 14:30", Decimal(46000), None])
def test_what_is_not_a_date_is_refused(cell):
    with pytest.raises(ValueProblem):
        Spelling().date(cell, 0)


def test_a_serial_number_is_refused_with_both_days_that_it_could_mean():
    with pytest.raises(ValueProblem, match="2026-08-03 or 2030-08-04"):
        Spelling().date(Decimal(46237), 0)


def test_figures_in_full_width_are_plain_ones_and_other_text_is_kept():
    assert [tidy(text) for text in ("１２．５", "２０２６／３／２８", "東京１，２")] == [
        "12.5",
        "2026/3/28",
        "東京１，２",
    ]


@pytest.mark.parametrize(
    ("rows", "options", "month"),
    [
        ([["28/12/2024"]], {}, 2),
        ([["12/28/2024"]], {}, 1),
        ([[None, "28/12/24"]], {}, 2),
        ([], {"date_order": "mdy"}, 1),
    ],
)
def test_evidence_settles_the_order_of_day_and_month(rows, options, month):
    assert infer(*rows, **options).date("01/02/2024", 0).month == month


@pytest.mark.parametrize("rows", [[], [["28/12/2024"], ["12/28/2024"]]])
def test_a_date_with_no_settled_order_is_refused_by_name(rows):
    with pytest.raises(ValueProblem, match="“01/02/2024” could be 2024-02-01 or 2024-01-02"):
        infer(*rows).date("01/02/2024", 0)


def test_a_date_against_the_stated_order_is_refused():
    with pytest.raises(ValueProblem, match="order chosen"):
        Spelling(date_order="dmy").date("12/28/2024", 0)


def test_two_digit_years_run_from_1950_to_2049():
    assert [Spelling().date(f"28/12/{year}", 0).year for year in (49, 50)] == [2049, 1950]


def test_yes_and_no_are_read_in_three_languages():
    assert all(map(read_yes_no, ["Yes", "SÍ", "sim", "VERDADERO", "verdadeiro", "x", "1", Decimal("1.0"), True]))
    assert not any(map(read_yes_no, ["No", "NÃO", "falso", "FALSE", "0", Decimal(0), False]))


@pytest.mark.parametrize("cell", ["quizá", "-1", "S/N", "10", Decimal(2), None])
def test_anything_else_is_neither_yes_nor_no(cell):
    with pytest.raises(ValueProblem):
        read_yes_no(cell)


def test_folding_removes_case_accents_punctuation_and_spacing():
    assert fold(" Nº de Matrícula (*)") == fold("n_de_matricula") == "ndematricula"


def test_columns_are_lettered_as_in_a_spreadsheet():
    assert [column_letter(index) for index in (0, 25, 26, 16_383)] == ["A", "Z", "AA", "XFD"]


def test_a_semicolon_does_not_settle_a_column_with_doubtful_values_of_both_kinds():
    mixed = infer(["500,000", "7"], ["125.580", "8"], separator=";")
    with pytest.raises(ValueProblem, match="thousands separator or decimals"):
        mixed.number("500,000", 0)
    assert infer(["500.000", "7"], ["125.580", "8"], separator=";").number("125.580", 0) == 125580
    assert infer(["500,000", "7"], ["125.580", "0,5"], separator=";").number("500,000", 0) == 500
