"""Which returns are owed. Each begins the day after the one before, so that no day is left out or declared twice."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Max, Min
from django.urls import reverse

from accounts.models import Insurer, User
from common.period import Period
from tariffs.catalogue import Timeline
from tariffs.engine.term import DAY, add_months

from .books import timelines_of
from .models import MarketTotal, Return, ReturnCalendar
from .summary.folding import fold_some


@dataclass(frozen=True)
class Owed:
    """The periods that have ended and have no return, earliest first."""

    insurer: Insurer
    timeline: Timeline
    calendar: ReturnCalendar
    periods: list[Period]
    is_first: bool

    @property
    def choices(self) -> list[Period]:
        """A first return may be for a later period. What came before is then declared in it as earlier periods."""
        return self.periods if self.is_first else self.periods[:1]

    def due_on(self, period: Period | None = None) -> date:
        return (period or self.periods[0]).until + timedelta(days=self.calendar.days_to_submit)

    @property
    def overdue(self) -> bool:
        return self.due_on() < self.timeline.today()

    def get_absolute_url(self) -> str:
        return reverse("new_return", args=[self.timeline.decree.code])


def _period_start(day: date, months: int) -> date:
    return date(day.year, (day.month - 1) // months * months + 1, 1)


def returns_owed(user: User) -> list[Owed]:
    fold_some()
    timelines = {timeline.decree.pk: timeline for timeline in timelines_of(user).values()}
    calendars = {calendar.decree_id: calendar for calendar in ReturnCalendar.objects.all()}
    returns = Return.objects.visible_to(user).order_by().values_list("insurer", "decree").annotate(last=Max("until"))
    declared = {(insurer, decree): last for insurer, decree, last in returns}
    months = MarketTotal.objects.visible_to(user).filter(decree__in=timelines, whole_month__in=[True])
    spans = list(months.values_list("insurer", "decree").annotate(first=Min("day")))
    insurers = Insurer.objects.in_bulk({span[0] for span in spans})
    owed = []
    for insurer, decree, first in spans:
        calendar = calendars.get(decree) or ReturnCalendar()
        last = declared.get((insurer, decree))
        starts = last + DAY if last else _period_start(first, calendar.months)
        periods = []
        today = timelines[decree].today()
        while (following := add_months(_period_start(starts, calendar.months), calendar.months)) <= today:
            periods.append(Period(starts, following - DAY))
            starts = following
        if periods:
            owed.append(Owed(insurers[insurer], timelines[decree], calendar, periods, last is None))
    return sorted(owed, key=lambda each: (each.due_on(), each.insurer.name, each.timeline.decree.code))
