"""The main menu: the pages that the reader may open."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest
from django.urls import resolve, reverse
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _

from accounts.access import may_open

MOST_COUNTED = 99
PAGES = (
    ("home", _("Home")),
    ("tariffs", _("Tariffs")),
    ("quotes", _("Quotes")),
    ("reviews", _("Review queue")),
    ("policies", _("Policies")),
    ("renewals", _("Renewals")),
    ("claims", _("Claims")),
    ("verify", _("Check a certificate")),
)


@dataclass
class MenuItem:
    label: object
    url: str
    current: bool = False
    count: int = 0


def _menu(request: HttpRequest) -> list[MenuItem]:
    user = request.user
    items = [MenuItem(label, reverse(name)) for name, label in PAGES if may_open(user, resolve(reverse(name)).func)]
    if user.is_staff:
        items.append(MenuItem(_("Workbench"), reverse("admin:index")))
    if user.is_authenticated:
        unread = user.notifications.filter(read=False)[:MOST_COUNTED].count()
        items.append(MenuItem(_("Notifications"), reverse("notifications"), count=unread))
    within = [
        item for item in items if request.path == item.url or (item.url != "/" and request.path.startswith(item.url))
    ]
    if within:
        max(within, key=lambda item: len(item.url)).current = True
    return items


def navigation(request: HttpRequest) -> dict[str, Any]:
    return {"menu": SimpleLazyObject(lambda: _menu(request) if hasattr(request, "user") else [])}
