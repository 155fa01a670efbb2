"""What has to be in view, on a phone and on a small laptop."""

PHONE = {"width": 390, "height": 844}
LAPTOP = {"width": 1366, "height": 768}
WIDER_THAN_THEIR_BOX = "boxes => boxes.filter(box => box.scrollWidth > box.clientWidth).map(box => box.ariaLabel)"


def test_a_public_tariff_is_short_on_a_phone_and_hides_no_column(visit):
    page = visit(language="es", viewport=PHONE)
    for code in ("gq-2020", "es-1964", "cv-maritime", "ve-2003", "pa-2006"):
        page.goto(f"/tariffs/{code}/")
        assert page.evaluate("document.documentElement.scrollHeight") < 6 * PHONE["height"]
        page.goto(f"/tariffs/{code}/?open=all")
        assert page.eval_on_selector_all(".scroll", WIDER_THAN_THEIR_BOX) == []
    page.goto("/tariffs/gq-2020/")
    cell = page.locator("#category_1 td").nth(3)
    assert cell.inner_text() == "84.600"
    assert "Gasolina · Con remolque · Anual" in cell.evaluate("cell => getComputedStyle(cell, '::before').content")


def test_the_bar_of_the_grid_covers_none_of_six_rows_on_a_laptop(visit):
    page = visit("editor", "es", viewport=LAPTOP)
    page.goto("/admin/")
    page.locator(".card", has_text="Guinea Ecuatorial").get_by_role("link").first.click()
    page.locator("main a[href*=amend]").first.click()
    page.fill("[name=purpose]", "Yearly revision")
    page.locator("main form button").first.click()
    page.get_by_role("link", name="Categoría 1. ").click()
    sixth = page.locator(".grid tbody tr").nth(5).bounding_box()
    assert sixth["y"] + sixth["height"] <= page.locator(".grid-bar").bounding_box()["y"] < LAPTOP["height"]


def test_a_rows_heading_stays_in_view_while_a_report_is_scrolled_on_a_phone(visit):
    page = visit("inspector", viewport=PHONE)
    box = page.locator(".scroll").first
    assert box.evaluate("box => { box.scrollLeft = 300; return box.scrollLeft }") > 100
    assert abs(box.locator("tbody th").first.bounding_box()["x"] - box.bounding_box()["x"]) < 2


def test_the_authoritys_spanish_menus_take_one_line_on_a_laptop(visit):
    for role in ("inspector", "approver"):
        links = visit(role, "es", viewport=LAPTOP).locator("#sections a").all()
        assert len({link.bounding_box()["y"] for link in links}) == 1, role
