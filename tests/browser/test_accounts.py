"""A new colleague is invited, adds a second factor, and recovers from losing both password and phone."""

import io
import quopri
import re

import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tests.accounts.helpers import NEW_PASSWORD, PASSWORD, app_code


def press(page, name):
    page.locator("main").get_by_role("button", name=name).click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def mailed_link(site, kind):
    """With no mail server, the site prints its e-mails."""
    printed = quopri.decodestring(site.log.read_bytes()).decode(errors="replace")
    return re.findall(rf"^{site.url}/{kind}/\S+", printed, re.M)[-1]


def sign_in_again(page, password):
    page.context.clear_cookies()
    page.goto("/policies/")
    page.get_by_label("Username or e-mail address").fill("new@example.org")
    page.get_by_label("Password").fill(password)
    press(page, "Sign in")


def give_code(page, code):
    page.get_by_label("Code from your app").fill(code)
    press(page, "Sign in")


def test_from_an_invitation_to_a_second_factor_and_back_from_losing_everything(visit, site):
    manager = visit("manager")
    manager.goto("/team/")
    follow(manager, "Invite a colleague")
    manager.get_by_label("E-mail address").fill("new@example.org")
    press(manager, "Send the invitation")
    expect(manager.locator("#invitations")).to_contain_text("Insurer clerk")

    page = visit(java_script_enabled=False)
    page.goto(mailed_link(site, "invitations"))
    for name, value in {"first_name": "Test", "last_name": "Colleague", "username": "colleague"}.items():
        page.fill(f"[name={name}]", value)
    for field in page.locator("[type=password]").all():
        field.fill(PASSWORD)
    press(page, "Create your account")

    follow(page, "Test Colleague")
    follow(page, "Set up a second factor")
    scanned = zxingcpp.read_barcode(Image.open(io.BytesIO(page.screenshot(full_page=True)))).text
    key = re.fullmatch(r"otpauth://totp/Tarifario%3Acolleague\?secret=(\w+)&.*", scanned)[1]
    page.get_by_label("Your current password").fill(PASSWORD)
    page.get_by_label("Code from your app").fill(app_code(key))
    press(page, "Set up a second factor")
    recovery = page.locator("#codes li").first.inner_text()
    sign_in_again(page, PASSWORD)
    give_code(page, app_code(key, 1))
    expect(page).to_have_url(f"{site.url}/policies/")

    page.get_by_role("button", name="Sign out").click()
    follow(page, "Sign in")
    follow(page, "Forgotten your password?")
    page.get_by_label("E-mail address").fill("new@example.org")
    press(page, "Send the link")
    expect(page.get_by_role("status")).to_contain_text("a link is on its way")
    page.goto(mailed_link(site, "password-reset"))
    for field in page.locator("[type=password]").all():
        field.fill(NEW_PASSWORD)
    press(page, "Choose a new password")
    sign_in_again(page, NEW_PASSWORD)
    give_code(page, recovery)
    expect(page).to_have_url(f"{site.url}/policies/")

    operator = visit("operator")
    operator.goto("/team/?q=colleague")
    operator.get_by_role("link", name="colleague", exact=True).click()
    follow(operator, "Reset the second factor")
    operator.get_by_label("Reason").fill("Lost the phone")
    press(operator, "Reset the second factor")
    expect(operator.get_by_role("status")).to_contain_text("The second factor was reset")
    sign_in_again(page, NEW_PASSWORD)
    expect(page).to_have_url(f"{site.url}/policies/")
