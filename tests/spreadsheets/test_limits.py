import tracemalloc
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spreadsheets import FileProblem, Limits, Records, Spelling, ValueProblem, open_file

from .samples import FIXTURES, ods, ods_cell, ods_row, refusal, unzipped, xlsx, xlsx_from_xml, zipped

WORD = "<text:p>x</text:p>"
WORKBOOKS = [xlsx([["a", "b"], [1.5, True]]), ods(ods_row(ods_cell(WORD, repeat=2), repeat=2))]
seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)


def test_the_row_limit_counts_only_data_rows():
    text = "Title\na,b,c\n" + "1,2,3\n" * 3
    assert len(list(Records(open_file(text.encode(), Limits(max_rows=3))[0]))) == 3
    assert "more than 2 rows" in refusal(text, max_rows=2).message


def test_endless_blank_rows_are_refused():
    assert "blank rows" in refusal("a,b" + "\n" * 1_100_000, max_rows=10).message


def test_a_large_file_is_refused():
    assert "larger than 1 MB" in refusal("a,b\n" * 300_000, max_bytes=2**20).message


def test_a_small_workbook_that_unpacks_to_a_large_one_is_refused():
    assert "Once unpacked" in refusal(xlsx_from_xml(" " * 2**21), max_bytes=2**20).message


def test_one_long_shared_text_used_many_times_counts_each_time():
    data = xlsx_from_xml('<row><c t="s"><v>0</v></c></row>' * 100, f"<si><t>{'x' * 30_000}</t></si>")
    assert "Once unpacked" in refusal(data, max_bytes=2**20).message


def test_xml_entities_are_never_expanded():
    assert "damaged" in refusal(xlsx_from_xml("", prolog='<!DOCTYPE w [<!ENTITY a "aaaa">]>')).message


def test_a_stray_cell_in_the_far_corner_is_refused_by_its_place():
    problem = refusal(xlsx_from_xml('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'))
    assert str(problem).startswith("Sheet “Flota”, row 1048576, column XFD: Only the first 256 columns")


def test_a_sparse_xls_is_refused_without_exhausting_memory():
    assert "too large" in refusal(FIXTURES / "sparse.xls").message


@pytest.mark.parametrize(
    ("rows", "columns", "cause"), [(10**9, 1, "500000 rows"), (1, 10**9, "256 columns"), (400_000, 200, "cells")]
)
def test_ods_repeats_are_refused_before_they_are_expanded(rows, columns, cause):
    assert cause in refusal(ods(ods_row(ods_cell(WORD, repeat=columns), repeat=rows))).message


@pytest.mark.parametrize("length", [40_000, 200_000, 2_000_000])
def test_an_overlong_cell_is_refused_at_its_row(length):
    problem = refusal("a,b\n1," + "x" * length)
    assert (problem.row, problem.message) == (2, "A cell holds more than 32767 characters. Shorten it.")


def test_rows_are_not_all_held_in_memory():
    data = "".join(f"P-{number},Holder {number},{number}\n" for number in range(30_000)).encode()
    tracemalloc.start()
    count = sum(1 for _row in open_file(data)[0].rows())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 30_000
    assert peak < 6 * 2**20  # holding them all takes twice this


def read_everything(data):
    with suppress(FileProblem):
        for sheet in open_file(data):
            records = Records(sheet)
            spelling = Spelling.infer(sheet, records, [0, 1], [0, 1], [1])
            for row in records:
                assert len(row.cells) == len(set(records.headers))
                for read in (spelling.number, spelling.date):
                    with suppress(ValueProblem):
                        read(row.cells[0], 0)


@seeded
@given(
    st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"sep="]),
    st.binary(max_size=600) | st.text("01.,;\t|\"'\r\n -/$%eñ", max_size=60).map(str.encode),
)
def test_any_bytes_give_rows_or_a_file_problem(start, rest):
    read_everything(start + rest)


@seeded
@given(st.sampled_from(WORKBOOKS), st.data())
def test_any_damage_inside_a_workbook_gives_rows_or_a_file_problem(workbook, data):
    members = unzipped(workbook)
    name = data.draw(st.sampled_from(sorted(members)))
    at = data.draw(st.integers(0, len(members[name])))
    members[name] = members[name][:at] + data.draw(st.binary(max_size=2)) + members[name][at + 1 :]
    read_everything(zipped(members))
