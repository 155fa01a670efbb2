"""A fleet file in Chromium, checked by the worker that `start` runs."""

import pytest
from playwright.sync_api import expect

from tests.fleets.conftest import many_vans


def upload(page, content, tariff="gq-2020"):
    page.goto("/fleets/")
    page.get_by_role("link", name="Upload a file").click()
    page.get_by_label("Tariff").select_option(tariff)
    page.get_by_label("File", exact=True).set_input_files(
        {"name": "flota.csv", "mimeType": "text/csv", "buffer": content}
    )
    page.get_by_role("button", name="Upload").click()


def test_an_upload_with_a_column_to_match_is_checked_filed_and_issued(visit):
    page = visit("clerk")
    content = """Matrícula;Tomador;NIF;Categoría;Motor;Combustible;Prima
        KN-71-Z;Cargas Peña;T-71;2;12;Súper;900.000
        KN-72-Z;Cargas Peña;T-71;2;12;Gasóleo;1.000
        KN-73-Z;Cargas Peña;T-71;2;doce;Gasóleo;900.000"""
    upload(page, content.encode("cp1252"))
    expect(page.get_by_label("Motor", exact=True)).to_have_value("")
    page.get_by_label("Motor", exact=True).select_option(label="Fiscal power")
    page.get_by_label("“Súper”").select_option(label="Petrol")
    page.get_by_role("button", name="Check 3 rows").click()
    expect(page.get_by_role("row", name="KN-72-Z")).to_contain_text("Below the minimum")
    expect(page.get_by_role("row", name="KN-73-Z")).to_contain_text("“doce” is not a number")
    with page.expect_download() as download:
        page.get_by_role("link", name="Results as CSV").click()
    assert ",compliant," in download.value.path().read_text("utf-8-sig")
    page.get_by_role("button", name="File 1 compliant row").click()
    page.get_by_role("link", name="Issue the policies").click()
    page.get_by_role("button", name="Issue the policies").click()
    expect(page.get_by_role("link", name="See the policies")).to_be_visible()


def test_figures_in_doubt_stop_the_check_until_their_unit_is_stated(visit):
    page = visit("clerk")
    content = "Placa;Categoría;Capacidad;Prima (UT)\nA1;Carga;1500;7,5\nA2;Carga;7000;catorce\nTOTAL;;8500;21,5"
    upload(page, content.encode(), "ve-2003")
    page.get_by_role("button", name="Check 3 rows").click()
    expect(page.get_by_role("alert")).to_contain_text("They may be in another unit")
    page.get_by_label("Unit of “Capacidad”").select_option("kg")
    page.get_by_label("“catorce”").fill("14")
    page.get_by_role("button", name="Check 3 rows").click()
    expect(page.get_by_role("link", name="Compliant 2")).to_be_visible()
    expect(page.get_by_role("link", name="Skipped 1")).to_be_visible()


@pytest.mark.parametrize("scripts", [True, False])
def test_a_long_file_s_page_moves_on_by_itself(visit, scripts):
    page = visit("clerk", java_script_enabled=scripts)
    upload(page, many_vans(3000, premium=1).encode())
    page.get_by_role("button", name="Check 3,000 rows").click()
    expect(page.get_by_role("progressbar", name="Being checked")).to_be_visible()
    expect(page.get_by_role("link", name="Below the minimum 3,000")).to_be_visible()
