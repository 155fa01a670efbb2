"""The menu: the pages that the reader may open, in sections."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any
from urllib.parse import unquote

from django.http import HttpRequest
from django.urls import get_script_prefix, resolve, reverse
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _

from accounts.access import may_open

MOST_COUNTED = 99
# A section with one page left for its reader goes by that page's name.
SECTIONS = (
    (None, {"home": _("Home")}),
    (None, {"tariffs": _("Tariffs")}),
    (
        _("Quotes"),
        {
            "quotes": _("Filed quotes"),
            "fleets": _("Fleet files"),
            "reviews": _("Review queue"),
            "tenders": _("Calls for offers"),
            "loadings": _("Expense loadings"),
        },
    ),
    (
        _("Policies"),
        {
            "policies": _("Policies"),
            "renewals": _("Renewals"),
            "arrears": _("Arrears"),
            "mailings": _("E-mails to policyholders"),
            "overcharges": _("Refunds of overcharges"),
            "flags": _("Flagged acts"),
            "void_requests": _("Requests to void"),
            "duplicates": _("Likely duplicates"),
            "imports": _("Imported policies"),
            "declarations": _("Declared history"),
            "personal_data": _("A person's data"),
        },
    ),
    (None, {"claims": _("Claims")}),
    (
        _("Reports"),
        {
            "market": _("Market"),
            "returns": _("Returns"),
            "levies": _("Levies"),
            "brokers": _("Brokers' fees"),
            "reserves": _("Stabilisation reserve"),
            "adequacy": _("Adequacy"),
            "register_files": _("Uninsured vehicles"),
            "audit_log": _("Audit log"),
        },
    ),
    (None, {"cover": _("Is it insured?")}),
    (None, {"verify": _("Check a certificate")}),
    (
        _("Organisation"),
        {
            "team": _("Team"),
            "outlets": _("Brokers and branches"),
            "licences": _("Licences"),
            "own_site": _("The authority's site"),
            "insurers": _("Insurers"),
            "transfers": _("Portfolio transfers"),
            "wordings": _("Wording of documents"),
            "api_keys": _("API keys"),
        },
    ),
)


@dataclass
class MenuItem:
    label: object
    url: str
    pages: list["MenuItem"] = field(default_factory=list)
    current: bool = False
    count: int = 0


@cache
def _view_at(url: str) -> Any:
    return resolve("/" + unquote(url).removeprefix(get_script_prefix())).func


def _menu(request: HttpRequest) -> list[MenuItem]:
    user = request.user
    sections = []
    for title, labels in SECTIONS:
        pages = [MenuItem(label, reverse(name)) for name, label in labels.items()]
        if pages := [page for page in pages if may_open(user, _view_at(page.url))]:
            sections.append(MenuItem(title, pages[0].url, pages) if len(pages) > 1 else pages[0])
    if user.is_staff:
        sections.append(MenuItem(_("Workbench"), reverse("admin:index")))
    if user.is_authenticated:
        unread = user.notifications.filter(read=False)[:MOST_COUNTED].count()
        sections.append(MenuItem(_("Notifications"), reverse("notifications"), count=unread))
    sections.append(MenuItem(_("Help"), reverse("help")))
    _mark_current(sections, request.path)
    return sections


def _mark_current(sections: list[MenuItem], path: str) -> None:
    pages = [(section, page) for section in sections for page in section.pages or [section]]
    home = reverse("home")
    within = [each for each in pages if path == each[1].url or (each[1].url != home and path.startswith(each[1].url))]
    if within:
        section, page = max(within, key=lambda each: len(each[1].url))
        section.current = page.current = True


def navigation(request: HttpRequest) -> dict[str, Any]:
    return {"menu": SimpleLazyObject(lambda: _menu(request) if hasattr(request, "user") else [])}
