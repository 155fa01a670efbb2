"""Business days: weekdays, less national holidays and the days that staff add."""

from datetime import date, timedelta

import holidays

from .models import Jurisdiction

SATURDAY = 5


class Calendar:
    def __init__(self, jurisdiction: Jurisdiction) -> None:
        self.added = set(jurisdiction.holidays.values_list("day", flat=True))
        try:
            self.national = holidays.country_holidays(jurisdiction.country) if jurisdiction.country else None
        except NotImplementedError:
            self.national = None

    def knows_holidays_of(self, year: int) -> bool:
        """Outside its data the library gives an empty year without saying so."""
        return self.national is not None and self.national.start_year <= year <= self.national.end_year

    def is_business_day(self, day: date) -> bool:
        national = self.national is not None and day in self.national
        return day.weekday() < SATURDAY and day not in self.added and not national

    def business_days_after(self, day: date, count: int) -> date:
        while count > 0:
            day += timedelta(days=1)
            count -= self.is_business_day(day)
        return day
