"""Puts one question to one jurisdiction's register."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Jurisdiction, NumberKind
from policies.identity.numbers import Formats
from quotes.insured import IDENTIFIERS

from .chassis import ChassisPieces, chassis_among
from .finding import CoverFinder
from .found_covers import FoundCover, found_covers
from .labels import LookUpFormats
from .numbers import doubt_of_length, read_numbers


@dataclass(frozen=True)
class Question:
    """`texts` are by kind of number. With no day it is about this moment, and with no hour about the whole day."""

    texts: Mapping[str, str]
    day: date | None = None
    hour: time | None = None
    jurisdiction: str = ""


@dataclass(frozen=True)
class Search:
    """`known` says that some policy has borne the number. `doubts` are what forbids the answer “not insured”."""

    jurisdiction: Jurisdiction
    checked_at: datetime
    day: date
    hour: time | None
    covers: list[FoundCover]
    known: bool
    doubts: dict[str, str]


def local_now(jurisdiction: Jurisdiction) -> datetime:
    return timezone.localtime(timezone=ZoneInfo(jurisdiction.time_zone))


def search(jurisdiction: Jurisdiction, question: Question) -> Search:
    now = local_now(jurisdiction)
    day = question.day or jurisdiction.today()
    hour = now.time() if question.day is None and question.hour is None else question.hour
    formats = LookUpFormats.of(jurisdiction.pk)
    numbers, doubts, _texts = read_numbers(formats, question.texts)
    of_any_kind = [number for text in question.texts.values() for number in formats.of_any_kind(text)]
    finder = CoverFinder(formats, day, of_any_kind)
    match = finder.match(numbers)
    rows = match.rows
    if not any(row.holds_at(day, hour) for row in rows):
        rows = [*rows, *finder.trips_under(numbers)]
    if rows:
        doubts = {}
    else:
        chassis = chassis_among(numbers)
        if chassis and not match.rivals and ChassisPieces(jurisdiction.pk).include(chassis):
            doubts["chassis"] = doubt_of_length(question.texts["chassis"])
        doubts |= _in_the_wrong_box(finder, formats, question, day)
    if any(row.holds_at(day, None) for row in match.rivals):
        doubts["chassis"] = _("That plate is insured with another chassis number. Check both, or ask by one alone.")
    return Search(jurisdiction, now, day, hour, found_covers(rows, numbers, day, hour), bool(rows), doubts)


def _in_the_wrong_box(finder: CoverFinder, formats: Formats, question: Question, day: date) -> dict[str, str]:
    message = _("“%(number)s” is insured as another kind of number. Enter it under “%(kind)s”.")
    return {
        asked_as: message % {"number": text, "kind": NumberKind(kind).label}
        for asked_as, text in question.texts.items()
        for kind in IDENTIFIERS
        if kind != asked_as and any(row.holds_at(day, None) for row in finder.match(formats.read(kind, text)).rows)
    }
