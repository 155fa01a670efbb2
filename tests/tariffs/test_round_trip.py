"""What is exported is imported as the same tariff, whatever its headings, figures and languages."""

import io

import openpyxl
import pytest
from django.utils import translation

from tariffs.engine.headings import with_labels
from tariffs.engine.shares import by_key
from tariffs.entries import is_blank
from tariffs.sheets.table_file import export_table, read_table
from tariffs.sheets.workbook import write_workbook
from tariffs.sheets.workbook_reader import read_workbook
from tests.engine.building import spec

from .generated import generated_tariff

# The later ones have a label that reads as a heading or as a column of their own table.
SEEDS = [*range(30), 88, 111, 134, 181, 185, 199]
LANGUAGES = ["en", "es", "pt"]
SMALL = """
    factors: {age: {kind: whole, label: {fr: Âge}}, power: {kind: whole}}
    tables:
      premiums:
        rows: [{name: power, bands: as in the grid}]
        columns: [{name: age, bands: ["<=16", ">16"]}]
        grid: |
          <=70 | 1 2
    steps: {basic: {base: table("premiums")}}
    categories: {car: {vi: Xe con, pt-BR: Carro}}
"""


def exported(tariff, languages=(), every_sheet=False):
    return write_workbook(tariff, {"code": "xx"}, languages, every_sheet)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_generated_tariff_comes_back_the_same(seed):
    tariff = generated_tariff(seed)
    with translation.override(LANGUAGES[seed % 3]):
        content = exported(tariff, every_sheet=seed % 5 == 0)
    with translation.override(LANGUAGES[seed % 2]):
        assert read_workbook(content).spec == tariff


@pytest.mark.parametrize("seed", SEEDS)
def test_a_generated_table_comes_back_the_same(seed):
    tariff = generated_tariff(seed)
    file_format, separator = [("xlsx", ""), ("csv", ","), ("csv", ";")][seed % 3]
    for table in (with_labels(table, tariff) for table in tariff.tables if table.cells):
        empty = table.model_copy(update={"cells": ()})
        with translation.override(LANGUAGES[seed % 2]):
            listed, grid = (export_table(table, shape, file_format, separator) for shape in ("list", "grid"))
        assert {cell.key: cell for cell in read_table(empty, listed) if not is_blank(cell)} == by_key(table)
        entries = {cell.key: (cell.figure, cell.share) for cell in read_table(empty, grid) if not is_blank(cell)}
        assert entries == {cell.key: (cell.figure, cell.share) for cell in table.cells}


def test_an_export_holds_the_sheets_and_the_languages_in_use():
    with translation.override("es"):
        content = exported(spec(SMALL), ["tet"])
    book = openpyxl.load_workbook(io.BytesIO(content))
    used = ["decree", "settings", "categories", "questions", "tables", "axes", "steps", "premiums", "guide"]
    assert book.sheetnames == used
    labels = [cell.value for cell in book["categories"][1] if cell.value.startswith("label")]
    assert labels == ["label_es", "label_fr", "label_pt-BR", "label_tet", "label_vi"]
    assert read_workbook(content).spec == spec(SMALL)
    every_sheet = openpyxl.load_workbook(io.BytesIO(exported(spec(SMALL), every_sheet=True))).sheetnames
    assert {*used, "choices", "headings", "marks", "covers", "examples"} < set(every_sheet)
