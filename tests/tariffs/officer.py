"""A tariff officer in Chromium, who follows links and labels and never types an address."""

from playwright.sync_api import expect


def press(page, name):
    page.locator("main").get_by_role("button", name=name, exact=True).click()
    page.wait_for_load_state()


def follow(page, name):
    page.locator("main").get_by_role("link", name=name).first.click()
    page.wait_for_load_state()


def fill_in(page, **fields):
    """A text in three languages gets its English, and a drop-down is chosen by its words."""
    page.wait_for_load_state()
    for name, value in fields.items():
        field = page.locator(f'main :is([name="{name}"], [name="{name}_en"])').first
        if not field.is_visible():
            field.locator("xpath=ancestor::details[not(@open)]/summary").first.click()
        if value is True:
            field.check()
        elif field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(label=value)
        else:
            field.fill(str(value))


def save(page, **fields):
    fill_in(page, **fields)
    press(page, "Save")
    expect(page.locator(".notice.success, .notice.bad, .notice.error").first).to_be_visible()
    assert not page.locator(".notice.bad[role=alert], .notice.error").count(), page.inner_text("main")


def paste(page, rows):
    """Through the real clipboard, as a spreadsheet puts a block there."""
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    block = "".join("\t".join(map(str, row)) + "\r\n" for row in rows)
    page.evaluate("block => navigator.clipboard.writeText(block)", block)
    page.keyboard.press("Control+V")


def open_decree(page, title):
    page.goto("/admin/")
    follow(page, title)


def to_version(page):
    page.locator(".heading .eyebrow a").nth(1).click()


def add(page, stage, **fields):
    """From the version's page, and back to it."""
    page.click(f"#stage-{stage} a.button")
    save(page, source="Art. 1", **fields)
    to_version(page)


def add_table(page, label, unit, axes, figures):
    """An axis is what it is looked up by, or a name of its own in a list, and its headings."""
    page.click("#stage-ratetable a.button")
    for number, (name, headings) in enumerate(axes):
        own = {"name": "Something else…", "own_name": name[0], "kind": "Bands of a number"}
        fields = (own if isinstance(name, list) else {"name": name}) | {"headings": "\n".join(headings)}
        fill_in(page, **{f"axis{number}-{field}": value for field, value in fields.items()})
    save(page, label=label, source="Annex", unit=unit)
    page.locator("#grid tbody input").first.click()
    paste(page, figures)
    expect(page.locator("#grid-status")).to_contain_text("Cells pasted")
    press(page, "Save")
    expect(page.locator(".notice.success")).to_contain_text(f"Cells changed: {sum(map(len, figures))}.")
    to_version(page)


def add_step(page, kind, label, taken_from=None, **fields):
    page.click("#stage-step a.button")
    fill_in(page, kind=kind)
    if taken_from:
        page.locator(".of-amount").get_by_label("Take it from").select_option(label=taken_from)
    save(page, label=label, source="Art. 2", **fields)
    to_version(page)


def send_for_review(page):
    follow(page, "Send for review")
    press(page, "Send for review")
    expect(page.locator(".notice.success")).to_contain_text("It is in review")


def publish(page, title):
    open_decree(page, title)
    follow(page, "Review and publish")
    press(page, "Publish")
    expect(page.locator(".notice.success")).to_contain_text("The version is published.")
