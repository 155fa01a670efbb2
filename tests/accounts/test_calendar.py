from datetime import UTC, date, datetime

import pytest
from django.utils import timezone

from accounts.calendar import Calendar
from accounts.models import Jurisdiction


def place(country, **more):
    return Jurisdiction.objects.create(code="test", name={"en": "Test"}, country=country, language="en", **more)


@pytest.mark.parametrize(
    ("start", "count", "end"),
    [
        ("2024-03-08", 0, "2024-03-08"),
        ("2024-03-08", 1, "2024-03-11"),  # from a Friday
        ("2024-03-09", 1, "2024-03-11"),  # from a Saturday
        ("2024-04-30", 1, "2024-05-02"),  # over Labour Day
        ("2024-12-30", 2, "2025-01-02"),  # into a new year
    ],
)
def test_weekends_and_national_holidays_are_skipped(start, count, end):
    assert Calendar(place("ES")).business_days_after(date.fromisoformat(start), count).isoformat() == end


def test_a_day_that_staff_add_counts_only_in_its_jurisdiction():
    here, day = place("ES"), date(2024, 3, 11)
    here.holidays.create(day=day, name="Mourning")
    assert [Calendar(each).is_business_day(day) for each in (here, Jurisdiction.objects.first())] == [False, True]


@pytest.mark.parametrize(("country", "year", "known"), [("ES", 2024, True), ("ES", 1700, False), ("ZZ", 2024, False)])
def test_it_says_when_it_lacks_a_years_holidays(country, year, known):
    calendar = Calendar(place(country))
    assert (calendar.knows_holidays_of(year), calendar.is_business_day(date(year, 1, 1))) == (known, not known)


def test_today_is_the_jurisdictions_own(monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2024, 1, 1, 2, tzinfo=UTC))
    assert place("PA", time_zone="America/Panama").today() == date(2023, 12, 31)
