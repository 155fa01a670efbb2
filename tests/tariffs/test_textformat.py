import re
from datetime import date
from decimal import Decimal

import pytest
from django.conf import settings

from tariffs.engine import compile_tariff
from tariffs.engine.examples import example_problems
from tariffs.shipping.textformat import TariffFileError, read_folder, read_spec

RULES = "regime: fixed\ncurrency: XTS\n"
HEADER = """
jurisdiction: {code: xx, name: Nowhere}
decree: {code: xx-1, title: Cars | Coches | Carros}
valid_from: 2030-01-01
"""


def test_figures_keep_their_digits_and_no_stays_a_word():
    [table] = read_spec(RULES + "tables: {t: {rows: [{name: a, choices: [no]}], grid: no | 0.050}}").tables
    assert (table.cells[0].key, str(table.cells[0].figure)) == (("no",), "0.050")


def test_a_text_is_one_for_all_languages_or_one_for_each():
    same, each, some = read_spec(
        RULES + "categories: {a: Taxi, b: Bus | Autobús | Autocarro, c: {label: {es: Moto}}}"
    ).categories
    assert same.label == {"en": "Taxi", "es": "Taxi", "pt": "Taxi"}
    assert (each.label, some.label) == ({"en": "Bus", "es": "Autobús", "pt": "Autocarro"}, {"es": "Moto"})


def test_a_grid_runs_through_its_last_column_axis_first_and_takes_marks():
    [table] = read_spec(
        RULES
        + """
tables:
  t:
    rows: [{name: size, bands: as in the grid, printed: {"<=5": "<5"}}]
    columns: [{name: fuel, choices: [a, b]}, {name: period, choices: [month, year]}]
    grid: |
      <=5 | 1 12 2 24
      >5  | 3 36 ? 48
    marks: [{at: {size: ">5", period: [year]}, status: doubtful, note: Odd}]
"""
    ).tables
    cells = {cell.key: cell for cell in table.cells}
    assert (cells["<=5", "b", "month"].figure, cells[">5", "b", "month"].status) == (2, "missing")
    assert [cell.figure for cell in table.cells if cell.status == "doubtful"] == [36, 48]
    assert [(key.key, key.printed) for key in table.axes[0].keys] == [("<=5", "<5"), (">5", "")]


def test_a_steps_kind_carries_its_main_field_and_shared_parts_merge():
    first, second = read_spec(
        RULES + "shared: [&cited {source: Art. 1}]\nsteps: {a: {<<: *cited, surcharge: 20}, b: {rounding: 0.05}}"
    ).steps
    assert (first.kind, first.amount, first.source) == ("surcharge", "20", "Art. 1")
    assert second.rounding_unit == Decimal("0.05")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("steps: {a: {base: 1, wen: x}}", "steps > a > wen"),
        ("steps: {a: {base: 1, levy: 2}}", "steps > a: a step has exactly one"),
        ("steps: {a: {base: 1}, a: {base: 2}}", "repeated key 'a'"),
        ("steps: {a: [", "line"),
        ("steps: [base]", "not laid out"),
        ("categories: {a: One | Uno}", "categories > a: 'One | Uno' should hold"),
        ("tables: {t: {grid: 1 2}}", "tables > t: row [] should have 0 headings and 1 figures"),
        ("tables: {t: {grid: '1,5'}}", "tables > t > cells > 0 > figure"),
        ("tables: {t: {grid: 1, marks: [{at: {a: b}}]}}", "no cell at"),
        ("tables: {t: {rows: [{name: a, bands: [1], printed: {2: 3}}]}}", "no heading '2'"),
        ("tables: {t: {grid: [1]}}", "tables > t: not laid out"),
        ("examples: {e: {request: '{'}}", "examples > e: This is not valid JSON"),
        ("currency: XXX", "currency is already in another file"),
        ("colour: red", "colour: Extra inputs"),
        ("label: !!python/name:len ''", "could not determine a constructor"),
        ("- a list", "expected keys"),
    ],
)
def test_a_wrong_file_is_refused_with_its_place(tmp_path, text, words):
    (tmp_path / "decree.yaml").write_text(HEADER + RULES)
    (tmp_path / "more.yaml").write_text(text)
    with pytest.raises(TariffFileError) as raised:
        read_folder(tmp_path)
    assert str(tmp_path) in str(raised.value)
    assert words in str(raised.value)


def test_a_folder_is_its_files_put_together(tmp_path):
    (tmp_path / "rules.yaml").write_text(RULES)
    with pytest.raises(TariffFileError, match="jurisdiction is missing"):
        read_folder(tmp_path)
    (tmp_path / "decree.yaml").write_text(HEADER)
    folder = read_folder(tmp_path)
    assert (folder.decree["title"]["pt"], folder.valid_from, folder.spec.currency) == ("Carros", "2030-01-01", "XTS")


def test_the_tariff_in_the_manual_passes_its_own_example():
    blocks = re.findall(
        r"```yaml\n(.*?)```", (settings.BASE_DIR / "docs/maintainers/tariff-files.md").read_text(), re.DOTALL
    )
    tariff = compile_tariff(read_spec(RULES + "".join(blocks)))
    assert tariff.spec.examples
    assert list(example_problems(tariff, date(2030, 1, 1))) == []
