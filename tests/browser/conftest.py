"""Chromium against `manage.py start`. A page that logs an error or asks another host fails its test."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.shared import made_once

LOCALES = {"en": "en-GB", "es": "es-ES", "pt": "pt-PT", "fr": "fr-FR"}
# The first has the same engine without the windows, and takes half the time.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


def _start_from_nothing(installation):
    with installation.started():
        # As in the other tests, the accounts' numbers follow the page's language. The public's are the jurisdiction's.
        installation.manage("shell", "-c", "User.objects.update(number_choice='language')")


@pytest.fixture(scope="session")
def first_started(tmp_path_factory):
    """The first start sets up and plays the demo, which takes half a minute. Each module then gets a copy."""
    return made_once("demo", _start_from_nothing).copy(tmp_path_factory.mktemp("first"))


@pytest.fixture(scope="module")
def site(first_started, tmp_path_factory):
    with first_started.copy(tmp_path_factory.mktemp("home")).started() as installation:
        yield installation


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, BROWSERS)), None)
        assert path, "The browser tests need Chromium on the PATH."
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking", "--disable-gpu"]
        )


@pytest.fixture
def visit(site, browser):
    """visit("clerk", language="es") is a page signed in as the demo's clerk; visit() is the public."""
    faults, contexts = [], []

    def note_request(request):
        if not request.url.startswith((site.url, "data:", "blob:")):
            faults.append(f"asked for {request.url}")

    def open_page(role=None, language="en", **options):
        contexts.append(browser.new_context(base_url=site.url, locale=LOCALES[language], **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda line: line.type == "error" and faults.append(f"{page.url}: {line.text}"))
        page.on("pageerror", lambda error: faults.append(f"{page.url}: {error}"))
        page.on("request", note_request)
        if role:
            page.goto("/sign-in/")
            page.fill("[name=username]", f"demo-{role}")
            page.fill("[name=password]", site.password(role))
            page.press("[name=password]", "Enter")
            page.wait_for_url(site.url + "/")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
