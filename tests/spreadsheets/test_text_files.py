import csv
import io
from datetime import date

import pytest

from spreadsheets import Records, Spelling, open_file

from .samples import cells_of, refusal

TABLE = [["titular", "prima"], ["Muñoz, García", "1500"], ["João Conceição", "20"]]


def as_text(separator=",", newline="\r\n"):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator=newline).writerows(TABLE)
    return stream.getvalue()


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
)
def test_every_encoding_and_line_ending_gives_the_same_cells(encoding, newline):
    assert cells_of(as_text(newline=newline).encode(encoding)) == TABLE


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman"])
@pytest.mark.parametrize(
    "name", ["Sí", "Díaz", "Ávila", "PEÑA", "São Tomé", "d’Ouro", "O’Neil", "Nº 5", "12 €", "a – b", "Müller", "“Sol”"]
)
def test_one_accented_word_is_enough_to_tell_the_code_page(name, encoding):
    newline = "\r" if encoding == "mac_roman" else "\r\n"
    assert cells_of(f"a;b{newline}{name};1".encode(encoding))[1][0] == name


def test_rows_pasted_together_from_two_encodings_keep_their_accents():
    assert cells_of("a;b\nPeña;1\n".encode() + "Peña;2\n".encode("cp1252"))[1:] == [["Peña", "1"], ["Peña", "2"]]


def test_an_accent_far_down_the_file_still_decides_the_encoding():
    assert cells_of(b"a;b\n" * 40_000 + "Peña;2".encode("cp1252"))[-1] == ["Peña", "2"]


def test_a_code_page_for_another_script_is_refused_rather_than_garbled():
    assert "UTF-8" in refusal("a;b\nМосква;1\n".encode("cp1251")).message


@pytest.mark.parametrize("separator", ",;\t|")
def test_every_separator_gives_the_same_cells(separator):
    assert cells_of(as_text(separator)) == TABLE


@pytest.mark.parametrize(
    ("text", "last_row"),
    [
        ("sep=;\na,b,c;d\n1,2,3;4", ["1,2,3", "4"]),
        ("Flota, 2026\nPrimas, en euros\na;b\n1,5;2\n3,5;4", ["3,5", "4"]),
        ("a,b\n1,x;y;z\n2,x;y;z", ["2", "x;y;z"]),
        ("prima\n1,5\n2,5", ["2,5"]),
        ('"holder"\n"Sol, S.L."\n"Mar, S.A."', ["Mar, S.A."]),
        ('a,b,c\n"x, y, z",,\n"u, v, w",,', ["u, v, w"]),
        ('a , b\n "x, y" ,\u00a01\u00a0', ["x, y", "1"]),
        ("a\t,\tb\n1\t,\t2", ["1", "2"]),
        ("a\tb\tc\n\t\t3", [None, None, "3"]),
        ("a;b;;;\n1;2;;;\n;;;;\n\n\x1a", ["1", "2"]),
        ('a,b\n5" wheel,="007"', ['5" wheel', "007"]),
        ('"a,b,c"\n"1,""x, y"",3"', ["1", "x, y", "3"]),
        ('a,b,c\n"1,""x, y"",3"', ["1", "x, y", "3"]),
        ("a,b\nPen\u0303a\u200b,'t Hof", ["Peña", "'t Hof"]),
    ],
)
def test_untidy_text_gives_the_cells_that_the_author_meant(text, last_row):
    assert cells_of(text)[-1] == last_row


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    (sheet,) = open_file(b'a,b\r\n\r\n"two\r\nlines",1\r\nlast,2')
    assert [(row.number, row.cells[0]) for row in sheet.rows()] == [(1, "a"), (3, "two\nlines"), (4, "last")]


@pytest.mark.parametrize("rest", ["", "3,4\n", '3,"Sol, S.L."\n5,6\n', "3,4\n" * 50_000], ids=len)
def test_an_unclosed_quote_is_refused_at_the_row_where_it_opens(rest):
    assert str(refusal('a,b\n1,"open\n' + rest)).startswith("Row 2: A quotation mark opens")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7\n", "PDF"),
        (b"", "empty"),
        (b" \n;;;\n", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a table"),
        (b"<html><table><tr><td>1", "not a table"),
        ("a,b".encode("utf-16")[:-1], "encoding"),
    ],
)
def test_what_is_not_a_table_is_refused_with_its_cause(data, cause):
    assert cause in refusal(data).message


def test_a_path_is_read_by_its_content_whatever_its_name(tmp_path):
    path = tmp_path / "fleet.xlsx"
    path.write_bytes(as_text().encode())
    assert cells_of(path) == TABLE
    assert "could not be opened" in refusal(tmp_path / "missing.csv").message


def test_a_fleet_saved_by_a_spanish_spreadsheet_gives_the_right_values():
    text = "Flota\r\n\r\ntitular;fecha;prima\r\nPeña;03/08/2026;250.480\r\nSol;28/12/2026;90.000\r\n;;\r\n"
    (sheet,) = open_file(text.encode("latin-1"))
    records = Records(sheet)
    spelling = Spelling.infer(sheet, records, [2], [1])
    values = [(row.cells[0], spelling.date(row.cells[1], 1), spelling.number(row.cells[2], 2)) for row in records]
    assert values == [("Peña", date(2026, 8, 3), 250480), ("Sol", date(2026, 12, 28), 90000)]


def test_one_stray_byte_does_not_garble_the_rest_of_its_row():
    assert cells_of("a;b\nBahía;caf".encode() + b"\xe9")[1] == ["Bahía", "café"]


def test_a_control_character_is_refused_at_its_row():
    assert str(refusal("a;b\nx\0y;1\n")).startswith("Row 2: This line holds an invisible control character")
