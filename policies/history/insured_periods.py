"""Periods of insured days, with their claims: what a history is made of before it is cut into years."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal

from common.period import Period
from quotes.history_notes import Remarks
from tariffs.engine.arithmetic import EXACT, ZERO, tidy
from tariffs.engine.request import Risk
from tariffs.engine.term import DAY, last_day_of_year_from


@dataclass(frozen=True, eq=False)
class KnownLoss:
    """A claim, or `count` like ones. Only the asking insurer's own claims have their `number`."""

    cause: str
    paid: bool
    amount: Decimal
    count: int = 1
    number: str = ""
    denied: bool = False
    unproven: bool = False
    late: bool = False
    known_at: datetime | None = None
    presented_on: date | None = None
    # For a fraud that was proven later: the claim as it counted until then.
    before_proof: "KnownLoss | None" = None
    occurred_on: date = date.min
    answers: Risk = field(default_factory=dict)
    # It came after its own period's observation window: it counts in the next, or `waits` for there to be one.
    after_window: bool = False
    waits: bool = False
    # Why the version of its time did not count it, which no later version goes back on.
    excused: str = ""

    def at_rate(self, rate: Decimal) -> "KnownLoss":
        return self if rate == 1 else replace(self, amount=tidy(round(self.amount * rate, 10)))


@dataclass
class InsuredPeriod:
    starts: date
    until: date
    days: int
    premium: Decimal
    losses: list[KnownLoss] = field(default_factory=list)
    priced_at: datetime | None = None
    declared: bool = False
    pooled: bool = False
    category: str = ""
    # Which days were insured, where not all of them were.
    parts: Sequence[Period] = ()
    inherited: bool = False
    # For its note: where it left the holder, and what the version that judged it made of its claims.
    remarks: Remarks = field(default_factory=Remarks)

    @property
    def insured(self) -> Sequence[Period]:
        return self.parts or ([Period(self.starts, self.until)] if self.days else [])

    def joined(self, later: "InsuredPeriod") -> "InsuredPeriod":
        return replace(
            self,
            until=later.until,
            days=self.days + later.days,
            premium=self.premium + later.premium,
            losses=[*self.losses, *later.losses],
            declared=self.declared or later.declared,
            category=later.category,
            parts=[*self.insured, *later.insured],
        )

    def at_rate(self, rate: Decimal) -> "InsuredPeriod":
        losses = [loss.at_rate(rate) for loss in self.losses]
        return replace(self, premium=EXACT.multiply(self.premium, rate), losses=losses)


@dataclass(frozen=True)
class Stated:
    """Where some schemes stood at the start of a day: as declared, or as an earlier version left them."""

    starts: date
    state: dict[str, str]
    declared: bool = True
    # The number of the version whose table put it into other classes.
    moved_by: int | None = None


def overlap(periods: Iterable[InsuredPeriod]) -> bool:
    parts = [part for period in periods for part in period.insured]
    return count_days(parts) != count_days(_each_day_once(parts))


def count_days(parts: Iterable[Period]) -> int:
    return sum(part.days for part in parts)


def cut_to(parts: Iterable[Period], window: Period) -> list[Period]:
    return [inside for part in parts if (inside := part.intersection(window)).days]


def _each_day_once(parts: Iterable[Period]) -> list[Period]:
    merged: list[Period] = []
    for part in sorted(parts):
        if merged and part.starts <= merged[-1].until:
            merged[-1] = Period(merged[-1].starts, max(merged[-1].until, part.until))
        else:
            merged.append(part)
    return merged


def _between(periods: Sequence[InsuredPeriod], window: Period) -> InsuredPeriod | None:
    """Their days in that window as one, with its share of the premiums and none of the claims."""
    inside = [(period, parts) for period in periods if (parts := cut_to(period.insured, window))]
    if not inside:
        return None
    days = _each_day_once(part for _period, parts in inside for part in parts)
    shares = (EXACT.divide(period.premium * count_days(parts), period.days) for period, parts in inside)
    earliest = inside[0][0]
    latest = inside[-1][0]
    return replace(
        latest,
        starts=days[0].starts,
        until=days[-1].until,
        days=count_days(days),
        premium=tidy(sum(shares, ZERO)),
        losses=[],
        priced_at=earliest.priced_at if earliest.starts == days[0].starts else None,
        declared=any(period.declared for period, _parts in inside),
        parts=days,
    )


def _with_losses(pieces: list[InsuredPeriod], periods: Sequence[InsuredPeriod]) -> list[InsuredPeriod]:
    """Each claim goes to the latest piece that had begun by its day."""
    if not pieces:
        return list(periods)
    for loss in sorted((loss for period in periods for loss in period.losses), key=lambda loss: loss.occurred_on):
        next((piece for piece in reversed(pieces) if piece.starts <= loss.occurred_on), pieces[0]).losses.append(loss)
    return pieces


def split_at(period: InsuredPeriod, day: date) -> list[InsuredPeriod]:
    if not period.starts < day <= period.until:
        return [period]
    halves = (_between([period], Period(period.starts, day - DAY)), _between([period], Period(day, period.until)))
    return _with_losses(list(filter(None, halves)), [period])


def by_twelve_months(periods: Sequence[InsuredPeriod]) -> list[InsuredPeriod]:
    """Twelve months at a time from the first insured day. A day on which two objects were insured counts once."""

    def pieces() -> Iterator[InsuredPeriod]:
        first = date.min
        while later := cut_to((part for period in periods for part in period.insured), Period(first, date.max)):
            first = min(part.starts for part in later)
            last = last_day_of_year_from(first)
            yield from filter(None, [_between(periods, Period(first, last))])
            first = last + DAY

    return _with_losses(list(pieces()), periods)
