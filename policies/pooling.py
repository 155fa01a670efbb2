"""The history of a line whose holders are all one client, over every insurer."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from django.db.models import BooleanField, Count, ExpressionWrapper, Q

from common.sums import ExactSum
from quotes.models import Approval
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.term import DAY, add_months

from .disclosure import Loss, Stretch
from .models import Claim, DeclaredPeriod, Movement


class PooledLine:
    """Premiums and claims by the first day of their term, summed by the database."""

    def __init__(self, decree: int, category: str) -> None:
        line = {"decree": decree, "category": category}
        self.premiums: dict[date, Decimal] = defaultdict(Decimal)
        self.losses: dict[date, list[Loss]] = defaultdict(list)
        movements = Movement.objects.filter(**line).order_by().values_list("term__starts")
        self.premiums.update(movements.annotate(written=ExactSum("premium")))
        is_paid = ExpressionWrapper(Q(first_paid_at__isnull=False), BooleanField())
        claims = Claim.objects.filter(**line, denial="").annotate(is_paid=is_paid).order_by()
        sums = claims.values_list("cover__term__starts", "proven_cause", "is_paid").annotate(
            total_paid=ExactSum("paid"), total_reserve=ExactSum("reserve"), count=Count("pk")
        )
        for starts, cause, was_paid, paid, reserve, count in sums:
            self.losses[starts].append(Loss(cause, was_paid, paid + reserve, count))
        for period in DeclaredPeriod.objects.filter(**line, declaration__status=Approval.APPROVED):
            self.premiums[period.starts] += period.premium or ZERO
            self.losses[period.starts] += declared_losses(period)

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


def declared_losses(period: DeclaredPeriod) -> list[Loss]:
    return [Loss(claim["cause"], claim["paid"], Decimal(claim["amount"] or 0)) for claim in period.claims]
