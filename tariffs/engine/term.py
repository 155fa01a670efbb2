"""The term of cover, measured in days and in calendar months."""

from dataclasses import dataclass
from datetime import date

from .lengths import DAY, UP_TO_A_YEAR, YEAR, Length, Lengths, add_months, lengths_words
from .messages import echo, gettext_noop, invalid

__all__ = ["DAY", "DaysOfCover", "Term", "add_months", "is_a_year", "last_day_of_year_from", "read_date", "read_term"]


@dataclass(slots=True)
class DaysOfCover:
    start: date
    annual: bool = True
    # The last day, where it is not the end of one year.
    early_end: date | None = None

    @classmethod
    def between(cls, start: date, last: date) -> "DaysOfCover":
        return cls(start) if last == YEAR.last_day(start) else cls(start, is_a_year(start, last), last)

    @property
    def until(self) -> date:
        return self.early_end or YEAR.last_day(self.start)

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
        return months if months and last <= Length(months).last_day(self.start) else months + 1

    @property
    def years(self) -> int:
        """Years begun."""
        return -(-self.months // 12)

    @property
    def length(self) -> Length | None:
        """Where it is a whole number of months."""
        length = Length(self.months)
        return length if self.until in length.last_days(self.start) else None


def last_day_of_year_from(start: date) -> date:
    return YEAR.last_day(start)


def is_a_year(start: date, last: date) -> bool:
    return last in YEAR.last_days(start)


def read_date(value: object, field: str) -> date:
    if isinstance(value, str) and len(value) == 10 and value[7] == "-" and "18" <= value < "3":
        try:
            return date.fromisoformat(value)
        except ValueError:
            pass
    template = gettext_noop("“%(value)s” is not a date between the years 1800 and 2999. Write it as YYYY-MM-DD.")
    raise invalid(field, template, value=echo(value))


def read_term(start: date, until: object, allowed: Lengths = UP_TO_A_YEAR) -> DaysOfCover:
    if until is None:
        return (
            DaysOfCover(start) if allowed is UP_TO_A_YEAR else DaysOfCover.between(start, allowed.usual_last_day(start))
        )
    last = read_date(until, "until")
    if last < start:
        raise invalid("until", gettext_noop("The last day of cover is before the first. Choose a later day."))
    if allowed.allows(start, last):
        return DaysOfCover.between(start, last)
    if allowed is UP_TO_A_YEAR:
        template = gettext_noop("Cover lasts a year at most. Its last day can be %(day)s at the latest.")
        raise invalid("until", template, day=YEAR.last_day(start))
    edges = {length.last_day(start) for entry in allowed.entries for length in entry}
    template = gettext_noop("This category is insured for: %(terms)s. The nearest last day that fits is %(day)s.")
    nearest = min(edges, key=lambda edge: (abs(edge - last), edge))
    raise invalid("until", template, terms=lengths_words(allowed), day=nearest)


# As release 0.1.0 named it.
Term = DaysOfCover
