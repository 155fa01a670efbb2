"""The same invented decrees, in each format, give the same premiums."""

import io
import zipfile
from decimal import Decimal
from functools import partial

import docx
import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter

from tariffs.intake import blocks, opening, reading
from tariffs.intake.blocks import Unreadable
from tariffs.intake.formats import pdf, word
from tariffs.intake.reading import read_gazette

from . import documents
from .documents import as_docx, as_pdf, as_text, figures, premium, tariff_from

FORMATS = {
    "html": documents.as_html,
    "docx": as_docx,
    "ruled pdf": as_pdf,
    "unruled pdf": partial(as_pdf, style=documents.UNRULED),
    "tabs": as_text,
    "bars": partial(as_text, shape="bars"),
    "spaces": partial(as_text, shape="spaces"),
}
in_each_format = pytest.mark.parametrize("printed", FORMATS.values(), ids=FORMATS)


def is_unmarked(spec):
    return {cell.status for table in spec.tables for cell in table.cells} == {"ok"}


@in_each_format
def test_two_rows_of_headings_a_surcharge_and_a_scale_in_english(printed):
    spec = tariff_from(printed(documents.EJEMPLIA))
    assert (spec.currency, is_unmarked(spec)) == ("EUR", True)
    assert [table.source for table in spec.tables[:2]] == ["Article 1, Table 1", "Article 2, Table 2"]
    quote = partial(premium, spec, "private_cars", zone="zone_a", petrol_diesel="diesel")
    assert quote(engine_capacity=1000, age_of_the_driver=40) == 450
    assert quote(engine_capacity=1501, age_of_the_driver=21) == 1500
    assert quote(engine_capacity=1500, age_of_the_driver=20, zone="zone_b", petrol_diesel="petrol") == 840
    shares = {"2030-01-15": 70, "2030-01-16": 280, "2030-03-31": 280, "2030-04-01": 490, "2030-07-01": 700}
    assert {day: quote(until=day, engine_capacity=1001, age_of_the_driver=30) for day in shares} == shares


@in_each_format
def test_labels_merged_down_the_side_and_coefficients_in_french(printed):
    spec = tariff_from(printed(documents.EXEMPLIE))
    assert (spec.currency, is_unmarked(spec)) == ("XAF", True)
    assert [category.label for category in spec.categories] == [{"fr": "Voitures"}, {"fr": "Camions"}]
    power, place, weight, _use = (factor.code for factor in spec.factors)
    assert [(factor.kind, factor.unit) for factor in spec.factors[::2]] == [("whole", "CV"), ("number", "t")]
    assert premium(spec, "voitures", usage="promenade", **{power: 6, place: "ville"}) == 45181
    assert premium(spec, "voitures", usage="affaires", **{power: 11, place: "campagne"}) == 192300
    assert premium(spec, "camions", usage="promenade", **{weight: "3.5", place: "ville"}) == 1208597


@in_each_format
def test_numbered_groups_of_rows_a_band_and_a_discount_in_portuguese(printed):
    spec = tariff_from(printed(documents.EXEMPLIA))
    assert (spec.regime, is_unmarked(spec)) == ("band", True)
    assert figures(spec.tables[0])["6..9|maximum"] == "1400.00"
    weight = spec.factors[1].code
    assert premium(spec, "pesados_de_mercadorias", anos_sem_sinistros=0, **{weight: "8.1"}) == Decimal("3100.5")
    assert premium(spec, "ambulancias", anos_sem_sinistros=9) == 525


@in_each_format
def test_numbers_as_headings_and_surcharges_that_add_up_in_spanish(printed):
    spec = tariff_from(printed(documents.EJEMPLO))
    assert is_unmarked(spec)
    assert premium(spec, "carga", capacidad=5, zona="3") == 93250
    assert (
        premium(spec, "carga", capacidad=2, zona="2", circunstancia=["materias_inflamables", "con_remolque"]) == 88400
    )


@pytest.mark.parametrize("style", [documents.RULED, documents.BOOK], ids=["ruled", "shaded"])
@pytest.mark.parametrize("repeats", ["", "thead {display: table-row-group}"], ids=["repeated headings", "none"])
def test_a_table_goes_on_over_a_page_break(style, repeats):
    rows = "".join(f"<tr><td>{seats}</td><td>{seats * 11}</td><td>{seats * 13}</td></tr>" for seats in range(10, 70))
    head = "<thead><tr><th>Seats</th><th>Urban</th><th>Rural</th></tr></thead>"
    content = as_pdf(f"<h2>Premiums for buses</h2><table>{head}{rows}</table>", style + repeats + documents.NUMBERED)
    assert len(PdfReader(io.BytesIO(content)).pages) > 1
    (table,) = tariff_from(content).tables
    rates = {"urban": 11, "rural": 13}
    assert figures(table) == {f"{n}|{place}": str(n * each) for n in range(10, 70) for place, each in rates.items()}


def test_a_page_in_two_columns_is_read_down_each():
    prose = "<p>" + "The insurer shall give the holder a certificate of the cover that is in force. " * 6 + "</p>"
    rows = "<tr><td>Saloon car</td><td>300</td></tr><tr><td>Delivery van</td><td>450</td></tr>"
    table = f"<h3>Premiums</h3><table><tr><th>Vehicle</th><th>Premium</th></tr>{rows}</table>"
    page = f"<div style='columns: 2; column-gap: 2em'>{prose}{table}{prose * 3}</div>"
    (found,) = tariff_from(as_pdf(page, documents.UNRULED)).tables
    assert figures(found) == {"saloon_car": "300", "delivery_van": "450"}


@pytest.mark.parametrize("printed", [documents.as_html, as_pdf])
def test_a_footnote_mark_is_not_a_digit(printed):
    rows = "<tr><td>Saloon</td><td>300<sup>1</sup></td></tr><tr><td>Lorry</td><td>450</td></tr>"
    (table,) = tariff_from(printed(f"<p>The premiums</p><table><tr><th>Vehicle<th>Premium</tr>{rows}</table>")).tables
    assert figures(table) == {"saloon": ("300", "doubtful"), "lorry": "450"}


def test_struck_figures_and_superscripts_in_a_docx():
    document = docx.Document(io.BytesIO(as_docx(documents.EJEMPLO)))
    document.tables[1].cell(1, 1).paragraphs[0].runs[0].font.strike = True
    document.tables[1].cell(1, 1).paragraphs[0].add_run("60 %")
    document.tables[0].cell(2, 1).paragraphs[0].add_run("2").font.superscript = True
    document.save(content := io.BytesIO())
    base, surcharges = tariff_from(content.getvalue()).tables
    assert figures(surcharges)["materias_inflamables"] == "60"
    assert figures(base)["<=2|1"] == ("45000", "doubtful")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_text_as_windows_saves_it(encoding):
    text = as_text(documents.EJEMPLO).decode()
    assert tariff_from(text.replace("\n", "\r\n").encode(encoding)) == tariff_from(text)


def picture(kind):
    Image.new("RGB", (200, 200), "white").save(content := io.BytesIO(), kind)
    return content.getvalue()


def joined(*contents):
    writer = PdfWriter()
    for content in contents:
        writer.append(io.BytesIO(content))
    writer.write(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (picture("PDF"), "it is a scan"),
        (picture("PNG"), "If it is a scan"),
        (b"", "holds no text"),
        (b"%PDF-1.7 and nothing else", "damaged"),
        (b"PK\x03\x04 and nothing else", "not a DOCX"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(range(256)) * 4, "cannot be read"),
        (b"Article 1. The premium is fixed each year.", "No table"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_holds_no_table_is_told_why(content, words):
    with pytest.raises(Unreadable, match=words):
        read_gazette(content)


def test_pages_of_a_decree(monkeypatch):
    content = joined(picture("PDF"), as_pdf(documents.EJEMPLO), picture("PDF"))
    monkeypatch.setattr(pdf, "MOST_PAGES", 2)
    with pytest.raises(Unreadable, match="has 3 pages"):
        read_gazette(content)
    gazette = read_gazette(content, opening.page_range("2-3"))
    assert (len(gazette.tables), gazette.scanned_pages) == (2, [3])
    with pytest.raises(Unreadable, match="like 12 or 12-15"):
        opening.page_range("3-2")


def test_time_to_read_a_decree(monkeypatch):
    monkeypatch.setattr(pdf, "MOST_SECONDS", 0.001)
    with pytest.raises(Unreadable, match="too long"):
        read_gazette(picture("PDF"))


@pytest.mark.parametrize(("name", "size"), [("word/a.xml", word.LARGEST_TEXT), ("word/a.png", word.LARGEST_UNPACKED)])
def test_a_docx_that_unpacks_to_a_large_one(name, size):
    content = io.BytesIO(as_docx(documents.EJEMPLO))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, bytes(size))
    with pytest.raises(Unreadable, match=f"larger than {size // 2**20} MB"):
        read_gazette(content.getvalue())


def test_size_of_a_decree():
    table = "# Table {}\n\nVehicle\tPremium\nCar\t1\nVan\t2\n\n"
    too_much = {
        "larger than 20 MB": "x" * (20 * 2**20 + 1),
        f"{opening.MOST_CHARACTERS} characters": "x" * (opening.MOST_CHARACTERS + 1),
        f"{opening.MOST_MARKUP} characters": "<html>" + " " * opening.MOST_MARKUP,
        f"{blocks.MOST_CELLS} cells": "<table><tr><td colspan=999999 rowspan=999999>1",
        f"{reading.MOST_TABLES} tables": "".join(map(table.format, range(reading.MOST_TABLES + 1))),
    }
    for words, text in too_much.items():
        with pytest.raises(Unreadable, match=words):
            read_gazette(text.encode())
