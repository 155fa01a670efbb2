"""Which help page explains which page of the site, as docs/help/topics.yaml declares it."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import yaml
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from .pages import FOLDER, address_of


@dataclass(frozen=True)
class Topic:
    page: str
    roles: tuple[str, ...]
    url_name: str
    # An argument of the address or a key of its query, where one URL name serves several tasks.
    variant: str


@cache
def topics() -> tuple[Topic, ...]:
    found = []
    for reader in yaml.safe_load((FOLDER / "topics.yaml").read_text("utf-8")):
        for page, places in reader["pages"].items():
            for place in places:
                url_name, _slash, variant = place.partition("/")
                found.append(Topic(page, tuple(reader["roles"]), url_name, variant))
    return tuple(found)


def help_address(request: HttpRequest) -> str:
    """Empty where no page explains this one. The reader's own guide comes first, and then the narrower topic."""
    match = getattr(request, "resolver_match", None)
    if match is None:
        return ""
    variants = ["", *match.kwargs.values(), *request.GET]
    role = getattr(getattr(request, "user", None), "role", "")
    fitting = [topic for topic in topics() if topic.url_name == match.view_name and topic.variant in variants]
    best = max(fitting, key=lambda topic: (role in topic.roles, bool(topic.variant)), default=None)
    return address_of(best.page) if best else ""


def help_link(request: HttpRequest) -> dict[str, Any]:
    return {"help_address": SimpleLazyObject(lambda: help_address(request))}
