"""A clerk's steps through the pages, in any language."""

from playwright.sync_api import expect

from tests.installation import pdf_text


def answer(page, name, value):
    """Answer one question of a live form, waiting for it to appear."""
    field = page.locator(f'[name="{name}"]').first
    if field.evaluate("field => field.tagName") == "SELECT":
        field.select_option(value)
    elif field.get_attribute("type") in ("radio", "checkbox"):
        for each in value if isinstance(value, list) else [value]:
            (field if each is True else page.locator(f'[name="{name}"][value="{each}"]')).check()
    else:
        field.fill(value)


def quote(page, tariff, category, answers):
    page.goto("/tariffs/")
    page.click(f'a[href="/tariffs/{tariff}/quote/"]')
    answer(page, "category", category)
    for name, value in answers.items():
        answer(page, name, value)


def file_quote(page):
    page.click("#file-quote")
    page.wait_for_url("**/quotes/*/")


def issue(page, holder_name="Demo Holder", holder_id="ID-1", **details):
    for name, value in {"holder_name": holder_name, "holder_id": holder_id, **details}.items():
        page.fill(f"#issue [name={name}]", value)
    page.click("#issue button")
    expect(page.locator("#certificate")).to_be_visible()


def download(page, link):
    response = page.request.get(page.locator(link).first.evaluate("link => link.href"))
    assert response.ok
    return response.body()


def certificate_text(page):
    return pdf_text(download(page, "#certificate"))
