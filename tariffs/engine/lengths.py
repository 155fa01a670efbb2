"""The lengths of cover that a category allows, written like `6 months, 1 year` or `30 days to 3 years`."""

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta

from .messages import Message, gettext_noop

MOST_YEARS = 10
_WORDS = {
    "days": r"d|days?|d[ií]as?|j|jours?",
    "months": r"m|months?|m[eê]s|meses|mois",
    "years": r"y|years?|a[ñn]os?|ans?|années?",
}
_MOST = {"days": 366, "months": 12 * MOST_YEARS, "years": MOST_YEARS}
_LENGTH = r"([0-9]{1,3}) *([^\W\d]+)?"
_UP_TO = r"<=|up to|hasta|até|jusqu['’]à"
_TO = rf"\.\.|-|–|to|a|à|{_UP_TO}"
_ENTRY = re.compile(rf"(?:(?P<open>{_UP_TO})|(?:from |de |desde )?{_LENGTH} *(?:{_TO}))? *{_LENGTH}")
# A comma between two digits may be a decimal mark, so it separates nothing.
_SEPARATOR = re.compile(r";|(?<![0-9]),|,(?![0-9])| (?:or|o|ou) ")
DAY = timedelta(days=1)


def add_months(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day where it has no such day."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, day.day if day.day <= 28 else min(day.day, calendar.monthrange(year, month + 1)[1]))


@dataclass(frozen=True)
class Length:
    months: int = 0
    days: int = 0

    def last_day(self, start: date) -> date:
        if self.days:
            return start + timedelta(self.days - 1)
        if (start.month, start.day) == (2, 29) and self.months % 12 == 0:
            return date(start.year + self.months // 12, 2, 28)
        return add_months(start, self.months) - DAY

    def last_days(self, start: date) -> tuple[date, ...]:
        """From 29 February, whole years may also end on the 27th."""
        return (self.last_day(start), add_months(start, self.months) - DAY) if self.months else (self.last_day(start),)


YEAR = Length(months=12)


@dataclass(frozen=True)
class Lengths:
    """Each entry is its shortest length and its longest. The first entry gives the usual term, unless a year is one."""

    entries: tuple[tuple[Length, Length], ...] = ((Length(days=1), YEAR),)

    def allows(self, start: date, last: date) -> bool:
        return any(min(low.last_days(start)) <= last <= high.last_day(start) for low, high in self.entries)

    def usual_last_day(self, start: date) -> date:
        year_end = YEAR.last_day(start)
        return year_end if self.allows(start, year_end) else self.entries[0][1].last_day(start)

    def latest_day(self, start: date) -> date:
        return max(high.last_day(start) for _low, high in self.entries)

    @property
    def fixed(self) -> list[Length]:
        """Those that are named one by one, and not as a range."""
        return [low for low, high in self.entries if low == high]

    @property
    def pass_a_year(self) -> bool:
        return any(high.months > YEAR.months for _low, high in self.entries)


UP_TO_A_YEAR = Lengths()


class UnreadableLengths(ValueError):
    def __init__(self, entry: str) -> None:
        template = gettext_noop(
            "“%(text)s” is not a term of up to %(limit)s years. Write it like 1 year, 6 months or 30 days to 3 years."
        )
        self.message = Message(template, text=entry, limit=MOST_YEARS)


def _length(count: str, word: str | None, entry: str) -> Length:
    unit = next((unit for unit, words in _WORDS.items() if re.fullmatch(words, word or "")), None)
    if unit is None or not 0 < int(count) <= _MOST[unit]:
        raise UnreadableLengths(entry)
    return Length(days=int(count)) if unit == "days" else Length(months=int(count) * (12 if unit == "years" else 1))


def _entry(text: str, unit_after: str | None) -> tuple[tuple[Length, Length], str | None]:
    """Also gives its unit, which a bare number before it takes, as in `1, 2 or 3 years`."""
    match = _ENTRY.fullmatch(text)
    if match is None:
        raise UnreadableLengths(text)
    is_open, low_count, low_unit, count, unit = match.groups()
    unit = unit or unit_after
    high = _length(count, unit, text)
    low = Length(days=1) if is_open else _length(low_count, low_unit or unit, text) if low_count else high
    if low.last_day(date.min) > high.last_day(date.min):
        raise UnreadableLengths(text)
    return (low, high), unit


def read_lengths(text: str) -> Lengths:
    entries = []
    unit = None
    for written in reversed(_SEPARATOR.split(" ".join(text.lower().split())) if text.strip() else []):
        entry, unit = _entry(written.strip(), unit)
        entries.append(entry)
    lengths = Lengths(tuple(reversed(entries)))
    return lengths if entries and lengths != UP_TO_A_YEAR else UP_TO_A_YEAR


def length_words(length: Length) -> Message:
    if length.days:
        return Message(gettext_noop("1 day") if length.days == 1 else gettext_noop("%(n)s days"), n=length.days)
    years, months = divmod(length.months, 12)
    if months:
        one = length.months == 1
        return Message(gettext_noop("1 month") if one else gettext_noop("%(n)s months"), n=length.months)
    return Message(gettext_noop("1 year") if years == 1 else gettext_noop("%(n)s years"), n=years)


def lengths_words(lengths: Lengths) -> list[Message]:
    def entry_words(low: Length, high: Length) -> Message:
        if low == high:
            return length_words(low)
        template = gettext_noop("up to %(high)s") if low.days == 1 else gettext_noop("%(low)s to %(high)s")
        return Message(template, low=length_words(low), high=length_words(high))

    return [entry_words(low, high) for low, high in lengths.entries]
