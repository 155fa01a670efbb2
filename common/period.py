"""A run of whole days."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True, order=True, slots=True)
class Period:
    """The days from `starts` to `until`, both included.

    One that ends before it starts has no days, like a cover that was cancelled from its first day.
    """

    starts: date
    until: date

    @classmethod
    def month_of(cls, day: date) -> "Period":
        """The calendar month that holds this day."""
        _weekday, last = monthrange(day.year, day.month)
        return cls(day.replace(day=1), day.replace(day=last))

    @property
    def days(self) -> int:
        return max((self.until - self.starts).days + 1, 0)

    @property
    def months(self) -> list[date]:
        """The first day of each calendar month, from that of its first day to that of its last."""
        first = self.starts.year * 12 + self.starts.month - 1
        last = self.until.year * 12 + self.until.month - 1
        return [date(number // 12, number % 12 + 1, 1) for number in range(first, last + 1)]

    def __contains__(self, day: date) -> bool:
        return self.starts <= day <= self.until

    def intersection(self, other: "Period") -> "Period":
        """The days that both have, which may be none."""
        return Period(max(self.starts, other.starts), min(self.until, other.until))

    def overlaps(self, other: "Period") -> bool:
        """Whether they have a day in common."""
        return self.intersection(other).days > 0

    def within(self, month: date) -> "Period":
        """Its days in the calendar month of that day."""
        return self.intersection(Period.month_of(month))

    def from_day(self, day: date) -> "Period":
        """What is left of it on that day, the day included."""
        return Period(max(self.starts, day), self.until)
