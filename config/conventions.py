"""Gives each page the conventions of the jurisdiction that it is about."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property
from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings
from django.contrib import admin
from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.urls import ResolverMatch
from django.utils import timezone

from accounts.models import AuditEntry, Jurisdiction, User
from accounts.number_choices import AS_THE_JURISDICTION, STYLES
from common.language import following
from common.local_time import with_zones
from common.locales import LOCALES, base_language
from enforcement.models import RegisterFile
from fleets.models import FleetFile
from interventions.models import Overcharge, Transfer
from policies.models import Claim, Declaration, Policy, VoidRequest
from quotes.models import LoadingFiling, Quote, Tender
from spreadsheets.notation import NumberStyle, style_of
from supervision.models import Return
from tariffs.models import Decree, RateTable, TariffVersion

_OWN = "jurisdiction"
_BY_VERSION = "decree__jurisdiction"
_BY_TARIFF = ("tariffs", "market", "returns/new", "returns/calendar", "levies", "brokers", "reserves", "adequacy")
# For each start of a route: the model whose row its first argument names, and that row's way to its jurisdiction.
_SUBJECTS: dict[str, tuple[type[Model], str]] = {
    **dict.fromkeys(_BY_TARIFF, (Decree, _OWN)),
    "drafts": (TariffVersion, _BY_VERSION),
    "versions": (TariffVersion, _BY_VERSION),
    "quotes": (Quote, _OWN),
    "reviews": (Quote, _OWN),
    "tenders": (Tender, _OWN),
    "loadings": (LoadingFiling, _OWN),
    "policies": (Policy, _OWN),
    "policies/declared": (Declaration, _OWN),
    "policies/void-requests": (VoidRequest, _OWN),
    "policies/fleet": (FleetFile, _OWN),
    "claims": (Claim, _OWN),
    "fleets": (FleetFile, _OWN),
    "imports": (FleetFile, _OWN),
    "returns": (Return, _OWN),
    "uninsured": (RegisterFile, _OWN),
    "transfers": (Transfer, _OWN),
    "refunds": (Overcharge, _OWN),
    "refunds/breaches": (Quote, _OWN),
    "log": (AuditEntry, _OWN),
}
# The admin's lists and blank forms name their version or table in the query.
_IN_ADMIN_QUERY = {"version": (TariffVersion, _BY_VERSION), "table": (RateTable, f"version__{_BY_VERSION}")}


def _jurisdictions_of(model: type[Model], path: str, **lookup: Any) -> list[Jurisdiction]:
    return list(Jurisdiction.objects.filter(pk__in=model._default_manager.filter(**lookup).values(path)))


def _is_key(value: object) -> bool:
    return str(value).isascii() and str(value).isdecimal() and len(str(value)) < 18


def _in_admin(request: HttpRequest, match: ResolverMatch) -> list[Jurisdiction]:
    key = match.kwargs.get("object_id") or match.kwargs.get("pk")
    for model, model_admin in admin.site._registry.items() if _is_key(key) else ():
        path = getattr(model_admin, "jurisdiction_path", "")
        has_jurisdiction = path and hasattr(model, path.partition("__")[0])
        if has_jurisdiction and match.route.startswith(f"admin/{model._meta.app_label}/{model._meta.model_name}/"):
            return _jurisdictions_of(model, path, pk=key)
    for name, (model, path) in _IN_ADMIN_QUERY.items():
        if _is_key(request.GET.get(name)):
            return _jurisdictions_of(model, path, pk=request.GET[name])
    return []


def _named_by(request: HttpRequest, match: ResolverMatch) -> list[Jurisdiction]:
    if match.app_name == "admin":
        return _in_admin(request, match)
    subject = _SUBJECTS.get(match.route.partition("/<")[0])
    if subject is None or not match.kwargs:
        return []
    field, value = next(iter(match.kwargs.items()))
    return _jurisdictions_of(*subject, **{field: value}) if field != "pk" or _is_key(value) else []


def _style_for(jurisdictions: list[Jurisdiction], language: str) -> NumberStyle:
    """Theirs if they agree, or else the language's. It is in doubt where the reader may have another mark in mind."""
    styles = {style_of(each.number_locale) for each in jurisdictions}
    of_language = style_of(LOCALES[language])
    style = next(iter(styles)) if len(styles) == 1 else of_language
    if any(base_language(each.language) != language for each in jurisdictions):
        styles.add(of_language)
    return replace(style, is_doubtful=any(each.mark != style.mark for each in styles))


class PageConventions:
    """Nothing is looked up until the page needs its time zone, or shows a number or a label's form."""

    def __init__(self, request: HttpRequest) -> None:
        self._request = request

    @cached_property
    def _jurisdictions(self) -> list[Jurisdiction]:
        """The one that the address names, or else all where the reader works. The API is for programs, and has none."""
        match = self._request.resolver_match
        if match is None or match.app_name == "ninja":
            return []
        user = self._request.user
        return _named_by(self._request, match) or (list(user.workplaces()) if isinstance(user, User) else [])

    @cached_property
    def label_languages(self) -> tuple[str, ...]:
        return tuple(each.language for each in self._jurisdictions)

    @cached_property
    def numbers(self) -> NumberStyle | None:
        user = self._request.user
        choice = user.number_choice if isinstance(user, User) else AS_THE_JURISDICTION
        if choice != AS_THE_JURISDICTION:
            return STYLES.get(choice)
        return _style_for(self._jurisdictions, self._request.LANGUAGE_CODE) if self._jurisdictions else None

    @cached_property
    def time_zone(self) -> str:
        """Of a reader's several jurisdictions, the one that heads the site goes first."""
        user = self._request.user
        places = self._jurisdictions or (list(user.jurisdictions_served()) if isinstance(user, User) else [])
        zones = [place.time_zone for place in sorted(places, key=lambda place: not place.heads_site)]
        return zones[0] if zones else settings.TIME_ZONE


def _time_zones() -> dict[int, ZoneInfo]:
    return {key: ZoneInfo(name) for key, name in Jurisdiction.objects.values_list("pk", "time_zone")}


class ConventionsMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        conventions = request.conventions = PageConventions(request)  # type: ignore[attr-defined]
        with following(conventions), with_zones(cache(_time_zones)), timezone.override(None):
            return self.get_response(request)

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> None:
        # A public page that shows a time names its own zone. The others are spared the session and the queries.
        if not getattr(view, "is_public", False) and request.user.is_authenticated:
            timezone.activate(request.conventions.time_zone)  # type: ignore[attr-defined]
