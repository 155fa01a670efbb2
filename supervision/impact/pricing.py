"""One risk, rated on a version and on the one that it takes over from."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from common.acts import NotAllowed
from tariffs.authoring.diff import percent_change
from tariffs.authoring.examples import quotable
from tariffs.catalogue import tariff_of
from tariffs.checks.timing import predecessor
from tariffs.engine import Rating, Refusal, Tariff, rate
from tariffs.engine.arithmetic import EXACT, ZERO, plain
from tariffs.engine.messages import Refused
from tariffs.engine.program import CALENDAR_NAMES
from tariffs.engine.succession import carried_over
from tariffs.engine.term import is_a_year, read_date
from tariffs.models import TariffVersion
from tariffs.wording.words import say

REMEMBERED_RISKS = 4096


class Amounts(NamedTuple):
    minimum: Decimal = ZERO
    maximum: Decimal = ZERO
    levies: Decimal = ZERO

    def plus(self, other: "Amounts") -> "Amounts":
        return Amounts(*map(EXACT.add, self, other))


@dataclass
class Priced:
    """`before` or `after` is None where that version gives no rate."""

    request: str
    category: str
    before: Amounts | None
    after: Amounts | None
    refusal: Refusal | None

    @cached_property
    def percent(self) -> Decimal | None:
        return percent_change(self.before.minimum, self.after.minimum) if self.before and self.after else None

    @cached_property
    def why_refused(self) -> str:
        return say(self.refusal.message) if self.refusal else ""


class Comparison:
    def __init__(self, version: TariffVersion) -> None:
        self.version = version
        self.baseline = predecessor(version)
        self.after = quotable(version)
        self.before = tariff_of(self.baseline) if self.baseline else None
        if self.baseline and self.baseline.currency != version.currency:
            raise NotAllowed(_("The two versions count in different currencies, so their premiums do not compare."))
        self._priced = lru_cache(REMEMBERED_RISKS)(self._price)

    @property
    def tariffs(self) -> list[Tariff]:
        return [self.after, self.before] if self.before else [self.after]

    @cached_property
    def _reads_the_day(self) -> bool:
        return any(each.program.reads(CALENDAR_NAMES) for tariff in self.tariffs for each in tariff.categories.values())

    def price(self, request: Mapping[str, object]) -> Priced:
        """A year's cover is rated from the version's first day, so that like risks are rated once."""
        dated = self._reads_the_day or not _is_for_a_year(request)
        kept = {key: value for key, value in request.items() if value and (dated or key not in ("date", "until"))}
        return self._priced(json.dumps(kept, sort_keys=True, default=plain))

    def _price(self, written: str) -> Priced:
        request = json.loads(written, parse_float=Decimal)
        before = self._rate(self.before, request) if self.before else None
        after = self._rate(self.after, request)
        refusal = after if isinstance(after, Refusal) else None
        return Priced(written, str(request.get("category", "")), _amounts(before), _amounts(after), refusal)

    def rating(self, priced: Priced) -> Rating | Refusal:
        return self._rate(self.after, json.loads(priced.request, parse_float=Decimal))

    def _rate(self, tariff: Tariff, request: dict[str, Any]) -> Rating | Refusal:
        """An answer to a question that only the other version asks is left out."""
        uses = [tariff.categories.get(code) for code in (request.get("category", ""), *request.get("also", ()))]
        asked = [category.questions for category in uses if category]
        risk = {code: value for code, value in request.get("risk", {}).items() if any(code in each for each in asked)}
        try:
            history = self._carried(request) if tariff is self.after else request.get("history")
        except Refused as refused:
            return refused.refusal
        return rate(tariff, request | {"risk": risk, "history": history}, self.version.valid_from)

    def _carried(self, request: dict[str, Any]) -> Any:
        """The new version takes each holder's class as it finds it, and does not judge their past again."""
        categories = [tariff.categories.get(request.get("category", "")) for tariff in self.tariffs]
        if not (self.baseline and request.get("history") and all(categories)):
            return request.get("history")
        later, earlier = (each.program.bonus_malus for each in filter(None, categories))
        return carried_over(request["history"], earlier, later, self.baseline.valid_from, self.version.valid_from)


def _is_for_a_year(request: Mapping[str, object]) -> bool:
    try:
        return not request.get("until") or is_a_year(*(read_date(request.get(key), key) for key in ("date", "until")))
    except Refused:
        return False


def _amounts(outcome: Rating | Refusal | None) -> Amounts | None:
    if not isinstance(outcome, Rating):
        return None
    times = outcome.term.months if outcome.category.category.period == "month" else 1
    return Amounts(*(EXACT.multiply(each, times) for each in (outcome.minimum, outcome.maximum or 0, outcome.levies)))
