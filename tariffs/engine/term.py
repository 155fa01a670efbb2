"""The term of cover, measured in days and in calendar months."""

import calendar
from dataclasses import dataclass
from datetime import date, timedelta

from .messages import echo, gettext_noop, invalid

DAY = timedelta(days=1)


@dataclass(slots=True)
class Term:
    start: date
    annual: bool = True
    # The last day, where it comes before the end of the year.
    early_end: date | None = None

    @property
    def until(self) -> date:
        return self.early_end or last_day_of_year_from(self.start)

    @property
    def days(self) -> int:
        return (self.until - self.start).days + 1

    @property
    def months(self) -> int:
        """Calendar months begun."""
        if self.annual:
            return 12
        last = self.until
        months = (last.year - self.start.year) * 12 + last.month - self.start.month
        return months + 1 if last >= add_months(self.start, months) else months


def add_months(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day where it has no such day."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, day.day if day.day <= 28 else min(day.day, calendar.monthrange(year, month + 1)[1]))


def last_day_of_year_from(start: date) -> date:
    if start.day == 29 and start.month == 2:
        return date(start.year + 1, 2, 28)
    return date(start.year + 1, start.month, start.day) - DAY


def is_a_year(start: date, last: date) -> bool:
    """From 29 February, a year may also end on the 27th."""
    return last in (last_day_of_year_from(start), add_months(start, 12) - DAY)


def read_date(value: object, field: str) -> date:
    if isinstance(value, str) and len(value) == 10 and value[7] == "-" and "18" <= value < "3":
        try:
            return date.fromisoformat(value)
        except ValueError:
            pass
    template = gettext_noop("“%(value)s” is not a date between the years 1800 and 2999. Write it as YYYY-MM-DD.")
    raise invalid(field, template, value=echo(value))


def read_term(start: date, until: object) -> Term:
    if until is None:
        return Term(start)
    last, year_end = read_date(until, "until"), last_day_of_year_from(start)
    if last < start:
        raise invalid("until", gettext_noop("The last day of cover is before the first. Choose a later day."))
    if last > year_end:
        template = gettext_noop("Cover lasts a year at most. Its last day can be %(day)s at the latest.")
        raise invalid("until", template, day=year_end)
    return Term(start) if last == year_end else Term(start, is_a_year(start, last), last)
