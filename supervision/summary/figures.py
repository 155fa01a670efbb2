"""Reads a period's figures from the summary. docs/authority/supervision.md defines each."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal, localcontext
from typing import Any

from django.db.models import Q, QuerySet, Sum

from common.fields import ExactField
from common.period import Period
from common.sums import ExactSum
from tariffs.engine.arithmetic import EXACT, ZERO, round_to
from tariffs.engine.term import DAY

from ..models import MarketTotal
from .adding import Sums, add_into, sums_of

YEAR_DAYS = 365
TENTH = Decimal("0.1")
_CHANGES = ("covers", "rate")
# Coarser than the error of the daily rates, so that an exact half is seen as one when it is rounded.
_EARNED_PLACES = Decimal("1e-10")


def month_end(day: date) -> date:
    return Period.month_of(day).until


def percent(part: Decimal | int, whole: Decimal | int) -> Decimal | None:
    return round_to(EXACT.divide(part * 100, whole), TENTH, "half_up") if whole > 0 else None


@dataclass(frozen=True)
class Figures:
    """Nothing here is rounded to the currency's unit."""

    in_force: int = 0
    cover_days: int = 0
    earned: Decimal = ZERO
    terms: int = 0
    written: Decimal = ZERO
    levies: Decimal = ZERO
    commission: Decimal = ZERO
    split: Decimal = ZERO
    bodily_premium: Decimal = ZERO
    claims: int = 0
    late_claims: int = 0
    incurred: Decimal = ZERO
    paid: Decimal = ZERO
    recovered: Decimal = ZERO
    bodily_claims: Decimal = ZERO
    property_claims: Decimal = ZERO

    def __bool__(self) -> bool:
        return any(vars(self).values())

    def __neg__(self) -> "Figures":
        with localcontext(EXACT):
            return Figures(**{name: -value for name, value in vars(self).items()})

    @classmethod
    def sum(cls, parts: Iterable["Figures"]) -> "Figures":
        total: Sums = {}
        with localcontext(EXACT):
            for part in parts:
                add_into(total, vars(part))
        return cls(**total)

    @property
    def reserve(self) -> Decimal:
        return self.incurred - self.paid + self.recovered

    @property
    def exposure(self) -> Decimal:
        return round_to(EXACT.divide(self.cover_days, YEAR_DAYS), TENTH, "half_up")

    @property
    def frequency(self) -> Decimal | None:
        return percent(self.claims * YEAR_DAYS, self.cover_days)

    @property
    def loss_ratio(self) -> Decimal | None:
        return percent(self.incurred, self.earned)


_PLAIN = [field.name for field in fields(Figures)][3:]


def grouped(rows: QuerySet[Any], by: tuple[str, ...], names: Iterable[str]) -> dict[tuple[Any, ...], Sums]:
    """The sums of these columns for each group, exact on either database."""
    exact = {name: isinstance(rows.model._meta.get_field(name), ExactField) for name in names}
    sums = {f"sum_{name}": ExactSum(name) if is_exact else Sum(name) for name, is_exact in exact.items()}
    found = rows.order_by().values_list(*by).annotate(**sums)
    return {row[: len(by)]: dict(zip(exact, row[len(by) :], strict=True)) for row in found}


def _read(rows: QuerySet[Any], period: Period, by: tuple[str, ...]) -> tuple[dict[Any, Sums], dict[Any, Sums]]:
    """The changes before the period, and the sums within it. Only the market has rows for single days."""
    before = Q(day__lt=period.starts)
    during = Q(day__gte=period.starts, day__lte=period.until)
    if rows.model is MarketTotal:
        # An equality, because SQLite would not use the index for a bare boolean.
        months = Q(whole_month__in=[True])
        days = Q(whole_month__in=[False])
        unfinished = period.until + DAY
        last_month = unfinished.replace(day=1)
        before &= months
        during = (months & Q(day__gte=period.starts, day__lt=last_month)) | (
            days & Q(day__gte=last_month, day__lt=unfinished)
        )
    return grouped(rows.filter(before), by, _CHANGES), grouped(rows.filter(during), by, sums_of(rows.model))


def _figures(before: Sums, during: Sums, period: Period) -> Figures:
    length = period.days
    end = period.until.toordinal() + 1

    def accrued(change: str) -> Any:
        return before.get(change, 0) * length + during.get(change, 0) * end - during.get(f"{change}_at", 0)

    with localcontext(EXACT):
        return Figures(
            in_force=before.get("covers", 0) + during.get("covers", 0),
            cover_days=accrued("covers"),
            earned=Decimal(accrued("rate")).quantize(_EARNED_PLACES) + ZERO,
            **{name: during[name] for name in _PLAIN if name in during},
        )


def figures_by(rows: QuerySet[Any], period: Period, *by: str) -> dict[tuple[Any, ...], Figures]:
    """The period begins on the first of a month. Groups with nothing in it are left out.

    Amounts of several currencies need `currency` among `by`.
    """
    before, during = _read(rows, period, by)
    found = {key: _figures(before.get(key, {}), during.get(key, {}), period) for key in before | during}
    return {key: figures for key, figures in found.items() if figures}


def figures_by_month(rows: QuerySet[MarketTotal], period: Period) -> dict[date, Figures]:
    before, during = _read(rows, period, ("day",))
    running: Sums = {}
    months: dict[date, Sums] = defaultdict(dict)
    found = {}
    with localcontext(EXACT):
        for sums in before.values():
            add_into(running, sums)
        for (day,), sums in during.items():
            add_into(months[day.replace(day=1)], sums)
        for month in period.months:
            found[month] = _figures(running, months[month], period.within(month))
            add_into(running, months[month])
    return found


def regrouped(figures: dict[tuple[Any, ...], Figures], position: int) -> dict[Any, Figures]:
    """The same figures, by one part of their keys."""
    parts = defaultdict(list)
    for key, each in figures.items():
        parts[key[position]].append(each)
    return {key: Figures.sum(group) for key, group in parts.items()}
