"""A class with a name, from the workbook and the grid to the checks of a new version."""

import re
from datetime import date

import pytest

from tariffs.checks.findings import Kind
from tariffs.checks.report import check_version, content_findings, rule_findings
from tariffs.engine import compile_tariff, rate
from tariffs.publishing.versions import start_draft
from tariffs.sheets.workbook_reader import read_workbook
from tariffs.storage import spec_from_rows
from tests.engine.building import spec
from tests.policies.laws.recipes import CLASSES, COEFFICIENT, DOCS, publish, recipe

from .conftest import table_of
from .pages import at, form_of, opened
from .test_new_workbook import workbook
from .test_round_trip import exported

NEW_CLASSES = recipe("New classes in a new version")
PAGES = "".join((DOCS / name).read_text() for name in ("terms.md", "bonus-malus.md"))


def warnings_of(text, since="2032-01-01"):
    earlier = publish(recipe(CLASSES))
    draft = start_draft(earlier.decree, spec(text), date.fromisoformat(since), "Test", None)
    return [finding.text for finding in check_version(draft).open_warnings if finding.kind == Kind.SUCCESSION]


@pytest.mark.parametrize(
    ("text", "since", "words"),
    [
        (NEW_CLASSES, "2032-01-01", ""),
        (NEW_CLASSES.replace("      M1 | M\n", ""), "2032-01-01", "holders are refused: M1."),
        (NEW_CLASSES, "2031-01-01", "holders are refused: M2, M1, A, 1, 13."),
        ("steps: {basic: {base: 1000}}", "2032-01-01", "No scheme has its code, “class”"),
    ],
    ids=["all moved", "one forgotten", "moved on another day", "scheme gone"],
)
def test_a_new_version_is_warned_of_a_class_that_it_strands(db, text, since, words):
    assert [words in each for each in warnings_of(text, since)] == ([True] if words else [])


@pytest.mark.parametrize("heading", re.findall(r"^### (.*)", PAGES, re.M))
def test_each_recipe_passes_the_checks_and_goes_through_a_workbook(heading):
    text = recipe(heading)
    tariff = spec(text, "" if "steps:" in text else recipe(COEFFICIENT))
    findings = [*rule_findings(tariff, date(2030, 1, 1)), *content_findings(tariff)]
    assert [str(each) for each in findings if each.kind not in (Kind.NO_SOURCE, Kind.EXAMPLE)] == []
    assert read_workbook(exported(tariff)).spec == tariff


def test_a_workbook_takes_a_matrix_as_the_decree_prints_it():
    sheets = {
        "decree": [["code", "regime", "currency"], ["xx", "fixed", "XTS"]],
        "categories": [["code", "label"], ["car", "Car"]],
        "schemes": [["code", "kind", "label", "start", "table"], ["class", "class_matrix", "Class", 1, "moves"]],
        "steps": [
            ["code", "kind", "label", "amount", "rows"],
            ["basic", "base", "Premium", 100, None],
            ["by_class", "coefficient", "Bonus-malus", None, "class"],
        ],
        "moves": [["class", 0, "1 or more"], ["M", 1, "m"], [1, 2, "M"], [2, 2, 1]],
        "by_class": [["class", "figure"], ["M", 2.5], [1, 1], [2, 0.9]],
    }
    tariff = compile_tariff(read_workbook(workbook(sheets)).spec)
    histories = [[], [{}], [{"claims": [{}]}], [{"claims": [{}]}] * 2]
    premiums = [rate(tariff, {"category": "car", "history": each}, date(2030, 1, 1)).minimum for each in histories]
    assert premiums == [100, 90, 250, 250]


def test_the_grid_and_the_forms_take_and_keep_names(desk):
    earlier = publish(NEW_CLASSES)
    draft = start_draft(earlier.decree, spec(NEW_CLASSES), date(2033, 1, 1), "Test", None, earlier)
    page = opened(desk, at("table_grid", table_of(draft, "next_class")))
    assert page.fields["cell:B|>=1"] == ["M"]
    assert "Cells changed: 1." in page.send({"cell:B|>=1": "N"}).text
    assert "Enter a number" in opened(desk, at("table_grid", table_of(draft, "by_class"))).send({"cell:B": "N"}).text
    edited = spec_from_rows(draft)
    for row in (draft.bonusmalusscheme_set.get(), table_of(draft, "next_class"), table_of(draft, "by_class")):
        assert opened(desk, form_of(row)).send().response.redirect_chain, row
    assert spec_from_rows(draft) == edited
    assert edited.tables[1].cells[-1].class_name == "N"
