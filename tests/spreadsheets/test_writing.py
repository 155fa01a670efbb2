import io
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from spreadsheets import FileProblem, Spelling, write_csv, write_xlsx

from .samples import cells_of

AWKWARD_TEXTS = [
    "=1+1",
    "+34 600",
    "-x",
    "@sum",
    "'=1",
    "'plain",
    '="7"',
    'a "b", c;d',
    "two\nlines",
    "#N/A",
    "_x0041_",
]


def as_csv(rows, **options):
    stream = io.BytesIO()
    write_csv(stream, rows, **options)
    return stream.getvalue()


def as_xlsx(rows, names=("Data",)):
    stream = io.BytesIO()
    write_xlsx(stream, ((name, iter(rows)) for name in names))
    return stream.getvalue()


def opened(data):
    return load_workbook(io.BytesIO(data))


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
def test_text_comes_back_as_it_was_written(write):
    rows = [["text", "other"], *([text, "x"] for text in AWKWARD_TEXTS)]
    assert cells_of(write(rows)) == rows


def test_csv_guards_text_but_not_negative_numbers():
    row = ["=1", -5, Decimal("-0.50"), date(2026, 8, 3), None, True]
    assert as_csv([row]).decode() == "\ufeff'=1,-5,-0.50,2026-08-03,,true\r\n"


def test_csv_with_semicolons_has_decimal_commas_and_can_go_to_a_text_stream():
    stream = io.StringIO()
    write_csv(stream, [["a.b", Decimal("1.125")]], separator=";")
    assert stream.getvalue() == "\ufeffa.b;1,125\r\n"


def test_xlsx_text_is_never_a_formula():
    assert {cell.data_type for cell in opened(as_xlsx([AWKWARD_TEXTS])).active[1]} == {"s"}


def test_xlsx_numbers_and_dates_are_typed_and_show_their_trailing_zeros():
    rate, count, day = opened(as_xlsx([[Decimal("0.050"), 12, date(2026, 8, 3)]])).active[1]
    assert (rate.value, rate.number_format, count.value, day.value.date()) == (0.05, "0.000", 12, date(2026, 8, 3))


def test_the_first_row_is_bold_and_frozen_and_columns_fit():
    sheet = opened(as_xlsx([["holder"], ["x" * 30]])).active
    assert (sheet["A1"].font.bold, sheet["A2"].font.bold, sheet.freeze_panes) == (True, False, "A2")
    assert sheet.column_dimensions["A"].width == 33


def test_sheet_names_are_made_valid_and_unique():
    names = opened(as_xlsx([["a"]], ["a/b", "A:B", "", "x" * 40, "x" * 41])).sheetnames
    assert names == ["a b", "A B (2)", "3", "x" * 31, "x" * 27 + " (2)"]


def test_control_characters_do_not_stop_a_file_being_written():
    assert cells_of(as_xlsx([["a\x01b\0\ud800"]])) == [["a\x01b\ufffd"]]
    assert cells_of(as_csv([["a\x01b\0\ud800"]])) == [["a b \ufffd"]]


def test_text_too_long_for_a_cell_is_refused_rather_than_cut():
    with pytest.raises(FileProblem, match="row 2, column A"):
        as_xlsx([["a"], ["x" * 40_000]])


@settings(derandomize=True, deadline=None, max_examples=30, database=None)
@given(
    st.lists(
        st.builds(
            lambda digits, places: Decimal(f"{digits}E-{places}"), st.integers(-(10**25), 10**25), st.integers(0, 20)
        ),
        min_size=1,
    )
)
def test_any_decimal_comes_back_from_xlsx_exactly(numbers):
    cells = cells_of(as_xlsx([[number] for number in numbers]))
    assert [Spelling().number(cell, 0) for (cell,) in cells] == numbers
