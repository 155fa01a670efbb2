"""The term of cover, measured in days and in calendar months."""

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta

from .messages import echo, gettext_noop, invalid

_ISO_DATE = re.compile(r"(1[89]|2[0-9])[0-9]{2}-[0-9]{2}-[0-9]{2}")
DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Term:
    start: date
    until: date
    days: int
    months: int
    annual: bool


def add_months(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day where it has no such day."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def last_day_of_year_from(start: date) -> date:
    return add_months(start, 12) - DAY


def read_date(value: object, field: str) -> date:
    if isinstance(value, str) and _ISO_DATE.fullmatch(value):
        try:
            return date.fromisoformat(value)
        except ValueError:
            pass
    template = gettext_noop("“%(value)s” is not a date between the years 1800 and 2999. Write it as YYYY-MM-DD.")
    raise invalid(field, template, value=echo(value))


def read_term(start: date, until: object) -> Term:
    year_end = last_day_of_year_from(start)
    last = year_end if until is None else read_date(until, "until")
    if last < start:
        raise invalid("until", gettext_noop("The last day of cover is before the first. Choose a later day."))
    if last > year_end:
        template = gettext_noop("Cover lasts a year at most. Its last day can be %(day)s at the latest.")
        raise invalid("until", template, day=year_end)
    months = (last.year - start.year) * 12 + last.month - start.month
    if last >= add_months(start, months):
        months += 1
    return Term(start, last, (last - start).days + 1, months, last == year_end)
