"""Template filters for the parts of an answer."""

from decimal import Decimal
from itertools import accumulate, pairwise
from typing import Literal

from django import template
from django.utils.translation import gettext as _

from common.language import show_money, show_number
from tariffs.engine.arithmetic import EXACT, HUNDREDTH, ONE, ZERO, plain, round_to, to_number
from tariffs.models import Cause
from tariffs.models.questions import PremiumBasis
from tariffs.wording.answer_types import PricedAnswer, WordedTerm
from tariffs.wording.words import percentage

register = template.Library()
MOST_DECIMALS = 4
# Each column of an answer's lines, and the total that it adds up to.
_COLUMNS: list[tuple[Literal["amount", "maximum_amount"], Literal["minimum", "maximum"]]] = [
    ("amount", "minimum"),
    ("maximum_amount", "maximum"),
]


@register.filter
def period_words(code: str) -> object:
    return PremiumBasis(code).label


@register.filter
def cause_words(code: str) -> object:
    return Cause(code).label


@register.filter
def term_words(term: WordedTerm, currency: str) -> str:
    if term["value"] is None:
        return _("Not stated in the decree")
    if term["unit"] == "money":
        return usable_money(term["value"], currency)
    return percentage(term["value"]) if term["unit"] == "percent" else show_number(term["value"])


@register.filter
def size(amount: Decimal) -> Decimal:
    return amount.copy_abs()


@register.filter
def places(answer: PricedAnswer) -> int:
    """How many decimals to show at least, so that a column of amounts lines up."""
    return 2 if any("." in line["amount"] for line in answer["lines"]) or "." in answer["minimum"] else 0


def _decimals(amount: Decimal | str) -> int:
    return -int(Decimal(amount).as_tuple().exponent)


@register.filter
def usable_money(amount: Decimal | str, currency: str) -> str:
    if _decimals(amount) <= MOST_DECIMALS:
        return show_money(amount, currency)
    return "≈" + show_money(round_to(Decimal(amount), HUNDREDTH, "half_up"), currency)


@register.filter
def usable(answer: PricedAnswer) -> PricedAnswer:
    """The answer with no long tails. Each line is the step between two rounded running totals, so they still add up."""
    columns = _COLUMNS if is_band(answer) else _COLUMNS[:1]
    if all(_decimals(line[column]) <= MOST_DECIMALS for line in answer["lines"] for column, _total in columns):
        return answer
    decimals = (_decimals(str(answer[total])) for _column, total in columns)
    unit = ONE.scaleb(-max([2, *(each for each in decimals if each <= MOST_DECIMALS)]))
    shown: PricedAnswer = {**answer, "lines": [line.copy() for line in answer["lines"]], "is_rounded": True}
    for column, total in columns:
        running = accumulate((Decimal(line[column]) for line in answer["lines"]), EXACT.add, initial=ZERO)
        rounded = [round_to(amount, unit, "half_up") for amount in running]
        for line, (before, after) in zip(shown["lines"], pairwise(rounded), strict=True):
            line[column] = plain(after - before)
        shown[total] = plain(rounded[-1])
    return shown


@register.filter
def is_band(answer: PricedAnswer) -> bool:
    return answer["maximum"] not in (None, answer["minimum"])


@register.filter
def standing_words(standing: str) -> str:
    """A class's name, or a coefficient in the reader's figures."""
    return show_number(standing) if "." in standing and to_number(standing) is not None else standing
