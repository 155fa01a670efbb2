"""The ways in which one piece of text can be read as a date."""

import re
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import Literal

from babel.dates import get_day_names, get_month_names

from .cells import fold

DateOrder = Literal["dmy", "mdy", "ymd"]
ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")
LONGEST_DATE = 80
# The two days from which spreadsheets count.
EPOCH_1900 = date(1899, 12, 30)
EPOCH_1904 = date(1904, 1, 1)

_LANGUAGES = ("en", "es", "pt", "fr")
_FIRST_YEAR_OF_LAST_CENTURY = 50
_MIDNIGHT = re.compile(
    r"(?:T|,? )(?:0?0:00(?::00(?:[.,]0+)?)?|12:00(?::00)? ?a\.? ?m\.?) ?(?:Z|UTC|[+-][0-9]{2}(?::?[0-9]{2})?)?$",
    re.IGNORECASE,
)
_NUMERIC = re.compile(r"([0-9]{1,4}) ?([-/. ]) ?([0-9]{1,2}) ?\2 ?([0-9]{1,4})\.?")
_COMPACT = re.compile(r"((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})")
_FILLERS = frozenset({"", "de", "del", "of", "st", "nd", "rd", "th", "feira", "le", "er"})
# With no time zone, the hour cannot change the day.
_TIME_OF_DAY = re.compile(r"(?:T|,? )[0-9]{1,2}[:h][0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?(?: ?[ap]\.? ?m\.?)?$", re.I)


# A column of 500,000 dates holds few different ones.
@lru_cache(maxsize=4096)
def date_readings(text: str) -> dict[DateOrder, date]:
    """The date under each order that makes sense of `text`. A date that shows its own order fits them all."""
    text = _MIDNIGHT.sub("", " ".join(text.replace("–", "-").split()))
    if match := _COMPACT.fullmatch(text):
        return _in_any_order(_build(*match.groups()))
    if match := _NUMERIC.fullmatch(text):
        first, _, second, third = match.groups()
        if len(first) == 4:
            return _in_any_order(_build(first, second, third))
        candidates = (_build(third, second, first), _build(third, first, second), _build(first, second, third))
        return {order: day for order, day in zip(ORDERS, candidates, strict=True) if day}
    return _in_any_order(_with_month_name(text))


def serial_readings(text: str) -> list[date]:
    """The days that a bare serial number can stand for: spreadsheets count from 1900 or from 1904."""
    if len(text) != 5 or not text.isdecimal():
        return []
    return [epoch + timedelta(days=int(text)) for epoch in (EPOCH_1900, EPOCH_1904)]


def without_time(text: str) -> str:
    return _TIME_OF_DAY.sub("", text) if len(text) <= LONGEST_DATE else text


def _in_any_order(day: date | None) -> dict[DateOrder, date]:
    return dict.fromkeys(ORDERS, day) if day else {}


def _build(year: str, month: str | int, day: str) -> date | None:
    if len(day) > 2 or not (len(year) == 2 or (len(year) == 4 and year[0] != "0")):
        return None
    full_year = int(year)
    if len(year) == 2:
        full_year += 1900 if full_year >= _FIRST_YEAR_OF_LAST_CENTURY else 2000
    try:
        return date(full_year, int(month), int(day))
    except ValueError:
        return None


def _with_month_name(text: str) -> date | None:
    numbers = re.findall(r"[0-9]+", text)
    words = [word for word in map(fold, re.findall(r"[^\W0-9]+", text)) if word not in _FILLERS]
    # Only the first of two words can be a weekday: "mar" is both Tuesday and March in Spanish.
    if len(words) == 2 and words[0] in _weekdays():
        del words[0]
    if len(numbers) != 2 or len(words) != 1 or words[0] not in _months() or ":" in text:
        return None
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return _build(year, _months()[words[0]], day)


@cache
def _months() -> dict[str, int]:
    months = {"setiembre": 9}
    for language in _LANGUAGES:
        for number, name in get_month_names("wide", locale=language).items():
            months.update(dict.fromkeys((fold(name), fold(name)[:3], fold(name)[:4]), number))
    del months["jui"]  # juin or juillet
    return months


@cache
def _weekdays() -> frozenset[str]:
    names = [name for language in _LANGUAGES for name in get_day_names("wide", locale=language).values()]
    words = [fold(name.removesuffix("-feira")) for name in names]
    return frozenset(words + [word[:3] for word in words])
