"""For the operator's command: saves a gazette's tables as they were proposed, choosing what it was not told."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from importlib.resources import files

from babel import Locale
from django.conf import settings as site
from django.core.exceptions import ValidationError
from django.db.models import Model, Q

from accounts.models import Jurisdiction
from audit import log
from common.acts import NotAllowed

from ..catalogue import spec_of
from ..checks.timing import next_free_day
from ..engine import Spec
from ..models import Decree, TariffVersion
from ..publishing.versions import amend, start_draft
from .found import Gazette, Purpose
from .leftovers import MOST_LISTED
from .problems import problems_of
from .saving import add_tables, attach, enter_decree, smallest_unit

# ISO 4217's code for “no currency”.
NO_CURRENCY = "XXX"


@dataclass(frozen=True)
class Settings:
    code: str
    valid_from: date | None = None
    jurisdiction: str = ""
    currency: str = ""


def _latest(code: str) -> TariffVersion | None:
    """The decree's open draft, or else its latest published version, or else any."""
    versions = TariffVersion.objects.filter(decree__code=code)
    newest = versions.first()
    return newest if newest and newest.is_draft else versions.standing().order_by("valid_from").last() or newest


def held_by(code: str) -> Spec | None:
    version = _latest(code)
    return spec_of(version) if version else None


def save_unattended(gazette: Gazette, content: bytes, settings: Settings) -> tuple[TariffVersion, list[str]]:
    """Call it within an act. Also says what it chose."""
    notices = [*_confirm(gazette, held_by(settings.code)), *_passed_over(gazette)]
    version = _latest(settings.code)
    if version is None:
        draft = _first_draft(gazette, settings, notices)
        attach(draft, gazette, content)
        return draft, notices
    if settings.jurisdiction or settings.currency or (settings.valid_from and version.is_draft):
        raise NotAllowed(f"{version} has its own jurisdiction, currency and first day. Change them in the workbench.")
    if not any(table.state == "confirmed" for table in gazette.tables) and version.is_draft:
        return version, [*notices, "The draft has these tables already, and was left as it was."]
    if not version.is_draft:
        notices.append(f"The draft is a copy of version {version.number}, with these tables added to its own.")
        purpose = gazette.reference or version.decree.reference
        version = amend(version, settings.valid_from or next_free_day(version.decree), purpose, None)
    add_tables(version, gazette, None)
    return version, notices


def _passed_over(gazette: Gazette) -> Iterator[str]:
    if gazette.passed_over:
        yield "These lines give figures that were not read. Enter those that change the premium."
        yield from (f"   {line}" for line in gazette.passed_over[:MOST_LISTED])
    if len(gazette.passed_over) > MOST_LISTED:
        yield "   …"


def _confirm(gazette: Gazette, draft: Spec | None) -> Iterator[str]:
    labels = [label for table in gazette.tables for label in table.category_labels]
    labels += [text for category in draft.categories for text in category.label.values()] if draft else []
    for table in gazette.tables:
        if table.state == "open":
            table.state = "confirmed"
            if problem := next(problems_of(table, labels), None):
                table.purpose = Purpose.KEEP
                yield f"“{table.title}” has no step. {problem}"


def _first_draft(gazette: Gazette, settings: Settings, notices: list[str]) -> TariffVersion:
    currency = settings.currency or gazette.currency or NO_CURRENCY
    if not re.fullmatch("[A-Z]{2,5}", currency):
        raise NotAllowed("A currency is two to five letters.")
    if currency == NO_CURRENCY:
        notices.append(f"The text names no currency, so the draft has {NO_CURRENCY}. Change it in its settings.")
    spec = Spec(regime=gazette.regime, currency=currency, rounding_unit=smallest_unit(currency))
    if decree := Decree.objects.filter(code=settings.code).first():
        draft = start_draft(decree, spec, settings.valid_from or decree.jurisdiction.today(), decree.reference, None)
        add_tables(draft, gazette, None)
        return draft
    decree = Decree(
        code=settings.code,
        title={gazette.language: gazette.title or settings.code},
        reference=gazette.reference or settings.code,
    )
    _require_valid(decree, "jurisdiction", "repealed_from")
    decree.jurisdiction = _jurisdiction(gazette, settings, notices)
    notices.append(f"The new decree is of “{decree.jurisdiction.code}”, in {currency}, with the regime {spec.regime}.")
    return enter_decree(decree, spec, settings.valid_from or decree.jurisdiction.today(), gazette, None)


def _jurisdiction(gazette: Gazette, settings: Settings, notices: list[str]) -> Jurisdiction:
    """The one stated, or that with which the decree's code begins, or that of its country. It is made if need be."""
    prefix = settings.code.partition("-")[0][:20]
    candidates = [Q(code__iexact=settings.jurisdiction or prefix)]
    if gazette.country and not settings.jurisdiction:
        candidates += [Q(country=gazette.country), Q(code__iexact=gazette.country)]
    for candidate in candidates:
        if place := Jurisdiction.objects.filter(candidate).first():
            return place
    code = settings.jurisdiction or gazette.country.lower() or prefix
    name = Locale(gazette.language).territories.get(gazette.country, code)
    language = gazette.language if gazette.language in dict(site.LANGUAGES) else site.LANGUAGES[0][0]
    facts = {"authority": gazette.authority or name, "country": gazette.country, "language": language}
    place = Jurisdiction(code=code, name={language: name}, time_zone=time_zone_of(gazette.country), **facts)
    _require_valid(place)
    place.save()
    log.record(log.Action.SETTING_CHANGED, None, place, jurisdiction=place)
    notices.append(f"The jurisdiction “{code}” is new, in the time zone {place.time_zone}. The operator checks it.")
    return place


def time_zone_of(country: str) -> str:
    """The first that the time zone database lists for it. Most countries have only one."""
    rows = (line.split("\t") for line in (files("tzdata.zoneinfo") / "zone.tab").read_text("utf-8").splitlines())
    return next((row[2] for row in rows if country and row[0] == country), "UTC")


def _require_valid(row: Model, *apart_from: str) -> None:
    try:
        row.full_clean(exclude=apart_from)
    except ValidationError as error:
        faults = (f"{row._meta.model_name} {name}: {texts[0]}" for name, texts in error.message_dict.items())
        raise NotAllowed(" ".join(faults)) from None
