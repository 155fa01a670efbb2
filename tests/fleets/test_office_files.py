"""Fleet files as offices send them: with totals, notes, several headers, everyday words and figures in doubt."""

import io
from datetime import datetime

import pytest
from django.core.management import CommandError
from django.utils import translation
from openpyxl import load_workbook

from fleets.models import FleetFile
from quotes.models import Quote
from tariffs.catalogue import Catalogue
from tariffs.wording.plausibility import implausible_answers
from tests.office import words
from tests.spreadsheets.samples import Shown, styled_xlsx

from .conftest import form_values, verdicts
from .test_pages import word_field

TAXIS = ("ve-2003", "--set", "category=private", "--set", "use=taxi")
LORRIES = "Placa;Categoría;Capacidad\nA1;Carga;1500\nA2;Carga;7000\n"
IN_TONNES = [("rated", "7.5"), ("rated", "14")]


@pytest.mark.parametrize(
    "row",
    [
        *["TOTAL;;38", "Sub-total:;;38", ";Total geral;38", "Total 2 vehículos;;38", "Sous-total;;38", ";;38"],
        *[
            "2 veículos;;40",
            "Soma;;38",
            "2;Total;38",
            "Elaborado por: Flotas",
            "Fecha:;01/03/2027",
            "(*) Sem impostos",
            "Taxis",
        ],
        *[";Oficina central", "Datos a 31/12/2026", "PLACA;TOMADOR;PRIMA", "Prima;Placa;Tomador"],
    ],
)
def test_a_row_that_is_no_risk_is_skipped(row, check):
    results = check(f"Placa;Tomador;Prima\nA1;Ana;19\nA2;Ana;19\n{row}\n", *TAXIS)
    assert [result["verdict"] for result in results] == ["compliant", "compliant", "skipped"]
    assert results[2]["message"].endswith("is not a risk.")


@pytest.mark.parametrize(
    "row", ["A3;Total Gas, S.A.;19", "A3;TOTAL;19", "123456;Total Gas;19", ";;19", "pendiente;;19"]
)
def test_a_risk_that_looks_like_a_total_is_checked(row, check):
    assert verdicts(check(f"Placa;Tomador;Prima\nA1;Ana;19\nA2;Ana;19\n{row}\n", *TAXIS)) == [("compliant", "19")] * 3


def test_skipped_rows_are_never_filed_and_hidden_ones_are_pointed_out(office):
    rows = [["Placa", "Prima"], ["A1", 19], ["A2", 19], ["Subtotal", 19], ["Placa", "Prima"], ["Elaborado por: Ana"]]
    fleet = office.upload(styled_xlsx(rows, hidden=[3]), "ve-2003")
    page = office.confirm(fleet, set_category="private", update="1")
    assert "Rows that the file hides: 1 (3)." in words(page)
    office.confirm(fleet, page, set_use="taxi")
    office.file_rows(fleet, with_rated="1")
    assert sorted(quote.insured["plate"] for quote in Quote.objects.all()) == ["A1", "A2"]
    assert [row["notes"] for row in office.results(fleet)] == ["", "This row is hidden in the file.", "", "", ""]
    assert "This row is a total" in office.read(fleet, verdict="skipped")


@pytest.mark.parametrize(
    "content",
    [
        "Placa;Categoría;Capacidad;Unidad\nA1;Carga;1500;kg\nA2;Carga;7;t",
        "Placa;Categoría;Capacidad (kg)\nA1;Carga;1500\nCarga útil (t);Matrícula;Categoria\n7;A2;Carga",
        "Placa;Categoría;Capacidad\n;;kg\nA1;Carga;1500\nPlaca;Categoría;Capacidad\nA2;Carga;7000",
        "Placa;Categoría;Capacidad\n;;kg\nA1;Carga;1500\n;;t\nA2;Carga;7",
        ";;Pesos (kg);\nPlaca;Categoría;Tara;Capacidad\nA1;Carga;900;1500\nA2;Carga;3000;7000",
        "Placa;Categoría;Carga (kg)\nA1;Carga;1500\nA2;Carga;7000",
    ],
)
def test_each_row_is_read_in_the_unit_that_holds_for_it(content, check):
    assert [each for each in verdicts(check(content, "ve-2003")) if each[0] != "skipped"] == IN_TONNES


def test_a_second_block_may_bring_a_column_of_its_own(check):
    content = "Categoría;Combustible;Potencia\n1;Gasolina;8\nTaxis\nCategoría;Plazas;Combustible;CV\n4a;5;Gasolina;8"
    first, *_between, last = check(content)
    assert (first["minimum"], last["minimum"], last["Plazas"]) == ("90084", "188550", "5")


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("Motor (kW);Prima\n9;1", ["--map", "Motor (kW)=power_cv"], "does not convert"),
        ("Motor;Prima\n9;1", ["--map", "Motor=power_cv", "--unit", "Motor=kW"], "does not convert"),
        ("Potencia;Prima;Moneda\n9;145;EUR", [], "“145 EUR” is in another unit"),
        ("Potencia;Unidad;Prima\n9;PK;1", [], "9 PK"),
        ("Prima\n1", ["--set", "Potencia (kW)=9"], "“9 kW” is in another unit"),
    ],
)
def test_a_unit_that_does_not_convert_refuses_the_row(content, options, cause, check):
    [result] = check(content, "gq-2020", "--set", "category=1", "--set", "fuel=petrol", *options)
    assert (result["verdict"], cause in result["message"]) == ("refused", True)


def test_a_block_that_leaves_out_the_unit_of_the_one_before_is_asked_about(check):
    *_above, last = check("Categoría;Capacidad (kg)\nCarga;1500\nCapacidad;Categoría\n7;Carga", "ve-2003")
    assert "could be in more than one unit" in last["message"]


def test_one_column_is_not_read_in_two_units(check):
    _lorry, tricycle = check("Categoría;Capacidad\nCarga;7\nMotocarro;0,5", "ve-2003")
    assert "could be in more than one unit" in tricycle["message"]


def test_the_shell_stops_at_an_implausible_column_until_it_is_given_a_unit_or_confirmed(check):
    assert all("They may be in another unit" in row["message"] for row in check(LORRIES, "ve-2003"))
    assert verdicts(check(LORRIES, "ve-2003", "--unit", "Capacidad=kg")) == IN_TONNES
    first, _second = check(LORRIES, "ve-2003", "--confirm", "capacity_t")
    assert first["verdict"] == "rated"
    assert first["notes"].startswith("“Authorised capacity” is 1,500 t, and is seldom above 80 t.")


def test_the_page_stops_at_an_implausible_column_too(office):
    fleet = office.upload(LORRIES, "ve-2003")
    office.confirm(fleet)
    assert (fleet.stage, fleet.rows.count()) == ("matching", 0)
    office.confirm(fleet, **{"confirm-2": "on"})
    assert "is seldom above 80 t" in office.read(fleet)
    again = office.upload(LORRIES, "ve-2003")
    assert "Most figures in the column “Capacidad”" in words(office.client.get(again.get_absolute_url(), follow=True))
    assert again.matching["confirmed"] == []
    office.confirm(again, **{"unit-2": "kg"})
    assert verdicts(office.results(again)) == IN_TONNES
    assert (
        form_values(office.client.get(office.upload(LORRIES, "ve-2003").get_absolute_url(), follow=True))["unit-2"]
        == "kg"
    )


def test_a_long_file_s_user_is_told_that_it_awaits_confirmation(office, work):
    fleet = office.upload(LORRIES, "ve-2003")
    work()
    office.confirm(fleet)
    work()
    assert "has figures for you to confirm" in office.read("/notifications/")


def test_only_an_answer_that_counts_and_is_beyond_its_range_warns(db):
    def warned(**risk):
        rating = Catalogue().rate({"tariff": "ve-2003", "category": "private", "risk": risk}).result
        return [warning["field"] for warning in implausible_answers(rating)]

    assert [warned(weight_kg=weight) for weight in (2, 200, 6000, 6001)] == [["weight_kg"], [], [], ["weight_kg"]]
    assert warned(weight_kg=2, use="taxi") == []


def test_values_are_translated_in_the_shell_and_on_the_page(check, office):
    content = "category;fuel;power_cv;Plazas\n4a;Súper;8;cinco\n"
    options = ["--translate", "fuel:súper=Gasolina", "--translate", "Plazas:cinco=5"]
    assert verdicts(check(content, "gq-2020", *options)) == [("rated", "188550")]
    fleet = office.upload(content)
    page = office.client.get(fleet.get_absolute_url(), follow=True)
    office.confirm(fleet, page, **{word_field(page, "Súper"): "petrol", word_field(page, "cinco"): "5"})
    assert verdicts(office.results(fleet)) == [("rated", "188550")]


@pytest.mark.parametrize(
    ("option", "text", "message"),
    [
        ("--unit", "Capacidad=sacos", "is not a unit"),
        ("--translate", "Categoría:x=bicycle", "is not one of the choices"),
        ("--translate", "x=cargo", "column:value=meaning"),
        ("--confirm", "Peso", "has no column"),
    ],
)
def test_a_misstated_option_stops_the_command(option, text, message, check):
    with pytest.raises(CommandError, match=message):
        check(LORRIES, "ve-2003", option, text)


@pytest.mark.parametrize("language", ["en", "es", "pt"])
def test_the_headings_of_our_own_lists_are_matched(language, check):
    with translation.override(language):
        days = f"{translation.gettext('First day')};{translation.gettext('Last day')}"
    rows = "1;petrol;8;2027-01-01;2027-06-30"
    short = verdicts(check(f"category;fuel;power_cv;date;until\n{rows}"))
    assert verdicts(check(f"category;fuel;power_cv;{days}\n{rows}")) == short != [("rated", "90084")]


@pytest.mark.parametrize(
    ("columns", "cells", "verdict"),
    [
        ("Fecha", "28/03/2009", "rated"),
        ("Fecha de inicio", "28/03/2009", "refused"),
        ("Data;Data de início", "28/03/2025;28/03/2027", "rated"),
        ("Vencimiento", "28/03/2009", "rated"),
    ],
)
def test_a_bare_date_is_the_first_day_only_where_it_can_be(columns, cells, verdict, check):
    assert check(f"category;fuel;power_cv;{columns}\n1;petrol;8;{cells}")[0]["verdict"] == verdict


def test_a_calculated_premium_is_what_its_cell_shows(check):
    premiums = [Shown(6.49999999999871, "0.00"), Shown(6.07287449392713, "0.00"), Shown(6.499, "0.00")]
    results = check(styled_xlsx([["Peso", "Prima"], *([1500, each] for each in premiums)]), *TAXIS[:3])
    assert [result["offered"] for result in results] == ["6.5", "6.07", "6.499"]


def test_downloaded_workbooks_hold_real_dates(office):
    fleet = office.checked("category;fuel;power_cv;Fecha de inicio\n1;petrol;8;28/03/2027")
    results, listed = (
        load_workbook(io.BytesIO(office.download(url))).active[2]
        for url in (f"{fleet.get_absolute_url()}results.xlsx", "/fleets/?export=xlsx")
    )
    assert results[-1].value == datetime(2027, 3, 28)
    assert listed[2].is_date


def test_a_file_that_release_0_1_0_checked_still_downloads_and_counts_as_filed(office):
    header, row = "plate,category,fuel,power_cv,date,premium\n", "KN-{},2,petrol,12,2026-04-17,125580\n"
    fleet = office.checked(header + row.format(1) + header + row.format(2))
    assert fleet.rows.first().key == "fleet-e7d071eee49bf8828d3f5cf28d82a7d4-1"
    fleet.rows.filter(verdict="skipped").delete()
    added = ("layout", "hidden_count", "hidden_rows", "doubts")
    FleetFile.objects.update(survey={name: value for name, value in fleet.survey.items() if name not in added})
    assert [(result["row"], result["plate"]) for result in office.results(fleet)] == [("2", "KN-1"), ("4", "KN-2")]
