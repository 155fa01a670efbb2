"""The history of a line whose holders are all one client, over every insurer."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from tariffs.engine.arithmetic import ZERO
from tariffs.engine.term import DAY, add_months

from .disclosure import Loss, Stretch
from .models import LineTotal


class PooledLine:
    """Premiums and claims by the first day of their term, from the line's running totals."""

    def __init__(self, decree: int, category: str) -> None:
        self.premiums: dict[date, Decimal] = {}
        self.losses: dict[date, list[Loss]] = defaultdict(list)
        totals = LineTotal.objects.filter(decree=decree, category=category).order_by("starts", "cause", "paid")
        for starts, cause, paid, amount, count in totals.values_list("starts", "cause", "paid", "amount", "count"):
            if cause:
                self.losses[starts].append(Loss(cause, paid, amount, count))
            else:
                self.premiums[starts] = amount

    def years_before(self, starts: date) -> list[Stretch]:
        """Twelve months at a time, back from `starts`. A term belongs to the year in which it began."""
        years: list[Stretch] = []
        until, first = starts - DAY, min(self.premiums, default=starts)
        while until >= first:
            begins = add_months(starts, -12 * (len(years) + 1))
            days = [day for day in self.premiums if begins <= day <= until]
            premium = sum((self.premiums[day] for day in days), ZERO)
            losses = [loss for day in days for loss in self.losses[day]]
            years.append(Stretch(begins, until, (until - begins).days + 1, premium, losses, pooled=True))
            until = begins - DAY
        return years[::-1]
