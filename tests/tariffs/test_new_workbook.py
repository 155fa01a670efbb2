"""An invented decree, written by hand as a workbook with only what it needs, and every kind of rule in it."""

import io
from decimal import Decimal

import openpyxl
import pytest

from tariffs.catalogue import Catalogue
from tariffs.sheets.bands import written_band
from tariffs.sheets.table_file import read_table
from tariffs.sheets.workbook_reader import read_workbook
from tests.engine.shipped import years

from .test_files import problems, run, shipped_table

STEPS = [
    ["basic", "Base", 'table("tariff")', 'use <> "taxi"'],
    ["taxi", "rate", "150%", 'use = "taxi"', 'table("tariff", use = "private")'],
    ["extra_power", "Add an amount", "(power - 200) * 100", "power > 200"],
    ["driver", "coefficient", 'highest(drivers, table("by_driver"))'],
    ["by_class", "coefficient", 'table("by_class")'],
    ["by_record", "coefficient", "carried"],
    ["cap", "maximum", "2 * (basic + taxi + extra_power)"],
    ["by_days", "coefficient", "days / 365", "not annual"],
    ["least", "minimum", 5000],
    ["adjustment", "adjustment", 10],
    ["stamp", "fee", 500],
    ["fund", "levy", "2,5", None, None, 100, "Up"],
]


def sheets():
    return {
        "Decree": [
            ["code", "title", "reference", "valid_from", "jurisdiction", "jurisdiction_en", "authority", "language"],
            ["ej-2020", "Motor liability", "Decree 1/2020", "2020-01-01", "ej", "Ejemplia", "Insurance Office", "en"],
        ],
        "settings": [["regime", "currency", "rounding_unit"], ["band", "EJD", 1]],
        "categories": [["code", "label"], ["car", "Car"]],
        "questions": [
            ["code", "label", "kind", "parent"],
            ["power", "Power", "whole"],
            ["use", "Use", "choice"],
            ["drivers", "Drivers", "records"],
            ["age", "Age", "whole", "drivers"],
        ],
        "choices": [["question", "code", "label"], *(["use", c, f"{c} use"] for c in ("private", "hire", "taxi"))],
        "tables": [
            ["code", "unit", "source"],
            *([code, unit, "Annex"] for code, unit in (("tariff", "money"), ("moves", "class"))),
            *([code, "coefficient", "Annex"] for code in ("by_driver", "by_class")),
        ],
        "axes": [
            ["table", "name", "kind", "across"],
            ["tariff", "power"],
            ["tariff", "use", None, "yes"],
            ["by_driver", "age"],
            ["moves", "class_now", "bands"],
            ["moves", "claims", "bands", "yes"],
            ["by_class", "grade"],
        ],
        "schemes": [
            [
                *["code", "kind", "source", "start", "table", "claim_free_factor", "claim_factor", "floor", "ceiling"],
                *["rounding_unit", "rounding_mode"],
            ],
            ["grade", "class_matrix", "Art. 3", 2, "moves"],
            ["carried", "carried_coefficient", "Art. 3", 1, None, 0.95, 1.25, 0.5, 3.5, 0.01, "down"],
        ],
        "steps": [
            ["source", "code", "kind", "amount", "when", "applies_to", "rounding_unit", "rounding_mode"],
            *(["Art. 2", *step] for step in STEPS),
        ],
        "tariff": [
            [None, "Private use", "hire"],
            ["Up to 70", 20000, 25000],
            ["71-120", 30000, 35000],
            ["121+", 45000, 50000],
        ],
        "by_driver": [["Age", "Coefficient"], ["under 25", 1.5], ["25 or more", 1]],
        "moves": [["class_now", 0, "1+"], [1, 2, 1], [2, 3, 1], [3, 3, 2]],
        "by_class": [["grade", "figure"], [1, 1.4], [2, 1.1], [3, 0.9]],
    }


def workbook(content):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, rows in content.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def test_the_decree_is_imported_published_and_rated(db, tmp_path):
    (tmp_path / "ej.xlsx").write_bytes(workbook(sheets()))
    assert "has no staff" in run("import_tariff", tmp_path / "ej.xlsx", "--publish")

    def rated(use="private", power=100, ages=(40,), **request):
        risk = {"use": use, "power": power, "drivers": [{"age": age} for age in ages]}
        rating = Catalogue().rate(
            {"tariff": "ej-2020", "category": "car", "date": "2023-01-01", "risk": risk} | request
        )
        return rating.result.minimum, rating.result.maximum, rating.result.levies

    assert rated(ages=(40, 22)) == (44550, 54450, 1700)
    assert rated("taxi")[0] == 44550
    assert rated("hire", 210)[0] == 50490
    assert rated(history=years(0, 0))[0] == 21870
    assert rated(ages=(19,), history=years(2))[0] == 54000
    assert rated(until="2023-03-14")[0] == 5940
    assert rated(until="2023-01-05")[0] == 4500


@pytest.mark.parametrize(
    ("sheet", "row", "column", "value", "words"),
    [
        ("tariff", 3, 0, "1.210+", "row 4, column A: “1.210” could have a thousands separator"),
        ("tariff", 0, 2, "hier", "row 1, column C: “hier” is not a heading of “use”. Did you mean “hire”?"),
        ("by_driver", 1, 0, "young", "row 2, column A: “young” is not a band"),
        ("steps", 11, 1, "Stamp duty", "row 12, column B: “Stamp duty”: Use small letters"),
        ("steps", 4, 3, "150%", "row 5, column D: This kind of step does not take a percentage"),
    ],
)
def test_what_cannot_be_worked_out_is_named_by_its_cell(sheet, row, column, value, words):
    content = sheets()
    content[sheet][row][column] = value
    (problem,) = problems(read_workbook, workbook(content))
    assert problem.startswith(f"Sheet “{sheet}”") and words in problem


def test_a_misnamed_sheet_is_not_silently_skipped():
    content = sheets() | {"example": [["code"], ["first"]]}
    assert problems(read_workbook, workbook(content)) == [
        "Sheet “example”: Name this sheet “examples”, or it is not read."
    ]


@pytest.mark.parametrize(
    ("written", "band"),
    [
        ("De 3 a 6", "3..6"),
        ("até 2,5", "<=2.5"),
        ("Más de 2 hasta 5", ">2 <=5"),
        ("12 ou mais", ">=12"),
        ("≥ 7", ">= 7"),
    ],
)
def test_a_band_is_read_as_decrees_write_it(written, band):
    assert written_band(written) == band


@pytest.mark.parametrize(
    "content",
    [",premium\n1,7.5\n", "Vehicle,Premium\n1,7.5\n", ",1\npremium,7.5\n"],
)
def test_a_table_is_read_with_a_blank_corner_its_own_heading_or_turned(db, content):
    (cell,) = read_table(shipped_table("ve-2003", "groups"), content.encode())
    assert (cell.key, cell.figure) == (("1", "premium"), Decimal("7.5"))


def test_a_first_row_of_figures_is_not_taken_for_a_header(db):
    assert (
        "These columns are needed" in problems(read_table, shipped_table("ve-2003", "claims_scale"), b"1,10\n2,20\n")[0]
    )
