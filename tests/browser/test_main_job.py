import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser import journeys
from tests.office import SCHEDULE

# Tariff, category, answers, the object, the premium on the page, and what the certificate has to say.
JOURNEYS = [
    ("gq-2020", "2", {"fuel": "petrol", "power_cv": "12"}, {"plate": "LT-100-X"}, "125.580 XAF", ["Prima 125.580 XAF"]),
    (
        "es-1964",
        "3",
        {"engine_cc": "125", "province": "madrid", "sidecar": True},
        {"plate": "M-12345"},
        "1.402,80 ESP – 1.780,80 ESP",
        ["Prima 1.402,80 ESP", "Fondo Nacional de Garantía", "53,42 ESP"],
    ),
    (
        "cv-maritime",
        "ship",
        {"covers": ["passengers"], "age_years": "10", "passengers": "50", "length_m": "30,5"},
        {"ship_number": "IMO 1234567", "description": "Demo Ferry"},
        "1.172.244 CVE",
        ["Prémio 1 172 244 CVE"],
    ),
    (
        "ve-2003",
        "cargo",
        {"capacity_t": "14,2", "hazardous": True},
        {"plate": "A12BC3D"},
        "40,50 UT",
        ["Prima 1.620,00 VES", "40,50 UT", "1 UT = 40 VES"],
    ),
    (
        "pa-2006",
        "fidelity",
        {"sum_insured": "1.234.567,5"},
        {"description": "Cashiers"},
        "4.074,07 PAB",
        ["Prima 4,074.07 PAB"],
    ),
]


@pytest.mark.parametrize(("tariff", "category", "answers", "details", "premium", "printed"), JOURNEYS)
def test_a_clerk_goes_from_signing_in_to_the_certificate(visit, tariff, category, answers, details, premium, printed):
    page = visit("clerk", "es")
    journeys.quote(page, tariff, category, answers)
    expect(page.locator("#premium")).to_contain_text(premium)
    journeys.file_quote(page)
    journeys.issue(page, **(SCHEDULE if tariff == "ve-2003" else {}) | details)
    assert len(PdfReader(io.BytesIO(journeys.download(page, "#certificate"))).pages) == 1
    text = journeys.certificate_text(page)
    for words in ["Demo Holder", "Aseguradora Demo", *details.values(), *printed]:
        assert words in text


def tab_to(page, selector):
    expect(page.locator(selector)).to_be_attached()
    for _press in range(80):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
    pytest.fail(f"The keyboard does not reach {selector}")


def test_a_clerk_reaches_the_certificate_in_four_pages_by_keyboard_alone(visit):
    page, loaded = visit("clerk"), ["home"]
    page.wait_for_load_state()
    page.on("domcontentloaded", lambda opened: loaded.append(opened.url))
    tab_to(page, 'a[href="/tariffs/gq-2020/quote/"]')
    page.keyboard.press("Enter")
    page.wait_for_url("**/quote/")
    for selector, typed in (("[name=category]", "Priv"), ("[name=fuel]", "Petrol"), ("[name=power_cv]", "9")):
        tab_to(page, selector)
        page.keyboard.type(typed)
    expect(page.locator("#premium")).to_have_text("90,084 XAF")
    tab_to(page, "#file-quote")
    page.keyboard.press("Enter")
    for name, typed in (("holder_name", "Demo Typist"), ("holder_id", "K-1"), ("plate", "KEY-1")):
        tab_to(page, f"#issue [name={name}]")
        page.keyboard.type(typed)
    page.keyboard.press("Enter")
    tab_to(page, "#certificate")
    assert len(loaded) == 4
    assert "90.084 XAF" in journeys.certificate_text(page)


def test_the_whole_journey_works_without_javascript(visit):
    page = visit("clerk", "pt", java_script_enabled=False)
    page.goto("/tariffs/ve-2003/quote/")
    for name, value in (("category", "private"), ("weight_kg", "1 200")):
        journeys.answer(page, name, value)
        page.click("#show-premium")
    expect(page.locator("#premium")).to_have_text("6,50 UT")
    journeys.file_quote(page)
    journeys.issue(page, plate="NOJS-1", **SCHEDULE)
    assert "260,00 VES" in journeys.certificate_text(page)


def test_questions_come_and_go_as_one_types_and_the_address_reproduces_the_quote(visit):
    page = visit(language="es")
    journeys.quote(page, "ve-2003", "cargo", {"capacity_t": "12,125"})
    expect(page.locator("#premium")).to_have_text("18,75 UT")
    expect(page.locator("[name=capacity_t]")).to_be_focused()
    reader = visit(language="en")
    reader.goto(page.url)
    expect(reader.locator("[name=capacity_t]")).to_have_value("12,1250")
    journeys.answer(reader, "body", "tractor_unit")
    expect(reader.locator("[name=capacity_t]")).to_have_count(0)
    expect(reader.locator("#premium")).to_have_text("7,50 UT")


def test_a_form_says_how_it_reads_a_number_as_it_is_typed(visit):
    page = visit(language="es")
    journeys.quote(page, "pa-2006", "owner_liability", {"area_m2": "500,000"})
    expect(page.locator("[name=area_m2] + .understood")).to_have_text("Se lee como 500 000, un número entero.")
    manager = visit("manager")
    manager.goto("/loadings/new/")
    for typed, echo in (("12,5", "Read as 12.5, with decimals."), ("2.100", "Write 2100 or 2.1.")):
        manager.fill("[name=percent]", typed)
        expect(manager.locator(".understood")).to_contain_text(echo)


def test_filing_objection_answer_and_decision(visit):
    clerk, inspector = visit("clerk"), visit("inspector")
    journeys.quote(clerk, "gq-2020", "2", {"fuel": "petrol", "power_cv": "12", "offer-premium": "113,580"})
    expect(clerk.locator("#verdict")).to_contain_text("Below the minimum by 12,000 XAF")
    journeys.file_quote(clerk)
    expect(clerk.locator("#issue")).to_have_count(0)
    number = clerk.url.split("/")[-2]

    def send(page, link, text, step=None):
        page.get_by_role("link", name=link).click()
        if step:
            page.check(f"[name=step][value={step}]")
        page.fill("[name=text]", text)
        page.set_input_files(
            "[name=attachment]", {"name": "note.txt", "mimeType": "text/plain", "buffer": text.encode()}
        )
        page.get_by_role("button", name="Send").click()
        expect(page.locator("#review")).to_contain_text(text)

    inspector.goto("/reviews/")
    inspector.get_by_role("link", name=number).click()
    send(inspector, "Object or decide", "Explain this premium", "objected")
    clerk.goto("/notifications/")
    clerk.get_by_role("link", name=f"objects to quote {number}").click()
    send(clerk, "Answer the objection", "We used last year's table")
    inspector.reload()
    send(inspector, "Object or decide", "Quote it again", "upheld")
    clerk.reload()
    expect(clerk.locator("#review h2")).to_contain_text("Breach confirmed")
    assert journeys.download(clerk, "#review a[href*=attachments]") == b"Explain this premium"


def test_on_a_phone_the_menu_opens_without_javascript_and_a_list_needs_no_sideways_scrolling(visit):
    page = visit("clerk", "es", java_script_enabled=False, viewport={"width": 375, "height": 700})
    policies = page.get_by_role("navigation").get_by_role("link", name="Pólizas")
    expect(policies).to_be_hidden()
    page.get_by_role("button", name="Menú").click()
    policies.click()
    last_cell = page.locator(".records tbody td").last.bounding_box()
    assert last_cell["x"] + last_cell["width"] <= 375
