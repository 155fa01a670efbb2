"""An invented gazette becomes a published tariff, and no formula is typed."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.tariffs import officer
from tests.tariffs.intake import documents
from tests.tariffs.officer import fill_in, follow, press

from . import journeys
from .test_every_page import AXE, PHONE
from .test_workbench import open_a_country


def test_a_gazette_with_three_tables_goes_to_a_certificate(visit, tmp_path):
    open_a_country(visit("operator"))
    # One figure is as a scan might leave it.
    (tmp_path / "gazette.pdf").write_bytes(documents.as_pdf(documents.EJEMPLIA.replace("700.00", "7O0.00")))
    page = visit("editor")
    page.goto("/admin/")
    follow(page, "Start from the gazette")
    page.set_input_files("[name=file]", tmp_path / "gazette.pdf")
    press(page, "Find the tables")

    expect(page.locator("h1")).to_have_text("Table 1 of 3")
    assert page.locator(".printed img").evaluate("picture => picture.naturalWidth") > 300
    expect(page.locator(".proposal .notice.warn")).to_contain_text("“7O0.00” could not be read")
    assert Axe().run(page, options=AXE).violations_count == 0
    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.locator("td.missing input").fill("700.00")
    page.fill("[name=name-2]", "Fuel")
    press(page, "Confirm the table")
    for purpose in ("surcharge", "scale"):
        expect(page.locator("[name=purpose]")).to_have_value(purpose)
        press(page, "Confirm the table")
    fill_in(page, jurisdiction="Ejemplia", code="ej-2020", valid_from="2020-01-01")
    press(page, "Make the draft")
    expect(page.locator("main")).to_contain_text("The checks pass.")
    officer.send_for_review(page)
    officer.publish(visit("approver"), "Decree 7/2020 on the motor liability tariff of Ejemplia")

    page = visit("clerk")
    page.goto("/tariffs/ej-2020/quote/")
    risk = {"engine_capacity": "1400", "zone": "zone_a", "fuel": "diesel", "age_of_the_driver": "22"}
    for name, value in risk.items():
        journeys.answer(page, name, value)
    # 700, and a quarter more for the driver's age.
    expect(page.locator("#premium")).to_contain_text("875.00 EUR")
    journeys.file_quote(page)
    journeys.issue(page, plate="EJ-007")
    text = journeys.certificate_text(page)
    for words in ("Insurance Office of Ejemplia", "Decree 7/2020", "Private cars", "EJ-007", "875.00 EUR"):
        assert words in text
