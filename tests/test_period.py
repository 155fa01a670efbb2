"""A period behaves as the set of its days."""

from datetime import date, timedelta

from hypothesis import given
from hypothesis import strategies as st

from common.period import Period

# Around a year's end and a 29 February, and close enough for periods to meet and to touch.
days = st.dates(date(2023, 12, 20), date(2024, 3, 5))
periods = st.builds(Period, days, days)


def each_day(period):
    found = set()
    day = period.starts
    while day <= period.until:
        found.add(day)
        day += timedelta(days=1)
    return found


def test_both_ends_are_included():
    year = Period(date(2024, 1, 1), date(2024, 12, 31))
    assert year.days == 366
    assert year.overlaps(Period(date(2024, 12, 31), date(2025, 12, 30)))
    assert not year.overlaps(Period(date(2025, 1, 1), date(2025, 12, 31)))


def test_a_cover_cancelled_from_its_first_day_has_no_days_and_overlaps_nothing():
    cancelled = Period(date(2024, 6, 1), date(2024, 5, 31))
    assert cancelled.days == 0
    assert not cancelled.overlaps(Period(date.min, date.max))


@given(periods, days)
def test_it_counts_and_contains_its_days(period, day):
    assert period.days == len(each_day(period))
    assert (day in period) == (day in each_day(period))


@given(periods, periods)
def test_an_intersection_has_the_days_of_both(one, other):
    shared = each_day(one) & each_day(other)
    assert each_day(one.intersection(other)) == shared
    assert one.overlaps(other) == other.overlaps(one) == bool(shared)


@given(periods, days)
def test_what_is_left_on_a_day_includes_that_day(period, day):
    assert each_day(period.from_day(day)) == {each for each in each_day(period) if each >= day}


@given(periods.filter(lambda period: period.days))
def test_its_months_share_out_its_days(period):
    assert period.months == sorted({day.replace(day=1) for day in each_day(period)})
    for month in period.months:
        assert each_day(period.within(month)) == {day for day in each_day(period) if day.replace(day=1) == month}
