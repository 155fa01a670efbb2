import io

from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.browser import journeys
from tests.installation import pdf_text


def test_an_inspector_goes_from_home_to_a_chart_its_records_and_its_download(visit):
    page = visit("inspector")
    page.get_by_role("link", name="Spain · es-1964").click()
    card = page.locator("section", has=page.get_by_role("heading", name="By insurer"))
    assert card.get_by_role("img", name="Premium earned").locator("rect.series-1").first.bounding_box()["width"] > 100
    in_force = card.locator("tfoot a").first
    count = int(in_force.inner_text())
    workbook = load_workbook(io.BytesIO(journeys.download(page, ".heading a[href*=xlsx]")))
    assert list(workbook["By insurer"].values)[-1][:2] == ("Total", count)
    in_force.click()
    expect(page.locator("tbody tr")).to_have_count(count)


def test_a_return_is_submitted_queried_answered_and_accepted(visit):
    manager, inspector = visit("manager"), visit("inspector")
    manager.get_by_role("link", name="Returns to submit").click()
    manager.get_by_role("link", name="Prepare the return").first.click()
    manager.wait_for_url("**/returns/new/*/")
    for field in manager.locator("[name^=expenses-]").all():
        field.fill("1,250")
    manager.get_by_role("button", name="Submit the return").click()
    expect(manager.locator("h1")).to_contain_text("Submitted")
    number = manager.url.split("/")[-2]
    inspector.get_by_role("link", name="Returns to accept or query").click()
    inspector.get_by_role("link", name=number).click()
    for page, button, status in (
        (inspector, "Send the query", "Queried"),
        (manager, "Send the answer", "Answered"),
        (inspector, "Accept the return", "Accepted"),
    ):
        page.goto(f"/returns/{number}/")
        page.fill("[name=text]", "About the expenses")
        page.get_by_role("button", name=button).click()
        expect(page.locator("h1")).to_contain_text(status)
    printed = pdf_text(journeys.download(inspector, ".heading a[href*=pdf]"))
    assert all(words in printed for words in (number, "Accepted", "1,250", "invented"))


def test_an_editor_turns_the_adequacy_study_into_a_draft_and_finds_it_at_home(visit):
    page = visit("editor")
    page.goto("/adequacy/es-1964/")
    page.fill("[name=draft-change-1]", "12.5")
    page.get_by_role("button", name="Make the draft and see its impact").click()
    page.wait_for_url("**/impact/**")
    page.goto("/")
    expect(page.locator("#versions")).to_contain_text("es-1964, version 2")
