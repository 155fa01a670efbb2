"""From headings and cells to rating requests."""

import csv
import io
import json
from dataclasses import replace
from decimal import Decimal

import pytest

from fleets.reading import Matching, Survey, Vocabulary, match_columns, open_table, read_entries
from tariffs.catalogue import Catalogue
from tariffs.engine import compile_tariff
from tariffs.engine.jsontext import storable
from tariffs.wording.answers import answer
from tests.engine.building import spec

from .conftest import verdicts

pytestmark = pytest.mark.django_db


def entries(content, vocabulary):
    if isinstance(vocabulary, str):
        vocabulary = Vocabulary.of(Catalogue().timeline(vocabulary))
    table, _sheets = open_table(content.encode(), vocabulary)
    return list(read_entries(table, vocabulary, Matching(match_columns(Survey.of(table), vocabulary))))


def one_cell(tariff, category, heading, cell):
    [entry] = entries(f"category\t{heading}\n{category}\t{cell}\n", tariff)
    return entry


@pytest.mark.parametrize(
    ("tariff", "category", "heading", "cell", "risk"),
    [
        ("gq-2020", "1", "POTÊNCIA  FISCAL", "12 CV", {"power_cv": 12}),
        ("gq-2020", "1", "power_cv", "12.0", {"power_cv": 12}),
        ("gq-2020", "4a", "seats", "4+1", {"seats": 5}),
        ("gq-2020", "1", "Fuente de energia", "gasoleo", {"fuel": "diesel"}),
        ("gq-2020", "1", "Reboque", "Não", {"trailer": False}),
        ("gq-2020", "1", "trailer", "-", {}),
        ("gq-2020", "4a", "seats", "5 plazas", {"seats": 5}),
        ("gq-2020", "7-moto", "Cilindrada", "1.200 c.c.", {"engine_cc": 1200}),
        ("gq-2020", "8", "Tipo de vehículo", "Turismo", {"body": "car"}),
        ("ve-2003", "cargo", "Capacidad (kg)", "14200", {"capacity_t": Decimal("14.2")}),
        ("ve-2003", "cargo", "capacity_t", "14,2 Tn.", {"capacity_t": Decimal("14.2")}),
        ("ve-2003", "private", "Peso", "1,2t", {"weight_kg": 1200}),
        ("es-1964", "2", "weight_kg", "3600", {"weight_t": Decimal("3.6")}),
        ("es-1964", "1", "plate", "Extranjera", {"plate": "foreign"}),
        ("es-1964", "1", "plate", "M-123456", {}),
        ("es-1964", "1", "Edad", "40 años", {"driver_age": 40}),
        ("es-1964", "1", "Modelo", "SEAT 600-D", {"model": "seat_600d"}),
        ("pa-2006", "art", "Suma asegurada", "B/.1,500.50", {"sum_insured": Decimal("1500.5")}),
        ("pa-2006", "owner_liability", "Área", "250 m²", {"area_m2": 250}),
        ("pa-2006", "motor_commercial", "injury_limit", "5000/25000", {"injury_limit": "5000_25000"}),
        ("pa-2006", "fire", "perils", "Incendio y rayo y saqueo", {"perils": ["fire", "looting"]}),
        ("cv-maritime", "ship", "Coberturas", "Passageiros e carga", {"covers": ["passengers", "cargo"]}),
        ("cv-maritime", "ship", "covers", "['baggage', 'cargo']", {"covers": ["baggage", "cargo"]}),
        ("cv-maritime", "ship", "Carga", "x", {"covers": ["cargo"]}),
        ("cv-maritime", "ship", "Carga", "contentores", {}),
    ],
)
def test_a_cell_is_read_as_its_writer_meant_it(tariff, category, heading, cell, risk):
    entry = one_cell(tariff, category, heading, cell)
    assert (entry.problems, entry.request["risk"]) == ([], risk)


@pytest.mark.parametrize(
    ("tariff", "category", "heading", "cell", "problem"),
    [
        ("gq-2020", "1", "power_cv", "88 kW", "is in another unit. Give it in CV."),
        ("gq-2020", "1", "power_cv", ">12 CV", "is not a number"),
        ("gq-2020", "1", "power_cv", "#DIV/0!", "spreadsheet error"),
        ("gq-2020", "1", "Potencia (kW)", "88", "does not convert. Give its figures in CV."),
        ("es-1964", "2", "seats", "40+1", "is not a number"),
        ("gq-2020", "1", "trailer", "a veces", "neither yes nor no"),
        ("gq-2020", "1", "premium", "200 €", "Give it in XAF."),
        ("gq-2020", "1", "premium", "-5", "is not an amount"),
        ("gq-2020", "1", "premium", "n/a", "is not a number"),
        ("gq-2020", "1", "date", "01/02/2026", "could be 2026-02-01 or 2026-01-02"),
        ("ve-2003", "cargo", "premium", "Bs. 400000", "Give it in UT."),
        ("ve-2003", "cargo", "capacity_t", "1.250", "could have a thousands separator or decimals"),
        ("ve-2003", "cargo", "history", "good", "is not a history"),
        ("es-1964", "1", "driver_age", "40 meses", "is in another unit"),
        ("es-1964", "1", "plate", "diplomatic", "is not one of the choices"),
        ("cv-maritime", "ship", "covers", "cargo + crew", "“crew” is not one of the choices"),
    ],
)
def test_a_cell_is_never_guessed(tariff, category, heading, cell, problem):
    [message] = one_cell(tariff, category, heading, cell).problems
    assert message.startswith(f"Column “{heading}”: ")
    assert problem in message


def test_a_category_is_known_by_its_code_label_or_numeral():
    written = {
        "1.0": "1",
        "01": "1",
        "10": "10",
        "4A": "4a",
        "7.1": "7-1",
        "Cat. IV b": "4b",
        "táxis": "4a",
        "Taxi": "4a",
        "-1": None,
    }
    found = entries("category;seats\n" + "".join(f"{text};4\n" for text in written), "gq-2020")
    assert [entry.request.get("category") for entry in found] == list(written.values())


def test_one_heading_is_each_category_s_own_question():
    found = entries("category,Tipo de vehículo\n5a,Ciclomotor\n8,Turismo\n", "gq-2020")
    assert [entry.request["risk"] for entry in found] == [{"kind": "moped"}, {"body": "car"}]


def test_each_category_s_wording_of_one_question_may_have_its_own_column():
    found = entries("category,Sum insured,Sum insured for each person\nglass,500,\ngroup_life,,900\n", "pa-2006")
    assert [entry.request["risk"] for entry in found] == [{"sum_insured": 500}, {"sum_insured": 900}]


def test_a_repeated_column_has_to_agree_with_itself():
    same, half, other = entries("category,seats,Seats\n4a,5,5\n4a,,5\n4a,5,7\n", "gq-2020")
    assert same.request["risk"] == half.request["risk"] == {"seats": 5}
    assert other.problems[0].startswith("Columns “seats” and “Seats (C)” disagree.")


def test_a_code_takes_the_field_from_a_synonym():
    [entry] = entries("category,potencia,power_cv\n1,90,12\n", "gq-2020")
    assert entry.request["risk"] == {"power_cv": 12}


def test_an_answer_that_the_category_does_not_ask_is_noted_and_not_used(check):
    rows = check("category,fuel,power_cv,seats,dangerous_goods\n2,petrol,12,3,yes\n2,petrol,12,,no\n")
    assert verdicts(rows) == [("rated", "125580")] * 2
    assert [row["notes"] for row in rows] == ["Not used in this category: seats, dangerous_goods.", ""]


def test_a_history_is_claims_by_year_or_json(check):
    rows = check(
        'category\tcapacity_t\thazardous\thistory\ncargo\t14.2\tsi\t1\ncargo\t14.2\tsi\t[{"claims": [{}]}]\n', "ve-2003"
    )
    assert verdicts(rows) == [("rated", "44.55")] * 2
    assert one_cell("gq-2020", "1", "Historial", "0; 2").request["history"] == [{"claims": []}, {"claims": [{}, {}]}]


def test_a_repeated_group_has_numbered_columns():
    tariff = compile_tariff(
        spec("""
        factors:
          drivers: {kind: records, label: Driver}
          age: {kind: whole, parent: drivers, label: Age}
        steps: {premium_due: {base: "10"}}
        """)
    )
    [entry] = entries("drivers.1.age,Driver 2: Age\n30,52\n", Vocabulary("test", [tariff]))
    assert entry.request == {"tariff": "test", "category": "car", "risk": {"drivers": [{"age": 30}, {"age": 52}]}}


def as_cell(value):
    return json.dumps(storable(value)) if isinstance(value, list) else str(value)


@pytest.mark.parametrize("code", ["cv-maritime", "es-1964", "gq-2020", "pa-2006", "ve-2003"])
def test_a_file_answers_each_worked_example_as_its_request_does(code, check, office):
    catalogue = Catalogue()
    examples = Vocabulary.of(catalogue.timeline(code)).latest.spec.examples
    requests = [example.request | {"tariff": code} for example in examples]
    rows = [{name: as_cell(value) for name, value in (each | each.get("risk", {})).items()} for each in requests]
    content = io.StringIO()
    writer = csv.DictWriter(content, sorted({name for row in rows for name in row} - {"risk"}), extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    answers = [answer(catalogue.rate(request)) for request in requests]
    expected = [(each.get("minimum", ""), each.get("maximum") or "", each.get("reason", "")) for each in answers]
    for results in (check(content.getvalue(), code), office.results(office.checked(content.getvalue(), code))):
        assert [(row["minimum"], row["maximum"], row["reason"]) for row in results] == expected


def test_a_row_is_read_among_many_as_it_is_alone():
    header = "plate;holder;category;date;fuel;power_cv;seats;premium;fees\n"
    plain = "KN-1;Ana;1;28/03/2026; petrol ;7;;90.084,5;10\n"
    odd = [
        "KN-2;n/a;1;28/03/2026;petrol;7;5;90.084,5;\n",
        "KN-3;Ana  Río;1;28/03/2026;petrol;mucha;;95 mil;-\n",
        f"{'9' * 30};;4a;;diesel;7;4+1;;x\n",
        "KN-5;Ana;1;ayer;petrol;7;;999999999999999,5;1,5\n",
    ]
    for row in odd:
        *many, last = entries(header + plain * 150 + row, "gq-2020")
        for entry, line in ((many[0], plain), (many[-1], plain), (last, row)):
            [alone] = entries(header + line, "gq-2020")
            assert replace(entry, row=2) == alone
    assert (many[0].premium, many[0].filing["plate"]) == (Decimal("90084.5"), "KN-1")
    assert many[0].request["risk"] is not many[1].request["risk"]
