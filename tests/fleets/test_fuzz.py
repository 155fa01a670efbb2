"""Whatever a cell holds, its row gets a verdict. TARIFARIO_FUZZ multiplies the number of rows."""

import os
import random

import pytest

from fleets.reading import Vocabulary
from spreadsheets import csv_lines
from tariffs.catalogue import Catalogue

ROWS = 150 * int(os.environ.get("TARIFARIO_FUZZ", "1"))
PIECES = [
    *[
        "0",
        "1",
        "12",
        "1.234",
        "1,5",
        "-3",
        "1e40",
        "1e-30",
        "(4)",
        "%",
        "€",
        "$",
        "kg",
        "CV",
        "t",
        "años",
        "sí",
        "no",
        "-",
        "n/a",
        "#N/A",
        "[",
        "]",
        "{}",
        "²",
        "١",
        "Ⅳ",
        ".",
        ",",
        "+",
        "y",
        "=A1",
        "'",
        '"',
    ],
    *["2026-05-01", "31/12/9999", "1/1/0001", "10:30", "9" * 39, "0." + "0" * 30 + "1", " ", "\n", '[{"claims": 1}]'],
]


@pytest.mark.parametrize("code", ["cv-maritime", "es-1964", "gq-2020", "pa-2006", "ve-2003"])
def test_every_row_of_nonsense_gets_a_verdict(code, check, office):
    chance, fields = random.Random(code), Vocabulary.of(Catalogue().timeline(code)).fields

    def cell(field):
        if chance.random() < (0.1 if field.code == "category" or not field.options else 0.05):
            return "".join(chance.choices(PIECES, k=chance.randint(1, 3)))
        return chance.choice(list(field.options)) if field.options and field.code != "also" else ""

    rows = [[cell(field) for field in fields.values()] + ["x"] for _ in range(ROWS)]
    content = "".join(csv_lines([[*fields, "mark"], *rows]))
    results = check(content, code)
    assert len(results) == ROWS
    assert all(row["minimum"] or (row["verdict"] == "refused" and row["message"]) for row in results)
    page = office.client.get(
        office.upload(content[:150_000].rpartition("x\r\n")[0], code).get_absolute_url(), follow=True
    )
    assert page.status_code == 200
