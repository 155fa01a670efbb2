"""Template filters for the parts of an answer."""

from decimal import Decimal
from typing import Any

from django import template
from django.utils.translation import gettext as _

from common.language import show_money, show_number
from tariffs.models import Cause
from tariffs.models.questions import Period
from tariffs.wording import percentage

register = template.Library()


@register.filter
def period_words(code: str) -> object:
    return Period(code).label


@register.filter
def cause_words(code: str) -> object:
    return Cause(code).label


@register.filter
def term_words(term: dict[str, Any], currency: str) -> str:
    if term["value"] is None:
        return _("Not stated in the decree")
    if term["unit"] == "money":
        return show_money(term["value"], currency)
    return percentage(term["value"]) if term["unit"] == "percent" else show_number(term["value"])


@register.filter
def size(amount: Decimal) -> Decimal:
    return amount.copy_abs()


@register.filter
def places(answer: dict[str, Any]) -> int:
    """How many decimals to show at least, so that a column of amounts lines up."""
    return 2 if any("." in line["amount"] for line in answer["lines"]) or "." in answer["minimum"] else 0


@register.filter
def is_band(answer: dict[str, Any]) -> bool:
    return answer["maximum"] not in (None, answer["minimum"])
