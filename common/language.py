"""Labels, numbers and dates in the reader's language."""

import re
from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import cache

from babel import dates, numbers
from django.utils import timezone
from django.utils.translation import get_language

LOCALES = {"en": "en_GB", "es": "es_ES", "pt": "pt_PT"}
_SPACED = re.compile(r"[+-]?[0-9]{1,3}(?:[\s'’][0-9]{3})+(?:[.,][0-9]+)?")
_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)")


def language() -> str:
    code = (get_language() or "en")[:2]
    return code if code in LOCALES else "en"


def pick(texts: Mapping[str, str] | None, fallback: str = "") -> str:
    """A label in the reader's language, or else in any that it has."""
    if not texts:
        return fallback
    return texts.get(language()) or next(filter(None, map(texts.get, LOCALES)), fallback)


@cache
def _marks(code: str) -> tuple[str, str]:
    return numbers.get_group_symbol(LOCALES[code]), numbers.get_decimal_symbol(LOCALES[code])


def decimal_mark() -> str:
    return _marks(language())[1]


def show_number(value: Decimal | int | str, places: int = 0) -> str:
    """Every digit that the number has, with at least `places` decimals."""
    number = Decimal(value)
    group, mark = _marks(language())
    shown = f"{number:,.{max(places, -int(number.as_tuple().exponent))}f}"
    return shown.translate({ord(","): group, ord("."): mark, ord("-"): "−"})


def editable_number(value: Decimal) -> str:
    return format(value, "f").replace(".", decimal_mark())


def show_day(day: date | str, style: str = "medium") -> str:
    return dates.format_date(date.fromisoformat(day) if isinstance(day, str) else day, style, LOCALES[language()])


def show_moment(moment: datetime) -> str:
    local = timezone.localtime(moment)
    return f"{show_day(local.date())}, {local:%H:%M %Z}"


def read_typed_number(text: str, mark: str) -> Decimal | None:
    """A number as someone types it whose decimal mark is `mark`.

    The other mark separates thousands where it can (`1.234`), and is a decimal mark where it cannot (`14.2`).
    """
    text = text.strip().replace("−", "-")
    if len(text) > 60:
        return None
    if _SPACED.fullmatch(text):
        text = re.sub(r"[\s'’]", "", text)
    else:
        for group, point in (".,", ",."):
            grouped = re.fullmatch(rf"[+-]?[1-9][0-9]{{0,2}}(\{group}[0-9]{{3}})+(\{point}[0-9]+)?", text)
            if grouped and (group != mark or text.count(group) > 1 or point in text):
                text = text.replace(group, "")
                break
    text = text.replace(",", ".")
    return Decimal(text) if _PLAIN.fullmatch(text) else None


def show_money(value: Decimal | int | str, currency: str) -> str:
    number = Decimal(value)
    return f"{show_number(number, 2 if number != number.to_integral_value() else 0)}\u00a0{currency}"
