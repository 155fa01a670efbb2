"""Adds up a stream of risks. What it keeps does not grow with their number."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from tariffs.authoring.diff import percent_change

from .pricing import Amounts, Comparison, Priced

MOST_MOVERS = 200
MOST_REASONS = 200
# The upper ends of the bands of change, in percent either way. One more band lies beyond the last.
BAND_ENDS = (5, 10, 20)


class Risk(NamedTuple):
    """`row` is its row in a file. A policy has none, as the report names no policy and no person."""

    request: Mapping[str, object]
    insurer: str
    row: int | None = None


@dataclass
class Totals:
    """The amounts are those of the risks that both versions rate."""

    compared: int = 0
    lost: int = 0
    gained: int = 0
    before: Amounts = field(default_factory=Amounts)
    after: Amounts = field(default_factory=Amounts)

    def add(self, priced: Priced) -> None:
        if priced.before and priced.after:
            self.compared += 1
            self.before = self.before.plus(priced.before)
            self.after = self.after.plus(priced.after)
        elif priced.before:
            self.lost += 1
        else:
            self.gained += 1

    @property
    def percent(self) -> Decimal | None:
        return percent_change(self.before.minimum, self.after.minimum)


@dataclass
class Group:
    """Like risks: the first of them, their number and the premium that they had."""

    priced: Priced
    row: int | None
    count: int = 0
    premium: Decimal = Decimal(0)

    def add(self, priced: Priced) -> None:
        self.count += 1
        self.premium += priced.before.minimum if priced.before else 0


class Impact:
    def __init__(self, comparison: Comparison, risks: Iterable[Risk]) -> None:
        self.comparison = comparison
        self.totals = Totals()
        self.by_category: dict[str, Totals] = defaultdict(Totals)
        self.by_insurer: dict[str, Totals] = defaultdict(Totals)
        # By band of change: 0 is no change, 1 the smallest rise and -1 the smallest fall.
        self.spread: Counter[int] = Counter()
        self.count = 0
        self.gained_premium = Decimal(0)
        # By category and reason.
        self.lost: dict[tuple[str, str], Group] = {}
        self.unrated: dict[tuple[str, str], Group] = {}
        self._movers: dict[str, Group] = {}
        for risk in risks:
            self.count += 1
            self._add(risk, comparison.price(risk.request))

    def _add(self, risk: Risk, priced: Priced) -> None:
        if priced.before or priced.after:
            for totals in (self.totals, self.by_category[priced.category], self.by_insurer[risk.insurer]):
                totals.add(priced)
        if not priced.after:
            groups = self.lost if priced.before else self.unrated
            key = (priced.category, priced.why_refused)
            if key not in groups and len(groups) >= MOST_REASONS:
                key = ("", "")
            groups.setdefault(key, Group(priced, risk.row)).add(priced)
        elif not priced.before:
            self.gained_premium += priced.after.minimum
        else:
            direction = int(priced.after.minimum.compare(priced.before.minimum))
            self.spread[direction * (1 + bisect_left(BAND_ENDS, _size(priced)))] += 1
            if direction:
                self._note_mover(risk, priced)

    def _note_mover(self, risk: Risk, priced: Priced) -> None:
        self._movers.setdefault(priced.request, Group(priced, risk.row)).add(priced)
        # A risk that is dropped here is outranked for good, so the counts of those kept stay whole.
        if len(self._movers) > 10 * MOST_MOVERS:
            self._movers = {group.priced.request: group for group in self.movers}

    @property
    def rises(self) -> int:
        return sum(count for band, count in self.spread.items() if band > 0)

    @property
    def falls(self) -> int:
        return sum(count for band, count in self.spread.items() if band < 0)

    @property
    def movers(self) -> list[Group]:
        def rank(group: Group) -> tuple[Any, ...]:
            before = group.priced.before or Amounts()
            after = group.priced.after or Amounts()
            return -_size(group.priced), -abs(after.minimum - before.minimum), group.priced.request

        return sorted(self._movers.values(), key=rank)[:MOST_MOVERS]


def _size(priced: Priced) -> Decimal:
    """A rise from zero has no percentage, and is the largest of all."""
    return Decimal("Infinity") if priced.percent is None else abs(priced.percent)
