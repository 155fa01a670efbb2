"""Labels, numbers and dates in the reader's language."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import Protocol

from babel import dates
from django.utils import timezone
from django.utils.translation import get_language

from spreadsheets import ValueProblem
from spreadsheets.notation import AmbiguousNumber, NumberStyle, read_number, style_of, unmistakable

from .locales import LOCALES, base_language, locale_of
from .money import Money

# In a language tag, what follows it names a jurisdiction's own wording. See common.writing.
PRIVATE_USE = "-x-"


class Conventions(Protocol):
    """What a page or a document takes from its jurisdiction."""

    @property
    def numbers(self) -> NumberStyle | None:
        """None leaves them to the language."""

    @property
    def label_languages(self) -> tuple[str, ...]:
        """Those that a label's form offers beside the interface's."""


@dataclass(frozen=True)
class FixedConventions:
    numbers: NumberStyle | None = None
    label_languages: tuple[str, ...] = ()


_NO_JURISDICTION = FixedConventions()
_conventions: ContextVar[Conventions] = ContextVar("conventions", default=_NO_JURISDICTION)


@contextmanager
def following(conventions: Conventions) -> Iterator[None]:
    token = _conventions.set(conventions)
    try:
        yield
    finally:
        _conventions.reset(token)


def language() -> str:
    return _language_of(get_language() or "en")


@lru_cache(maxsize=500)
def _language_of(tag: str) -> str:
    code, is_own, _wording = tag.partition(PRIVATE_USE)
    if not is_own and base_language(code) in LOCALES:
        return base_language(code)
    return code if locale_of(code) else "en"


def locale() -> str:
    """Babel's name for the active language."""
    return locale_of(language()) or LOCALES["en"]


def label_languages() -> list[str]:
    return list(dict.fromkeys([*LOCALES, *_conventions.get().label_languages]))


def pick(texts: Mapping[str, str] | None, fallback: str = "") -> str:
    """A label in the reader's language; or else in a variety of it, in one of the interface's, or in any."""
    if not texts:
        return fallback
    wanted = language()
    if text := texts.get(wanted):
        return text
    held = sorted(texts)
    varieties = [code for code in held if base_language(code) == base_language(wanted)]
    return next(filter(None, map(texts.get, [*varieties, *LOCALES, *held])), fallback)


def chosen_number_style() -> NumberStyle | None:
    """None leaves numbers to the language."""
    return _conventions.get().numbers


def number_style() -> NumberStyle:
    return chosen_number_style() or style_of(locale())


def decimal_mark() -> str:
    return number_style().mark


def show_number(value: Decimal | int | str, places: int = 0) -> str:
    """Every digit that the number has, with at least `places` decimals."""
    return number_style().write(Decimal(value), places)


def editable_number(value: Decimal) -> str:
    style = number_style()
    return unmistakable(value, style.mark, style)


def show_day(day: date | str, style: str = "medium") -> str:
    return _day_in(locale(), day, style)


@lru_cache(1024)
def _day_in(locale_name: str, day: date | str, style: str) -> str:
    return dates.format_date(date.fromisoformat(day) if isinstance(day, str) else day, style, locale_name)


def show_moment(moment: datetime) -> str:
    local = timezone.localtime(moment)
    zone = local.tzname() or ""
    if not zone.isalpha():
        # Many zones have no abbreviation but an offset, such as -04, which reads like a part of the time.
        zone = f"({str(local.tzinfo).rpartition('/')[2].replace('_', ' ')})"
    return f"{show_day(local.date())}, {local:%H:%M} {zone}"


def read_typed_number(text: str, mark: str) -> Decimal | None:
    """A number whose decimal mark is stated, as in a link, so that nothing has to be asked."""
    try:
        return read_number(text, NumberStyle(".", ",") if mark == "." else NumberStyle(",", "."))
    except AmbiguousNumber as both:
        return both.fraction
    except ValueProblem:
        return None


def show_money(value: Decimal | int | str, currency: str) -> str:
    number = Decimal(value)
    return f"{show_number(number, 2 if number != number.to_integral_value() else 0)}\u00a0{currency}"


def money_words(money: Money) -> str:
    return show_money(money.amount, money.currency)
