"""Each role follows every link from its home page, and opens one page of each kind that it finds.

Set TARIFARIO_SCREENSHOTS to a folder to keep a picture of each, at both widths.
"""

import os
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import resolve

DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 375, "height": 700}
# To preload, axe would add inline styles, which the site forbids.
AXE = {"preload": False, "resultTypes": ["violations"]}
# Parts of an address that choose another page, and not another record.
VARIANTS = ("kind", "name")


def kind_of(url):
    parts = urlsplit(url)
    match = resolve(parts.path)
    variants = [str(match.kwargs[name]) for name in VARIANTS if name in match.kwargs]
    return "-".join([match.view_name.replace(":", "-"), *variants, *sorted(parse_qs(parts.query).keys() & {"export"})])


def faults_of(page, picture):
    violations = Axe().run(page, options=AXE).response["violations"]
    faults = [
        f"{each['id']} at {each['nodes'][0]['target']}"
        for each in violations
        if each["impact"] in ("serious", "critical")
    ]
    for size in (PHONE, DESKTOP):
        page.set_viewport_size(size)
        if page.evaluate("document.documentElement.scrollWidth") > size["width"]:
            faults.append(f"wider than {size['width']} pixels")
        if folder := os.environ.get("TARIFARIO_SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{picture}-{size['width']}.png", full_page=True)
    return faults


@pytest.mark.parametrize(
    ("role", "language", "must_reach"),
    [
        (None, "pt", {"tariff", "quote_form", "verify", "sign_in"}),
        ("clerk", "es", {"quote", "policy", "endorse-use", "renew", "cancel", "claim", "fleets"}),
        ("manager", "pt", {"team", "api_keys", "declare_history", "file_loading", "returns", "market"}),
        ("inspector", "es", {"reviews", "audit_entry", "adequacy", "returns", "market"}),
        ("approver", "en", {"admin-workbench", "audit_log"}),
        ("editor", "fr", {"admin-workbench", "admin-tariffs_decree_add", "wording"}),
        ("operator", "es", {"admin-accounts_user_change"}),
    ],
)
def test_every_page_opens_fits_a_phone_and_has_no_serious_fault(site, visit, checked, role, language, must_reach):
    page, waiting, faults = visit(role, language, viewport=DESKTOP), [site.url + "/"], []
    reached = {"home"}
    while waiting:
        url = waiting.pop(0)
        kind, answer = kind_of(url), page.request.get(url)
        if not answer.ok:
            faults.append(f"{url}: status {answer.status}")
        if not (answer.ok and answer.headers["content-type"].startswith("text/html")):
            continue
        page.goto(url)
        if kind == "home" or kind not in checked:
            checked.add(kind)
            faults += [f"{url}: {fault}" for fault in faults_of(page, f"{role}-{kind}")]
        for link in page.eval_on_selector_all("a[href]", "links => [...new Set(links.map(a => a.href.split('#')[0]))]"):
            if not link.startswith(site.url):
                faults.append(f"{url}: links to {link}")
            elif kind_of(link) not in reached:
                reached.add(kind_of(link))
                waiting.append(link)
    assert not faults, "\n".join(faults)
    assert must_reach <= reached


@pytest.fixture(scope="module")
def checked():
    return set()
