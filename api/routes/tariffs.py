from datetime import date
from typing import Any

from django.http import Http404, HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_noop

from common.language import pick
from tariffs.catalogue import Timeline, tariff_of

from ..factors import risk_schema
from ..gate import count_public_calls
from ..published import catalogue
from ..routing import Operations
from ..schemas.public import Tariff
from ..schemas.values import Day

router = Operations(tags=[gettext_noop("Tariffs")])


def _timeline(code: str) -> Timeline:
    timeline = catalogue().timelines.get(code)
    if timeline is None:
        raise Http404
    return timeline


def _described(timeline: Timeline, asked_for: date | None) -> dict[str, Any]:
    decree = timeline.decree
    day = asked_for or timeline.today()
    version = timeline.nearest(day)
    query = {"date": asked_for} if asked_for else {}
    spec = tariff_of(version).spec
    return {
        "code": decree.code,
        "title": pick(decree.title),
        "reference": decree.reference,
        "notice": pick(decree.notice),
        "jurisdiction": str(decree.jurisdiction),
        "authority": decree.jurisdiction.authority,
        "time_zone": decree.jurisdiction.time_zone,
        "in_force": timeline.in_force(day) is not None,
        "version": version.number,
        "regime": spec.regime,
        "currency": spec.currency,
        "several_uses": bool(spec.several_uses_source),
        "categories": [
            dict(each)
            | {
                "label": pick(each.label, each.code),
                "risk_schema": reverse("api:category_schema", args=[decree.code, each.code], query=query),
            }
            for each in spec.categories
        ],
        "versions": [
            {
                "number": v.number,
                "valid_from": v.valid_from,
                "valid_until": timeline.last_day(v),
                "hash": v.content_hash,
            }
            for v in timeline.versions
        ],
    }


@router.answers("GET", "tariffs", list[Tariff], gettext_noop("List the published tariffs"))
def list_tariffs(request: HttpRequest, date: Day | None = None) -> list[dict[str, Any]]:
    count_public_calls(request)
    return [_described(timeline, date) for timeline in catalogue().listed.values()]


@router.answers("GET", "tariffs/{slug:code}", Tariff, gettext_noop("Read a tariff"))
def read_tariff(request: HttpRequest, code: str, date: Day | None = None) -> dict[str, Any]:
    count_public_calls(request)
    return _described(_timeline(code), date)


@router.answers(
    "GET",
    "tariffs/{slug:code}/categories/{slug:category}/schema",
    dict[str, Any],
    gettext_noop("Read a category's factors as JSON Schema"),
)
def category_schema(request: HttpRequest, code: str, category: str, date: Day | None = None) -> dict[str, Any]:
    count_public_calls(request)
    timeline = _timeline(code)
    compiled = tariff_of(timeline.nearest(date or timeline.today())).categories.get(category)
    if compiled is None:
        raise Http404
    return risk_schema(compiled)
