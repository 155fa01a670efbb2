import io
from datetime import date, timedelta
from decimal import Decimal

import openpyxl
import pytest
from django.urls import reverse

from supervision.impact import portfolio, register, study
from supervision.impact.pricing import Comparison
from supervision.impact.study import Impact, Risk
from tariffs import models
from tariffs.authoring.bulk import raise_tables
from tariffs.authoring.cells import enter_figures
from tariffs.publishing.versions import amend
from tests.conftest import make_user, signed_in
from tests.office import LORRY, Office
from tests.tariffs.conftest import NEXT_MONTH, figure, first_version, table_of
from tests.tariffs.pages import opened, upload

MOTORCYCLE = {"category": "motorcycle"}


def retype(draft, key, entry):
    table = table_of(draft, "groups")
    enter_figures(table, {tuple(key.split("|")): (figure(table, key), entry)}, None)


@pytest.fixture
def draft(editor):
    """Lorries of 10 t go from 18 to 19.80, and motorcycles lose their rate."""
    draft = amend(first_version("ve-2003"), NEXT_MONTH, "Yearly revision", editor)
    retype(draft, "10|premium", Decimal("19.80"))
    retype(draft, "20|premium", "?")
    return draft


@pytest.fixture
def book(clerk, other_clerk):
    place = first_version("ve-2003").decree.jurisdiction
    models.IndexValue.objects.create(
        jurisdiction=place, unit="UT", value=10, currency="VES", valid_from=date(2020, 1, 1), source="Test"
    )
    risks = [(clerk, LORRY), (clerk, LORRY), (other_clerk, LORRY | {"capacity_t": "4"}), (other_clerk, MOTORCYCLE)]
    policies = [
        Office(user).insure("ve-2003", risk, plate=f"SECRET{number}", holder_id=f"H-{number}")
        for number, (user, risk) in enumerate(risks)
    ]
    Office(clerk).insure("ve-2003", LORRY, day=date.today() + timedelta(days=9), plate="LATER1")
    return policies


def report(user, version, name="version_impact"):
    return opened(signed_in(user), reverse(name, args=[version.pk]))


def rows_of(page):
    return {table.code: table.rows for table, _shown in page.response.context["tables"]}


def test_the_policies_in_force_are_totalled_by_category_and_insurer(draft, book, editor):
    page = report(editor, draft)
    rows = rows_of(page)
    assert rows["totals"] == [["Premium", 50, Decimal("53.60"), Decimal("3.60"), Decimal("7.20")]]
    assert [(row[0], row[1], row[-2]) for row in rows["categories"]] == [
        ("Goods vehicles", 3, 0),
        ("Motorcycles", 0, 1),
    ]
    assert [row[:4] for row in rows["insurers"]] == [
        ["Alfa Test Insurance (ALFA)", 2, 36, Decimal("39.60")],
        ["Beta Test Insurance (BETA)", 1, 14, 14],
    ]
    assert [row for row in rows["spread"] if row[1]] == [["No change", 1], ["Rise: over 5 up to 10%", 2]]
    ((_category, answers, *figures),) = rows["movers"]
    assert "10 t" in answers and figures == [2, 18, Decimal("19.80"), Decimal("1.80"), 10]
    assert rows["lost"][0][0] == "Motorcycles" and "20. Motorcycle" in rows["lost"][0][1]
    assert "+7.20%" in page.text and page.html.count("<rect") >= 4


def test_neither_the_page_nor_its_export_names_a_policy_or_a_person(draft, book, editor):
    page = report(editor, draft)
    workbook = openpyxl.load_workbook(io.BytesIO(page.client.get(page.url + "?export").content))
    assert list(workbook["Totals"].values)[1] == ("Premium", 50, 53.6, 3.6, 7.2)
    everything = page.html + str([list(sheet.values) for sheet in workbook])
    assert not [secret for secret in ("SECRET", "Test Holder", *(each.number for each in book)) if secret in everything]


def test_a_large_register_is_sampled_and_says_so(draft, book, editor, monkeypatch):
    monkeypatch.setattr(register, "MOST_POLICIES", 2)
    page = report(editor, draft)
    assert 0 < page.response.context["impact"].count < 4
    assert ": 4. The figures are those of an even sample" in page.text


def test_an_empty_register_points_to_the_portfolio(draft, approver):
    assert "No policy is in force" in report(approver, draft).text


def test_a_portfolio_is_read_as_a_fleet_file_is(draft, editor):
    content = (
        "Cartera\n\nAseguradora;Categoría;capacity_t;Color\n"
        "Alfa;cargo;9,5;rojo\nALFA;cargo;mucho;\nBeta;motorcycle;;\nBeta;cargo;;\n"
    )
    page = report(editor, draft, "portfolio_impact").send(file=upload(content.encode("cp1252")))
    rows = rows_of(page)
    assert rows["totals"][0][1:3] == [18, Decimal("19.80")]
    assert [(row[0], row[1], row[-2]) for row in rows["insurers"]] == [("Alfa", 1, 0), ("Beta", 0, 1)]
    assert [rows[code][0][2] for code in ("movers", "lost", "unrated")] == [4, 6, 7]
    assert rows["unread"][0][0] == 5 and "Columns that were not used: Color." in page.text
    export = page.url + page.response.context["export"]
    assert "Biggest movers" in openpyxl.load_workbook(io.BytesIO(page.client.get(export).content)).sheetnames
    assert signed_in(make_user("colleague", "editor")).get(export).status_code == 302


@pytest.mark.parametrize(("answer", "premiums"), [({"unit-1": "kg"}, 36), ({"confirm-1": "on"}, None)])
def test_a_portfolio_s_unusual_column_is_given_a_unit_or_confirmed(draft, editor, answer, premiums):
    content = "Categoría;Capacidad\ncargo;9500\ncargo;9600\n"
    asked = report(editor, draft, "portfolio_impact").send(file=upload(content)).send()
    assert "They may be in another unit." in asked.text and not rows_of(asked)
    page = asked.send(answer)
    assert "Rows that could not be read: 0." in page.text
    total = rows_of(page)["totals"][0][1]
    assert total == premiums if premiums else total > 1000


@pytest.mark.parametrize(
    ("content", "words"), [(b"%PDF-1.4", "PDF"), (b"category\n" + b"motorcycle\n" * 3, "1 to 2 rows")]
)
def test_a_file_that_is_no_portfolio_or_too_long_is_refused(draft, editor, monkeypatch, content, words):
    monkeypatch.setattr(portfolio, "MOST_ROWS", 2)
    assert words in report(editor, draft, "portfolio_impact").send(file=upload(content)).text


def test_a_filled_rate_is_a_gain_and_a_new_question_no_loss(editor):
    draft = amend(first_version("pa-2006"), NEXT_MONTH, "Glass", editor)
    enter_figures(table_of(draft, "glass"), {(): ("?", Decimal(2))}, editor)
    draft.factor_set.create(code="floors", kind="whole", categories=["fidelity"], optional=True, position=9999)
    glass, fidelity = ({"category": code, "risk": {"sum_insured": 10000}} for code in ("glass", "fidelity"))
    fidelity["risk"]["floors"] = 2
    impact = Impact(Comparison(draft), [Risk(glass, ""), Risk(fidelity, "")])
    assert (impact.totals.gained, impact.gained_premium, impact.totals.compared) == (1, 200, 1)


def test_the_biggest_movers_keep_their_counts_however_many_risks_pass(editor, monkeypatch):
    monkeypatch.setattr(study, "MOST_MOVERS", 2)
    draft = amend(first_version("pa-2006"), NEXT_MONTH, "A rise", editor)
    raise_tables(draft, ["fidelity"], Decimal(10), None, "half_up", editor)
    sums = [100_000 * size for size in range(60, 0, -1)] * 2
    impact = Impact(Comparison(draft), (Risk({"category": "fidelity", "risk": {"sum_insured": s}}, "") for s in sums))
    assert [(group.count, "6000000" in group.priced.request) for group in impact.movers] == [(2, True), (2, False)]
    assert (impact.rises, impact.totals.percent) == (120, 10)


def test_a_draft_that_cannot_be_quoted_or_compared_says_why(draft, editor):
    models.TariffVersion.objects.filter(pk=draft.pk).update(currency="VES")
    assert "different currencies" in report(editor, draft).text
    draft.step_set.filter(code="high_claims").update(when="unheard_of")
    assert "cannot be quoted yet" in report(editor, draft).text


@pytest.mark.parametrize("name", ["version_impact", "portfolio_impact"])
def test_insurers_and_other_jurisdictions_are_kept_out(draft, manager, name):
    url = reverse(name, args=[draft.pk])
    assert signed_in(manager).get(url).status_code == 403
    assert signed_in(make_user("abroad", "inspector", jurisdictions=[])).get(url).status_code == 404
