from datetime import date, datetime
from decimal import Decimal

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from spreadsheets import Records, Spelling, ValueProblem, cell_text, open_file

from .samples import FIXTURES, cells_of, ods, ods_cell, ods_row, refusal, xlsx, xlsx_from_xml, zipped

XLS = (FIXTURES / "fleet.xls").read_bytes()


def test_xlsx_cells_keep_their_types():
    row = [" Peña ", 0.1, None, True, date(2026, 8, 3), datetime(2026, 8, 3, 14, 30)]
    assert cells_of(xlsx([row])) == [["Peña", Decimal("0.1"), None, True, date(2026, 8, 3), "2026-08-03 14:30:00"]]


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        ("12.0", "12"),
        ("0.10000000000000001", "0.1"),
        ("0.30000000000000004", "0.3"),
        ("1E-3", "0.001"),
        ("-0", "0"),
        ("NaN", "#NUM!"),
        ("1E+300", "#NUM!"),
    ],
)
def test_a_stored_double_is_read_as_the_number_that_the_user_sees(stored, shown):
    assert cell_text(cells_of(xlsx_from_xml(f"<row><c><v>{stored}</v></c></row>"))[0][0]) == shown


def test_dates_counted_from_1904_are_the_same_dates():
    data = xlsx([[date(2026, 8, 3)]], lambda workbook: setattr(workbook, "epoch", MAC_EPOCH))
    assert cells_of(data) == [[date(2026, 8, 3)]]


def test_shared_text_in_several_styles_is_one_cell():
    strings = "<si><r><t>Pe</t></r><r><t>ña</t></r><rPh><t>guide</t></rPh></si>"
    assert cells_of(xlsx_from_xml('<row r="4"><c r="B4" t="s"><v>0</v></c></row>', strings)) == [[None, "Peña"]]


def test_a_cell_shown_as_a_percentage_can_be_read_in_percent():
    data = xlsx([[0.075]], lambda workbook: setattr(workbook.active["A1"], "number_format", "0.0%"))
    ((cell,),) = cells_of(data)
    assert (Spelling().number(cell, 0), Spelling().percentage(cell, 0)) == (Decimal("0.075"), Decimal("7.5"))


@pytest.mark.parametrize(("value", "cause"), [("#DIV/0!", "error #DIV/0!"), ("=1+1", "no saved result")])
def test_an_error_or_an_uncalculated_formula_is_never_a_blank(value, cause):
    (row,) = Records(open_file(xlsx([["plate", "premium"], ["A", value]]))[0])
    assert row.problem.startswith("Column B:")
    with pytest.raises(ValueProblem, match=cause):
        Spelling().number(row.cells[1], 1)


def test_a_formula_gives_its_saved_result():
    row = '<row><c t="str"><f>""</f><v></v></c><c><f>1+1</f><v>2</v></c></row>'
    assert cells_of(xlsx_from_xml(row)) == [[None, 2]]


def test_empty_sheets_are_left_out_and_hidden_ones_come_last():
    def change(workbook):
        workbook.create_sheet("Empty", 0)
        hidden = workbook.create_sheet("Lists", 0)
        hidden["A1"], hidden.sheet_state = "x", "hidden"
        workbook.active = 2

    assert [(s.name, s.hidden) for s in open_file(xlsx([["a"]], change))] == [("Flota", False), ("Lists", True)]


def test_xls_cells_keep_their_types_and_places():
    row = list(open_file(XLS)[0].rows())[1]
    assert (row.number, row.cells) == (3, [None, "Almacén Ñ", date(2026, 8, 3), Decimal("0.1"), 12, True])


def test_an_xls_error_cell_is_not_a_blank():
    assert [(row.number, row.cells) for row in open_file(XLS)[1].rows()] == [(4, [None, "#DIV/0!"])]


def test_ods_cells_keep_their_types_and_places():
    comment = "<office:annotation><text:p>note</text:p></office:annotation>"
    filled = ods_row(
        ods_cell(f"{comment}<text:p>São<text:s/><text:span>João</text:span></text:p>"),
        ods_cell("<text:p>0,10</text:p>", 'office:value-type="float" office:value="0.1"', repeat=2),
        ods_cell(),
        ods_cell("", 'office:value-type="date" office:date-value="2026-08-03"'),
        ods_cell("", 'office:value-type="boolean" office:boolean-value="false"'),
        ods_cell("<text:p>Err:502</text:p>", 'calcext:value-type="error"'),
        ods_cell("", 'table:formula="of:=1+1"'),
        ods_cell(repeat=16_000),
    )
    (sheet,) = open_file(ods(ods_row(repeat=2) + filled + ods_row(ods_cell(repeat=16_384), repeat=1_048_000)))
    expected = ["São João", Decimal("0.1"), Decimal("0.1"), None, date(2026, 8, 3), False, "#ERROR!", "#FORMULA!"]
    assert [(row.number, row.cells) for row in sheet.rows()] == [(3, expected)]


@pytest.mark.parametrize("data", [xlsx([["a"]]), ods(ods_row()), XLS], ids=["xlsx", "ods", "xls"])
def test_a_truncated_workbook_is_refused_as_damaged(data):
    assert "damaged" in refusal(data[: len(data) // 2]).message


def test_an_encrypted_workbook_is_refused_by_naming_the_password():
    stream_name = "Workbook".encode("utf-16-le").ljust(32, b"\0")
    encrypted_xlsx = XLS.replace(stream_name, "EncryptedPackage".encode("utf-16-le"))
    assert "password" in refusal(encrypted_xlsx).message
    assert "password" in refusal(ods("", manifest="<m><manifest:encryption-data/></m>")).message


def test_a_zip_of_something_else_is_not_a_table():
    assert "not a table" in refusal(zipped({"notes.txt": "hello"})).message


@pytest.mark.parametrize(
    "data",
    [
        xlsx([["A", "yes"], [], ["B"], ["C"]], lambda workbook: workbook.active.merge_cells("B1:C3")),
        (FIXTURES / "merged.xls").read_bytes(),
        ods(
            ods_row(ods_cell("<text:p>A</text:p>"), ods_cell("<text:p>yes</text:p>", 'table:number-rows-spanned="3"'))
            + ods_row()
            + "".join(ods_row(ods_cell(f"<text:p>{plate}</text:p>")) for plate in "BC")
        ),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_a_cell_merged_down_counts_for_each_row_that_holds_something(data):
    assert cells_of(data) == [["A", "yes"], ["B", "yes"], ["C"]]


def test_merged_cells_count_towards_the_limits_once_for_each_row():
    data = xlsx([[1, "x" * 5000], *[[1]] * 99], lambda workbook: workbook.active.merge_cells("B1:B100"))
    assert "unpacked" in str(refusal(data, max_bytes=100_000))
