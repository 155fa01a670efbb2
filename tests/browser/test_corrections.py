"""A clerk makes each common mistake, and puts it right."""

from playwright.sync_api import expect

from tests.browser import journeys


def confirm(page, reason):
    page.fill("[name=reason]", reason)
    page.click("#show")
    shown = page.locator("#result").inner_text()
    page.click("#confirm")
    expect(page.locator("#confirm")).to_have_count(0)
    return shown


def follow(page, path):
    page.locator(f'main a[href$="{path}"]').first.click()


def renew(page):
    follow(page, "/renew/")
    page.click("#renew")
    expect(page.locator("#certificate")).to_be_visible()


def test_a_wrong_plate_a_wrong_claim_and_a_wrong_renewal_leave_the_right_certificate(visit):
    page = visit("clerk", "es")
    journeys.quote(page, "es-1964", "3", {"engine_cc": "125", "province": "madrid"})
    expect(page.locator("#premium")).to_contain_text("1.169")
    journeys.file_quote(page)
    journeys.issue(page, holder_id="C-1", plate="M-54312")
    policy, wrong = page.url, page.locator("#certificate").get_attribute("href")

    follow(page, "/endorse/correction/")
    page.fill("[name=change-plate]", "M-54321")
    expect(page.locator("#cost")).to_contain_text("M-54321")
    page.click("#confirm-change")
    expect(page.locator(f'#timeline p:has(a[href="{wrong}"]) .badge')).to_have_text("Sin validez")

    follow(page, "/claim/")
    page.fill("[name=occurred_on]", page.input_value("[name=notified_on]"))
    page.fill("[name=description]", "Un golpe de otra póliza")
    page.locator("main form button").first.click()
    follow(page, "/void/")
    confirm(page, "Era de otra póliza")
    expect(page.locator("h1 .badge")).to_have_text("Sin efecto")

    page.goto(policy)
    renew(page)
    page.locator("#timeline li:has-text('Renovación') a.undo").click()
    assert "1.213,52" in confirm(page, "Renovada por error")
    renew(page)

    expect(page.locator("#timeline .badge", has_text="Deshecho")).to_have_count(1)
    text = journeys.certificate_text(page)
    assert "M-54321" in text
    assert "M-54312" not in text
    assert "Prima 1.169,00 ESP" in text


def test_a_gross_loss_is_worked_down_confirmed_and_undone(visit):
    page = visit("clerk", "es")
    journeys.quote(page, "pa-2006", "hull", {"sum_insured": "100000", "age_years": "5", "material": "steel"})
    expect(page.locator("#premium")).to_contain_text("2.630")
    journeys.file_quote(page)
    journeys.issue(page, ship_number="LANCHA-1")
    follow(page, "/claim/")
    page.fill("[name=occurred_on]", page.input_value("[name=notified_on]"))
    page.fill("[name=description]", "Varada")
    page.locator("main form button").first.click()

    follow(page, "/payment/")
    journeys.answer(page, "damage", "property")
    page.fill("[name=amount]", "10000")
    page.click("#show")
    for words in ("3.000,00", "Casco marítimo", "5.600,00"):
        expect(page.locator("#result")).to_contain_text(words)
    page.click("#confirm")
    expect(page.locator("main")).to_contain_text("5.600,00")
    page.get_by_role("link", name="Deshacer").click()
    confirm(page, "Otro importe")
    expect(page.locator(".badge", has_text="Deshecho")).to_have_count(1)
