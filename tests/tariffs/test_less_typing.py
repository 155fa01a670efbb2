"""Percentages, starters, prices and the lists, through the pages and the commands."""

import io
import json
from decimal import Decimal

import pytest
from django.core.management import CommandError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pypdf import PdfReader

from tariffs import models
from tariffs.admin.links import page_of
from tariffs.authoring.bulk import raise_tables
from tariffs.catalogue import rate_on, spec_of
from tariffs.checks.report import check_version
from tariffs.publishing.gazette import gazette_pdf
from tariffs.sheets.starters import starters
from tests.conftest import make_user, signed_in

from .conftest import first_version, table_of
from .pages import at, form_of, opened, upload
from .test_files import run
from .test_quote_command import quote


@pytest.fixture
def flat(db, tmp_path):
    """A draft from the starter in which a tractor unit is 120% of a lorry."""
    run("starter_workbook", "flat", tmp_path / "flat.xlsx", "--jurisdiction", "ve")
    run("import_tariff", tmp_path / "flat.xlsx")
    return first_version("example-flat")


def premium(version, category):
    result = rate_on(version, {"category": category}).result
    return getattr(result, "minimum", None) or result.reason


def test_every_starter_is_published_as_it_is(db, tmp_path, client):
    for shape in starters():
        run("starter_workbook", shape, tmp_path / f"{shape}.xlsx", "--language", "es")
        assert "published" in run("import_tariff", tmp_path / f"{shape}.xlsx", "--publish")
    assert quote(b'{"tariff": "example-flat", "category": "tractor_unit"}')[0]["minimum"] == "60000"
    page = opened(client, "/tariffs/example-flat/").text
    assert "inventadas" in page and "60.000" in page and "120% of “Category: Camión”" in page
    printed = PdfReader(io.BytesIO(gazette_pdf(first_version("example-two-way"), "en"))).pages[0].extract_text()
    assert "22,000 Impossible" in printed
    with pytest.raises(CommandError, match="already there"):
        run("starter_workbook", "flat", tmp_path / "flat.xlsx")


def test_a_starter_from_a_drafts_page_keeps_its_settings(draft_of, desk):
    draft = draft_of("gq-2020")
    page = opened(desk, at("version_import", draft))
    content = desk.get(at("version_export", draft) + "?starter=surcharges").content
    assert "?starter=surcharges" in page.html
    page.send(file=upload(content, "starter.xlsx")).send()
    draft.refresh_from_db()
    report = check_version(draft)
    assert (draft.currency, draft.regime, report.errors, report.open_warnings) == ("XAF", "floor", [], [])
    assert spec_of(draft).categories[0].label == {"en": "Car", "es": "Turismo"}
    assert desk.get(at("version_export", draft) + "?starter=none").status_code == 404


def test_a_percentage_follows_its_row_through_the_grid_a_rise_and_a_renaming(flat, desk, editor):
    grid = opened(desk, at("table_grid", table_of(flat, "premiums")))
    assert grid.fields["cell:tractor_unit"] == ["120% of Lorry"]
    grid = grid.send({"cell:lorry": "200% de car", "cell:motorcycle": "imposible"})
    assert "Cells changed: 2." in grid.text
    assert (premium(flat, "tractor_unit"), premium(flat, "motorcycle")) == (72000, "invalid")
    assert "go round in a circle" in grid.send({"cell:car": "50% of Tractor unit"}).text
    assert "which is empty" in grid.send({"cell:car": ""}).text
    assert "The choices are: Motorcycle, Car" in grid.send({"cell:car": "50% of bus"}).text
    raise_tables(flat, None, Decimal(10), None, "half_up", editor)
    opened(desk, form_of(models.Category.objects.get(version=flat, code="lorry"))).send(code="truck")
    assert premium(flat, "tractor_unit") == 79200


def test_the_cells_form_takes_a_percentage(flat, desk):
    form = opened(desk, form_of(table_of(flat, "premiums").cells.get(key="lorry")))
    assert "not both" in form.send(percent="150", percent_of="car").text
    assert "go round in a circle" in form.send(figure="", percent="150", percent_of="tractor_unit").text
    assert "has no figure" in form.send(status="impossible").text
    assert "Saved: Annual premium (Category: Lorry)" in form.send(figure="", percent="150", percent_of="car").text
    assert premium(flat, "tractor_unit") == 54000


def test_prices_are_imported_and_those_that_differ_are_listed(flat, desk, tmp_path):
    page = opened(desk, at("version_prices", flat)).send(file=upload("Category,Price\nLorry,50000\nMotorcycle,9000\n"))
    assert "expects a minimum of 9,000; the tariff gives 10,000" in page.send().text
    (tmp_path / "prices.csv").write_text("category,price\nmotorcycle,10000\n")
    assert "worked examples: 4, errors: 0" in run("import_prices", "example-flat", tmp_path / "prices.csv")
    assert signed_in(make_user("reader", "inspector")).get(at("version_prices", flat)).status_code == 403


def test_semicolons_do_not_make_a_price_of_thousands_a_decimal_where_the_point_is_the_mark(flat, desk):
    jurisdiction = flat.decree.jurisdiction
    type(jurisdiction).objects.filter(pk=jurisdiction.pk).update(language="en", country="US")
    page = opened(desk, at("version_prices", flat)).send(file=upload("Category;Price\nLorry;500,000\n"))
    assert "“500,000”" in page.text and "500000" in page.text.replace(" ", "")


def test_the_quote_command_tries_a_draft(flat):
    lines = "\n".join(json.dumps({"tariff": code, "category": "car"}) for code in ("example-flat", "ve-2003")).encode()
    tried, without_draft = quote(lines, draft=True)
    assert (tried["minimum"], tried["draft"], without_draft["field"]) == ("30000", True, "tariff")
    assert quote(lines)[0]["status"] == "refused"
    assert quote(lines, number=1)[0]["minimum"] == "30000"
    models.Step.objects.filter(version=flat).update(amount="nothing")
    assert "cannot be quoted yet: premiums:" in quote(lines, draft=True)[0]["message"]


def listed(client, model, **query):
    return opened(client, page_of(model, "changelist", **query))


def test_rate_cells_are_listed_filtered_and_found_by_their_labels(desk):
    table = table_of(first_version("gq-2020"), "category_1")
    page = listed(desk, models.RateCell, decree="gq-2020", table=table.pk)
    assert page.response.context["cl"].result_count == table.cells.count()
    assert "Petrol" in page.text and "petrol,gas" not in page.text and "category_1" not in page.text
    found = listed(desk, models.RateCell, table=table.pk, q="DIÉSEL").response.context["cl"]
    assert 0 < found.result_count == table.cells.filter(key__contains="diesel").count()
    other = listed(desk, models.RateCell, decree="ve-2003", table=table.pk).response.context["cl"]
    assert {cell.version.decree.code for cell in other.result_list} == {"ve-2003"}
    outsider = signed_in(make_user("outsider", "editor", jurisdictions=["pa"]))
    hidden = listed(outsider, models.RateCell, table=table.pk, q="diesel").text
    assert "Nothing matches" in hidden and "gq-2020" not in hidden


def test_other_rows_are_found_by_label_in_any_language(desk):
    found = listed(desk, models.Factor, decree="gq-2020", q="potencia").response.context["cl"].result_list
    assert "power_cv" in [row.code for row in found] and len(found) < 4


@pytest.mark.parametrize("model", [models.RateCell, models.Factor, models.RateTable])
def test_a_list_makes_no_query_for_each_row(draft_of, desk, model):
    def queries(code):
        with CaptureQueriesContext(connection) as captured:
            listed(desk, model, decree=code)
        return len(captured)

    counts = []
    for code in ("ve-2003", "gq-2020"):
        draft_of(code)
        queries(code)
        counts.append(queries(code))
    assert counts[0] == counts[1]
