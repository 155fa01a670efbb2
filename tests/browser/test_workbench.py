"""The decree of Ejemplia is invented, and is the one that the officer's guide enters."""

from datetime import date, timedelta

from playwright.sync_api import expect

from tests.tariffs import officer
from tests.tariffs.officer import add, add_step, add_table, fill_in, follow, press, save

from . import journeys

TITLE = "Motor liability of Ejemplia"
DRIVERS = {"engine_power": "100", "zone": "city", "drivers": "2", "drivers.1.age": "40", "drivers.2.age": "22"}


def open_a_country(page):
    page.goto("/admin/")
    follow(page, "Jurisdictions")
    follow(page, "Add jurisdiction")
    save(page, code="ej", name="Ejemplia", authority="Insurance Office of Ejemplia", language="en")
    for username in ("demo-editor", "demo-approver"):
        page.goto("/admin/")
        follow(page, "Users")
        follow(page, username)
        page.get_by_label("Ejemplia").check()
        save(page)
    page.goto("/admin/")
    follow(page, "Insurers")
    follow(page, "Aseguradora Demo")
    page.locator("select[name$=-jurisdiction]:visible").last.select_option(label="Ejemplia")
    save(page)


def enter_questions(page):
    add(page, "category", label="Private car")
    add(page, "factor", label="Engine power", kind="Whole number", unit="kW")
    add(page, "factor", label="Zone", kind="One choice", choices="City\nCountry")
    add(page, "factor", label="Drivers", kind="Repeated group, such as drivers")
    add(page, "factor", label="Age", kind="Whole number", minimum=18, parent="Drivers")


def enter_tables(page):
    by_power_and_zone = [("Engine power", ["up to 70", "71 to 120", "over 120"]), ("Zone", [])]
    add_table(page, "Tariff", "Amounts", by_power_and_zone, [["20,000", 15000], [30000, 22000], [45000, 33000]])
    add_table(page, "By driver", "Coefficients", [("Age", ["under 25", "25 or more"])], [[1.5], [1]])
    moves = [(["class_now"], ["1", "2", "3"]), (["claims"], ["0", "1 or more"])]
    add_table(page, "Next class", "Groups, zones or classes", moves, [[2, 1], [3, 1], [3, 2]])
    matrix = "Class, from a matrix of class and claims"
    add(page, "bonusmalusscheme", label="Bonus class", kind=matrix, start=2, table="Next class")
    add_table(page, "By class", "Coefficients", [("Bonus class", ["1", "2", "3"])], [[1.4], [1.1], [0.9]])


def enter_steps(page):
    add_step(page, "Add an amount", "Basic", taken_from="Tariff")
    add_step(page, "Multiply by a coefficient", "Riskiest driver", taken_from="By driver")
    add_step(page, "Multiply by a coefficient", "Bonus-malus", taken_from="By class")
    add_step(page, "Cap on the premium", "Cap", amount="2 * basic")
    add_step(page, "Multiply by a coefficient", "By days", amount="days / 365", when="not annual")
    add_step(page, "Minimum premium", "Floor", amount="5,000")
    add_step(page, "Permitted adjustment up or down, %", "Adjustment", amount="10%")
    add_step(page, "Fixed fee on top", "Stamp", amount=500)
    add_step(page, "Levy on top, %", "Guarantee fund", amount=2.5, rounding_unit=100, rounding_mode="Up")


def test_a_decree_goes_from_nothing_to_a_certificate_through_the_pages_alone(visit):
    open_a_country(visit("operator"))
    page = visit("editor")
    page.goto("/admin/")
    follow(page, "Enter a new decree")
    fill_in(page, jurisdiction="Ejemplia", title=TITLE, reference="Decree 1/2020", code="ej-2020")
    save(page, valid_from="2020-01-01", regime="Band with a minimum and a maximum", currency="EJD", rounding_unit=1)
    enter_questions(page)
    enter_tables(page)
    enter_steps(page)

    follow(page, "Quote the draft")
    for name, value in DRIVERS.items():
        journeys.answer(page, name, value)
    # 30,000 × 1.5 × 1.1, give or take a tenth.
    expect(page.locator("#premium")).to_contain_text("44,550 EJD – 54,450 EJD")
    press(page, "Keep as a worked example")
    expect(page.locator("main")).to_contain_text("The checks pass.")
    officer.send_for_review(page)
    expect(page.get_by_role("link", name="Review and publish")).to_have_count(0)
    officer.publish(visit("approver"), TITLE)

    page = visit("clerk")
    page.goto("/tariffs/ej-2020/quote/")
    for name, value in (DRIVERS | {"offer-premium": "50000"}).items():
        journeys.answer(page, name, value)
    expect(page.locator("#headline")).to_contain_text("Compliant")
    journeys.file_quote(page)
    journeys.issue(page, plate="EJ-001")
    text = journeys.certificate_text(page)
    # The levy of 1,250 goes up to 1,300, and the stamp is 500.
    for words in ("Insurance Office of Ejemplia", "Decree 1/2020", "EJ-001", "50,000 EJD", "1,800 EJD"):
        assert words in text


def amend(page, title, first_day):
    officer.open_decree(page, title)
    follow(page, "Amend")
    fill_in(page, valid_from=first_day, purpose="An amendment")
    press(page, "Start a draft")


def test_panamas_glass_rate_is_filled_from_a_date(visit):
    first_day, page = date.today() + timedelta(days=20), visit("editor")
    page.goto("/tariffs/pa-2006/")
    title = page.inner_text("h1")
    amend(page, title, first_day)
    follow(page, "Glass")
    expect(page.locator("#grid tbody input")).to_have_value("?")
    page.locator("#grid tbody input").click()
    page.keyboard.type("1.5")
    page.keyboard.press("Control+S")
    expect(page.locator(".notice.success")).to_contain_text("Cells changed: 1.")
    officer.to_version(page)
    officer.send_for_review(page)
    officer.publish(visit("approver"), title)

    page = visit()
    journeys.quote(page, "pa-2006", "glass", {"sum_insured": "20000", "date": str(first_day - timedelta(days=1))})
    expect(page.locator("#headline")).to_contain_text("complete the tariff")
    journeys.answer(page, "date", str(first_day))
    expect(page.locator("#premium")).to_contain_text("300.00 PAB")


def test_the_grid_moves_by_keyboard_and_takes_a_pasted_block(visit):
    page = visit("editor")
    page.goto("/tariffs/ve-2003/")
    amend(page, page.inner_text("h1"), date.today() + timedelta(days=400))
    page.locator(".stages .contents a").first.click()
    page.wait_for_load_state()

    def box(key):
        return page.locator(f'[name="cell:{key}"]')

    box("1|property").focus()
    for key, reached in (("ArrowRight", "1|persons"), ("Enter", "2|persons"), ("ArrowRight", "2|premium")):
        page.keyboard.press(key)
        expect(box(reached)).to_be_focused()
    page.keyboard.type("99")
    page.keyboard.press("Escape")
    expect(box("2|premium")).to_have_value("6.50")

    officer.paste(page, [[1, 2]])
    expect(page.locator("#grid-status")).to_contain_text("does not fit")
    page.keyboard.press("ArrowLeft")
    officer.paste(page, [[1, 2], [3, 4]])
    expect(box("3|premium")).to_have_value("4")
    page.keyboard.press("Control+Z")
    expect(box("3|premium")).to_have_value("6.50")

    officer.paste(page, [["1,420.5", "6.75"], [430, "x"]])
    page.keyboard.press("Control+Enter")
    expect(page.locator(".notice.error")).to_contain_text("Nothing was saved")
    expect(box("3|premium")).to_be_focused()
    page.keyboard.type("6.8")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".notice.success")).to_contain_text("Cells changed: 4.")
    expect(box("2|persons")).to_have_value("1\u00a0420.5")
