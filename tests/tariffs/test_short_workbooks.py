"""Starters, tables that a step declares, published prices, and numbers that could be read in two ways."""

import io
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from django.conf import settings
from django.utils import translation

from tariffs.checks.report import content_findings, rule_findings
from tariffs.engine import compile_tariff, rate
from tariffs.sheets.prices import read_prices
from tariffs.sheets.starters import starter_workbook, starters
from tariffs.sheets.table_file import open_sheets
from tariffs.sheets.workbook_reader import read_workbook
from tests.engine.building import spec
from tests.engine.shipped import years

from .test_files import problems
from .test_new_workbook import workbook
from .test_round_trip import exported

DAY = date(2030, 1, 1)
# A risk that is not among the starter's own prices, and its premium worked out from the starter's rows.
QUOTES = {
    "flat": ({"category": "motorcycle"}, 10000),
    "bands": ({"category": "car", "risk": {"power": 121}}, 50000),
    "two-way": ({"category": "car", "risk": {"power": 130, "zone": 1}}, 45000),
    "sum-insured": ({"category": "building", "risk": {"sum_insured": 9000000, "use": 0}}, 18000),
    "surcharges": ({"category": "car", "until": "2030-02-15", "risk": {"power": 60, "trailer": True}}, 9600),
    "bonus-malus": ({"category": "car", "risk": {"power": 60}, "history": years(0, 1)}, 24000),
}


@pytest.mark.parametrize("language", dict(settings.LANGUAGES))
@pytest.mark.parametrize("shape", starters())
def test_a_starter_passes_every_check_and_quotes(shape, language):
    with translation.override(language):
        content = starter_workbook(starters()[shape])
    tariff = read_workbook(content).spec
    assert [str(finding) for finding in (*rule_findings(tariff, DAY), *content_findings(tariff))] == []
    assert tariff.examples and all(list(category.label) == [language] for category in tariff.categories)
    request, premium = QUOTES[shape]
    # A choice's code comes from its label, so it is given here by its place.
    risk = dict(request.get("risk", {}))
    risk |= {each.code: each.choices[risk[each.code]].code for each in tariff.factors if each.choices}
    assert rate(compile_tariff(tariff), request | {"risk": risk}, DAY).minimum == premium


def test_a_starter_has_few_sheets_drop_downs_and_no_formula():
    book = openpyxl.load_workbook(io.BytesIO(starter_workbook(starters()["two-way"])))
    shown = [sheet.title for sheet in book if sheet.sheet_state == "visible"]
    assert shown == ["guide", "decree", "categories", "questions", "steps", "premiums", "published_prices"]
    assert not any("table(" in str(cell.value) for sheet in book for row in sheet.rows for cell in row)
    (kinds,) = (each for each in book["steps"].data_validations.dataValidation if "C2" in each.sqref)
    offered = [cell.value for (cell,) in book["lists"][kinds.formula1.split("!")[1].replace("$", "")]]
    assert book["steps"]["C2"].value in offered and "Surcharge, %" in offered


def small(*steps, **sheets):
    return {
        "decree": [["code", "regime", "currency"], ["xx", "fixed", "XTS"]],
        "categories": [["code", "label_fr", "Label (pt-BR)"], ["car", "Voiture", "Carro"]],
        "questions": [["code", "label_fr", "kind"], ["seats", "Places", "whole"], ["zone", "Zone", "choice"]],
        "steps": [["code", "kind", "amount", "when", "rows"], ["basic", "base", None, None, "Zone"], *steps],
        "basic": [["zone", "Prime"], ["Île", 100], ["A", "120 % de l'Île"], ["A+", "Impossível"]],
    } | sheets


def test_a_step_declares_its_table_and_the_table_its_choices():
    tariff = read_workbook(workbook(small())).spec
    assert tariff.categories[0].label == {"fr": "Voiture", "pt-BR": "Carro"}
    choices = {choice.code: choice.label for choice in tariff.factors[1].choices}
    assert choices == {"ile": {"fr": "Île"}, "a": {"fr": "A"}, "a_2": {"fr": "A+"}}
    outcomes = [
        rate(compile_tariff(tariff), {"category": "car", "risk": {"seats": 1, "zone": z}}, DAY) for z in choices
    ]
    assert (outcomes[0].minimum, outcomes[1].minimum, outcomes[2].reason) == (100, 120, "invalid")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (small(["more", "base", None, None, "seat"]), "row 3, column E: The name “seat” is not known here. Did you"),
        (small(["more", "base", None, None, "seats"]), "row 3, column A: There is no sheet “more”"),
        (small(["more", "base", 5, 'zone = "b"']), "“b” is not one of the choices. The choices are: a, a_2, ile."),
        (small(basic=[["zone", "figure"], ["A", "5% of B"]]), "row 2, column B: “B” names no single row or column"),
        (small(basic=[["zone", "figure"], ["A", "5% of A"]]), "row 2, column B: These percentages go round"),
        (small(basic=[["zone", "figure"], ["B"], ["A", "5% of B"]]), "row 3, column B: It is a percentage of basic"),
    ],
)
def test_a_fault_is_named_by_its_cell(content, words):
    assert words in problems(read_workbook, workbook(content))[0]


@pytest.mark.parametrize(
    ("step", "advice"),
    [
        (["fee", "2.100"], "Write 2100 or 2.1000"),
        (["fee", "2,100"], "Write 2100 or 2,1000"),
        (["base", "30.000 * (seats - 25)"], "Write 30000 or 30.0000"),
        (["base", 1, "seats > 1.000"], "Write 1000 or 1.0000"),
        (["base", "min(seats, 30,000)"], "could be one number or two"),
        (["base", "max(seats * 1,5; 9)"], "could be one number or two"),
        (["base", "30,000 * seats"], "could be one number or two"),
    ],
)
def test_a_number_that_could_be_read_in_two_ways_is_refused(step, advice):
    (problem,) = problems(read_workbook, workbook(small(["extra", *step])))
    assert problem.startswith("Sheet “steps”, row 3") and advice in problem


def test_a_default_and_a_heading_are_not_misread_either():
    content = small(headings=[["table", "axis", "key"], ["basic", "zone", "<=1.000"]])
    content["questions"] = [["code", "kind", "default"], ["seats", "whole", "1.000"], ["zone", "number"]]
    assert [problem.count("Write 1000") for problem in problems(read_workbook, workbook(content))[:2]] == [1, 1]


@pytest.mark.parametrize(
    ("typed", "beside", "mark", "read"),
    [
        ("2.100", "2,5", None, "2100"),
        ("2.100", "1.250.000", None, "2100"),
        ("2.100", 1, ",", "2100"),
        ("1.250,50", 1, None, "1250.50"),
        ("2,100", "2.5", None, "2100"),
        ("2.100", 1, ".", "2.100"),
        (2.125, 1, None, "2.125"),
        ("seats * 1.125", "2.5", None, "seats * 1.125"),
        ("if(seats in (1,2),3,4) + 0.125 + 1.1250", 1, None, "if(seats in (1,2),3,4) + 0.125 + 1.1250"),
        ("2.100", "2.5", None, None),
        ("30.000 * seats", "2,5", None, None),
        ("seats * 1.125", 1, ",", None),
    ],
)
def test_the_sheet_or_the_officer_may_settle_it(typed, beside, mark, read):
    content = workbook(small(["extra", "fee", typed], ["other", "fee", beside]))
    if read:
        assert read_workbook(content, mark).spec.steps[1].amount == read
    else:
        assert "thousands separator" in problems(read_workbook, content, mark)[0]


@pytest.mark.parametrize(("typed", "beside"), [("1.250", "2,5"), ("1,250", "2.5")])
def test_a_coefficient_is_never_taken_for_thousands(typed, beside):
    content = workbook(small(["extra", "coefficient", typed], ["other", "fee", beside]))
    assert "Write 1250 or 1.2500" in problems(read_workbook, content)[0]


def test_an_exports_own_numbers_stand_and_one_typed_into_it_is_doubted():
    tariff = spec("steps: {basic: {base: 1.250}, more: {base: basic * 1.125}, stamp: {fee: 0.50}}")
    assert read_workbook(exported(tariff)).spec == tariff
    book, saved, edited = openpyxl.load_workbook(io.BytesIO(exported(tariff))), io.BytesIO(), io.BytesIO()
    book.save(saved)
    assert read_workbook(saved.getvalue(), earlier=lambda _code: [tariff]).spec == tariff
    assert len(problems(read_workbook, saved.getvalue())) == 2
    next(cell for cell in book["steps"][4] if cell.value == "0.50").value = "1.250"
    book.save(edited)
    (problem,) = problems(read_workbook, edited.getvalue(), None, lambda _code: [tariff])
    assert "row 4" in problem and "Write 1250" in problem


PRICED = spec("""
    categories: {car: Car | Turismo | Ligeiro, boat: Boat}
    factors:
      power: {kind: number, unit: CV, label: Power | Potencia | Potência, categories: [car]}
      use: {kind: choice, label: Use | Uso | Uso, choices: {own: Own | Propio | Próprio, hire: Hire}, default: own}
      trailer: {kind: yes_no, label: Trailer | Remolque | Reboque}
    examples: {known: {request: '{"category": "boat"}', minimum: 1}}
""")


def priced(text):
    return read_prices(PRICED, open_sheets(text.encode()), DAY).examples


def test_published_prices_become_worked_examples():
    boat, car, band, never = priced(
        "Precios de 2030\n\nCategoría;Potencia (CV);uso;Remolque;Meses;Prima (XTS);Notas\n"
        "boat;;;;;1.200,50;\nTurismo;7,5 CV;Propio;Sí;3;900;x\ncar;más de 12;hire;no;;2.000;\ncar;1;;;;imposible;\n"
    )
    assert (boat.code, boat.minimum) == ("known", Decimal("1200.50"))
    risk = {"power": "7.5", "use": "own", "trailer": True}
    assert car.request == {"category": "car", "date": "2030-01-01", "until": "2030-03-31", "risk": risk}
    assert car.label["en"] == "Car · Power: 7.5 CV · Use: Own · Trailer: Yes · Months of cover: 3"
    assert (band.code, band.request["risk"]["power"], band.minimum) == ("price_2", "13", 2000)
    assert (never.reason, never.minimum) == ("invalid", None)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("category,power\ncar,1\n", "These columns are missing: price."),
        ("category,price\n", "There are no rows"),
        ("category,usage,price\ncar,own,1\n", "Row 1, column B: The column “usage” is not known here."),
        ("category,use,price\ncar,taxi,1\n", "The choices are: own, hire."),
        ("category,power,price\nboat,5,1\n", "Row 2, column B: “power” is not a question of this category."),
        ("category,price\ncar,1.200\n", "could have a thousands separator"),
        ("category,power,price\ncar,up to 1.000,5\n", "could have a thousands separator"),
        ("category,price\ncar,1\ncar,2\n", "Row 3: It repeats row 2."),
        ("category,months,price\ncar,0,1\n", "Enter a number from 1 to 120."),
    ],
)
def test_a_faulty_price_is_named_by_its_cell(text, words):
    (problem,) = problems(priced, text)
    assert words in problem
