"""Somebody who has only the Spanish help enters its example decree, and then takes a policy through its life."""

from datetime import UTC, datetime, timedelta

import pytest
from django.utils import translation
from django.utils.text import capfirst
from playwright.sync_api import expect

from tariffs.engine.term import last_day_of_year_from
from tests.accounts.helpers import PASSWORD
from tests.browser import conftest as browser_fixtures
from tests.browser.journeys import certificate_text
from tests.installation import Installation
from tests.manual.reading import first_table, labels, source, typed
from tests.migrated import migrated
from tests.security.test_production import serving

pytestmark = pytest.mark.slow
browser = browser_fixtures.browser
DAY = timedelta(days=1)
AN_AUTHORITY_WITH_NO_DECREE = f"""
from tests.conftest import make_insurer, make_user
Jurisdiction.objects.create(code="ej", name={{"es": "País de Prueba"}}, authority="Autoridad de Prueba", language="es")
insurer = make_insurer("PRUEBA", "Seguros de Prueba")
for user in (make_user("editor", "editor"), make_user("approver", "approver"), make_user("clerk", "clerk", insurer)):
    user.set_password({PASSWORD!r})
    user.save()
"""


@pytest.fixture
def site(tmp_path):
    site = migrated(Installation(tmp_path / "home"))
    site.manage("shell", "-c", AN_AUTHORITY_WITH_NO_DECREE)
    with serving(site, "--threads=4"):
        yield site


class Reader:
    """Uses only the labels that the open help page has in bold, and types only what it gives.

    The test names each label by its English message, so that it outlives a new translation.
    """

    def __init__(self, browser, site, username):
        self.page = browser.new_page(base_url=site.url, locale="es-ES")
        self.page.set_default_timeout(browser_fixtures.PATIENCE_MS)
        self.main = self.page.locator("main")
        self.page.goto("/sign-in/")
        self.page.fill("[name=username]", username)
        self.page.fill("[name=password]", PASSWORD)
        self.page.press("[name=password]", "Enter")
        self.page.wait_for_url(site.url + "/")

    def reads(self, name):
        self.topic = name

    def label(self, message, **values):
        with translation.override("es"):
            forms = {capfirst(translation.gettext(each)) for each in (message, message[0].lower() + message[1:])}
        found = {form % values if values else form for form in forms} & labels(self.topic, "es")
        assert found, f"{self.topic} does not mention {forms}"
        return found.pop()

    def given(self, text):
        assert text in typed(self.topic, "es"), f"{self.topic} does not give {text}"
        return text

    def opens(self, message):
        self._leave_by(self.page.get_by_role("navigation").get_by_role("link", name=self.label(message)))

    def follows(self, message):
        self._leave_by(self.main.get_by_role("link", name=self.label(message), exact=True))

    def presses(self, message):
        self._leave_by(self.main.get_by_role("button", name=self.label(message), exact=True))

    def _leave_by(self, control):
        with self.page.expect_navigation():
            control.first.click()
        assert not self.main.locator(".errorlist, .notice.error, [role=alert]").count(), self.main.inner_text()

    def field(self, message):
        """A text in several languages is a group, whose Spanish box is the one to fill."""
        label = self.label(message)
        in_spanish = self.main.get_by_role("group", name=label).get_by_label("Español")
        return in_spanish.or_(self.main.get_by_label(label).and_(self.main.locator("input, select, textarea")))

    def types(self, message, text):
        self.field(message).locator("visible=true").first.fill(text)

    def enters(self, fields):
        for message, text in fields.items():
            self.types(message, self.given(text))

    def chooses(self, message, option):
        self.field(message).and_(self.main.locator("select")).first.select_option(label=option)

    def sees(self, place, *amounts):
        for amount in amounts:
            assert f"{amount}\xa0XTS" in source(self.topic, "es"), f"{self.topic} does not give {amount}"
            expect(self.main.locator(place)).to_contain_text(f"{amount}\xa0XTS")

    def is_offered_this_help(self):
        expect(self.page.locator("#page-help")).to_have_attribute("href", f"/help/{self.topic}/")

    def adds(self, part):
        self._leave_by(self.main.get_by_role("link", name=f"{self.label('Add')} : {self.label(part)}"))
        self.is_offered_this_help()

    def saves_the_part(self):
        self.presses("Save")
        self.follows("Back to the version")


def start_the_draft(editor, today):
    editor.opens("Workbench")
    editor.follows("Enter a new decree")
    with editor.page.context.expect_page() as opened:
        editor.page.get_by_role("link", name="Ayuda sobre esta página").click()
    expect(opened.value.locator("h1")).to_have_text("Registrar un nuevo decreto")
    opened.value.close()
    editor.chooses("Jurisdiction", "País de Prueba")
    editor.enters({"Title": "Tarifa de ejemplo", "Legal reference": "Decreto de ejemplo 1", "Code": "ejemplo"})
    editor.types("In force from", str(today))
    editor.chooses("Regime", editor.label("Minimum premium"))
    editor.enters({"Currency or index unit": "XTS", "Round to a multiple of": "1"})
    editor.presses("Save")


def add_the_questions(editor):
    editor.adds("Categories")
    editor.enters({"Label": "Automóvil", "Article": "Art. 1", "Lengths of cover allowed": "1 año"})
    editor.saves_the_part()
    editor.adds("Questions")
    editor.chooses("Kind of answer", editor.label("Whole number"))
    editor.enters({"Label": "Potencia del motor", "Unit": "kW"})
    editor.saves_the_part()
    editor.adds("Questions")
    editor.chooses("Kind of answer", editor.label("Yes or no"))
    editor.enters({"Label": "Taxi"})
    editor.saves_the_part()


def add_the_table(editor):
    bands, premiums = zip(*first_table("new-decree", "es")[1:], strict=True)
    editor.adds("Rate tables")
    editor.enters({"Label": "Prima anual", "Article": "Art. 1"})
    editor.chooses("Looked up by", editor.given("Potencia del motor"))
    editor.types("Headings", "\n".join(bands))
    editor.presses("Save")
    for cell, premium in zip(editor.main.locator("tbody input").all(), premiums, strict=True):
        cell.fill(premium)
    editor.saves_the_part()


def add_the_calculation(editor):
    editor.adds("Steps")
    editor.chooses("What it does", editor.label("Add an amount"))
    editor.enters({"Label": "Prima base", "Article": "Art. 1"})
    editor.chooses("Take it from", editor.given("Prima anual"))
    editor.saves_the_part()
    editor.adds("Steps")
    editor.chooses("What it does", editor.label("Surcharge, %"))
    editor.enters({"Label": "Recargo de taxi", "Article": "Art. 2", "Figure or formula": "20"})
    editor.main.get_by_role("button", name=editor.label("Add a condition")).click()
    editor.chooses("Question", editor.given("Taxi"))
    editor.saves_the_part()
    editor.adds("Steps")
    editor.chooses("What it does", editor.label("Levy on top, %"))
    editor.enters({"Label": "Fondo de garantía", "Article": "Art. 3", "Figure or formula": "2"})
    editor.saves_the_part()
    editor.adds("Policy rules")
    editor.chooses("What it rules", editor.label("Refund pro rata by days"))
    editor.enters({"Label": "Devolución por días", "Article": "Art. 4"})
    editor.saves_the_part()


def try_it_and_send_it(editor):
    editor.follows("Quote the draft")
    editor.main.get_by_label("Potencia del motor").fill(editor.given("100"))
    editor.main.get_by_label("Taxi").check()
    editor.sees("#result", "43.800", "876")
    editor.presses("Keep as a worked example")
    editor.follows("Send for review")
    editor.presses("Send for review")


def publish(approver):
    approver.reads("workbench")
    approver.opens("Workbench")
    approver.main.get_by_role("link", name="Tarifa de ejemplo").click()
    approver.reads("publish")
    approver.follows("Review and publish")
    approver.is_offered_this_help()
    approver.presses("Publish")


def issue(clerk):
    clerk.reads("quote")
    clerk.follows("Get a quote")
    clerk.is_offered_this_help()
    clerk.main.get_by_label("Potencia del motor").fill("100")
    clerk.sees("#result", "36.500", "730")
    clerk.presses("File the quote")
    clerk.reads("issue")
    clerk.is_offered_this_help()
    clerk.enters({"Policyholder's name": "Tomador de Ejemplo", "Policyholder's identity or tax number": "1234567"})
    clerk.enters({"Plate": "EX-132"})
    clerk.sees("#issue", "37.230")
    clerk.presses("Issue the policy")


def pay(clerk):
    clerk.reads("payment")
    clerk.follows("Record the payment")
    clerk.presses("Record the payment")
    expect(clerk.main.locator("#payments").get_by_role("link", name=clerk.label("Receipt"))).to_be_visible()


def correct(clerk):
    clerk.reads("correct")
    clerk.follows("Correction")
    clerk.is_offered_this_help()
    clerk.types("Reason", "Dos cifras cambiadas")
    clerk.enters({"Plate": "EX-123"})
    expect(clerk.main.locator("#cost")).to_contain_text("EX-123")
    clerk.presses("Confirm the change")
    certificate = certificate_text(clerk.page)
    assert "EX-123" in certificate and "EX-132" not in certificate and "36.500 XTS" in certificate


def renew(clerk):
    clerk.reads("renew")
    clerk.follows("Renew the policy")
    clerk.is_offered_this_help()
    clerk.sees("form .lines", "36.500", "730", "37.230")
    clerk.presses("Renew the policy")


def cancel(clerk, today):
    """The example's term has 365 days. Where this one has a leap day, the renewal has not."""
    last_day = last_day_of_year_from(today)
    if (last_day - today).days + 1 != 365:
        last_day = last_day_of_year_from(last_day + DAY)
    clerk.reads("cancel")
    clerk.follows("Cancel the policy")
    clerk.is_offered_this_help()
    clerk.field("The risk has ceased").check()
    clerk.types("First day without cover", str(last_day - 99 * DAY))
    clerk.presses("Work out the refund")
    clerk.sees("#result", "10.000", "200", "10.200")
    clerk.presses("Cancel the policy")
    clerk.sees("#payments", "10.200")
    expect(clerk.main.get_by_role("link", name=clerk.label("Record the refund"))).to_be_visible()
    expect(clerk.main.get_by_role("link", name=clerk.label("Reinstate the policy"))).to_be_visible()


def test_the_spanish_help_leads_from_an_empty_workbench_to_a_cancelled_policy(site, browser):
    today = datetime.now(UTC).date()
    editor = Reader(browser, site, "editor")
    editor.reads("new-decree")
    start_the_draft(editor, today)
    add_the_questions(editor)
    add_the_table(editor)
    add_the_calculation(editor)
    try_it_and_send_it(editor)
    publish(Reader(browser, site, "approver"))

    clerk = Reader(browser, site, "clerk")
    issue(clerk)
    pay(clerk)
    correct(clerk)
    renew(clerk)
    cancel(clerk, today)
