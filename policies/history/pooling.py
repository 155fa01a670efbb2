"""The history of a line whose holders are all one client, over every insurer."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date
from decimal import Decimal

from common.period import Period
from tariffs.engine.arithmetic import EXACT, ONE, ZERO
from tariffs.engine.term import DAY, add_months

from .insured_periods import InsuredPeriod, KnownLoss
from .line_totals import LineKey, kept


def _by_day(total: tuple[LineKey, object]) -> tuple[date, str, bool]:
    return total[0].starts, total[0].cause, total[0].paid


class PooledLine:
    """Premiums and claims by the first day of their term, from the line's running totals."""

    def __init__(self, decree: int, category: str, *others: str) -> None:
        self.premiums: dict[date, Decimal] = defaultdict(Decimal)
        self.losses: dict[date, list[KnownLoss]] = defaultdict(list)
        totals = kept(decree=decree, category__in=[category, *others])
        for (_decree, _category, starts, cause, paid), (amount, count) in sorted(totals.items(), key=_by_day):
            if cause:
                self.losses[starts].append(KnownLoss(cause, paid, amount, count))
            else:
                self.premiums[starts] = EXACT.add(self.premiums[starts], amount)

    def years_before(
        self, starts: date, rate_on: Callable[[date], Decimal | None] = lambda _day: ONE
    ) -> list[InsuredPeriod]:
        """Twelve months at a time, back from `starts`. A term belongs to the year in which it began.

        A line that is under twelve months old has none. `rate_on` converts the money of a term's first day, and what
        it cannot convert is left out.
        """
        years: list[InsuredPeriod] = []
        until = starts - DAY
        first = min((day for day, premium in self.premiums.items() if premium), default=starts)
        has_a_whole_year = first <= add_months(starts, -12)
        while has_a_whole_year and until >= first:
            begins = add_months(starts, -12 * (len(years) + 1))
            year = Period(begins, until)
            rates = {day: rate for day in self.premiums if day in year and (rate := rate_on(day))}
            premium = sum((EXACT.multiply(self.premiums[day], rate) for day, rate in rates.items()), ZERO)
            losses = [loss.at_rate(rate) for day, rate in rates.items() for loss in self.losses[day]]
            years.append(InsuredPeriod(begins, until, year.days, premium, losses, pooled=True))
            until = begins - DAY
        return years[::-1]
