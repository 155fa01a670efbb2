import pytest

from spreadsheets import FileProblem, Records, best_sheet, fold, open_file

from .samples import xlsx


def known(heading):
    return fold(heading) in {"plate", "premium"}


def records(text, known=None):
    return Records(open_file(text.encode())[0], known)


def test_the_header_is_found_below_titles_and_notes():
    table = records("Fleet 2026\nInsurer:;Acme\n\nplate;holder;premium\nA;B;1")
    assert (table.header_row, table.headers) == (4, ["plate", "holder", "premium"])


def test_known_headings_tell_the_header_from_a_wide_title():
    assert records("Fleet;Acme;2026\n PLATE ;Premium\nA;1", known).header_row == 2


def test_unnamed_and_repeated_headings_get_names_of_their_own():
    assert records(",note,Note,A\n1,2,3,4").headers == ["A (A)", "note", "Note (C)", "A"]


def test_a_known_heading_used_twice_is_refused():
    with pytest.raises(FileProblem, match="Row 1, column C: The heading “Premium” is also in column B"):
        records("plate,premium,Premium\nA,1,2", known)


def test_short_rows_are_padded_and_repeated_headers_skipped_on_every_pass():
    table = records("plate,premium\nA\nPlate,Premium\nB,2")
    for _pass in range(2):
        assert [(row.number, row.cells, row.problem) for row in table] == [
            (2, ["A", None], None),
            (4, ["B", "2"], None),
        ]


def test_an_unquoted_decimal_comma_is_that_rows_problem():
    bad, good = records("plate,premium\nA,1,50\nB,2")
    assert "“50” is in column C" in bad.problem
    assert (len(bad.cells), good.problem) == (2, None)


def test_a_split_number_is_noticed_even_when_the_last_column_is_blank():
    bad, good = records("plate,premium,note\nA,1,50,\nB,2,")
    assert "split in two" in bad.problem
    assert good.problem is None


def test_a_comma_at_the_end_of_every_row_is_harmless():
    assert [row.problem for row in records("seats,premium\n4,1,\n5,2,")] == [None, None]


def test_a_workbook_value_beyond_the_header_is_reported():
    (row,) = Records(open_file(xlsx([["plate", "premium"], ["A", 1, "late"]]))[0])
    assert "column C, which has no heading" in row.problem


def test_an_error_in_a_column_that_the_caller_ignores_is_no_problem():
    assert [row.problem for row in records("plate,lookup\nA,#N/A", known)] == [None]


def test_the_sheet_with_the_known_headings_is_chosen_over_a_cover():
    data = xlsx([["plate", "premium"]], lambda workbook: workbook.create_sheet("Cover", 0).append(["Fleet 2026"]))
    assert best_sheet(open_file(data), known).name == "Flota"
