"""Rates many requests that have their answers, or their days, in common."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal, getcontext, localcontext, setcontext
from typing import Any

from .arithmetic import RATING
from .compiler import CompiledCategory, Tariff
from .messages import Refusal, Refused
from .rating import Rating, _rate_category, rate
from .request import Risk
from .term import DaysOfCover

_MOST_REMEMBERED = 10_000
_PLAIN_KEYS = frozenset({"tariff", "category", "date", "until", "risk"})


class LikeRisks:
    """It gives what `rate` gives, and runs every step. Only the validation of what it has met before is left out.

    Equal answers count as the same, so a caller has to give each question's answers in one type.
    """

    def __init__(self, tariff: Tariff) -> None:
        self._tariff = tariff
        self._answers: dict[tuple[object, ...], tuple[CompiledCategory, Risk]] = {}
        self._terms: dict[tuple[object, ...], DaysOfCover] = {}

    def rate(self, request: Mapping[str, Any], today: date, charged: Decimal | None) -> Rating | Refusal:
        try:
            given = request["risk"]
            risk = (request["category"], *given, *given.values())
            days = (request["category"], request.get("date") or today, request.get("until"))
            known = self._answers.get(risk)
            term = self._terms.get(days)
        except (KeyError, TypeError):  # it has no category or no risk, or a list among its answers
            return rate(self._tariff, request, today, charged)
        if not _PLAIN_KEYS.issuperset(request):
            return rate(self._tariff, request, today, charged)
        if known is None or term is None:
            result = rate(self._tariff, request, today, charged)
            if isinstance(result, Rating):
                self._remember(result, given, risk, days)
            return result
        category, answers = known
        callers = getcontext()
        setcontext(RATING)
        try:
            return _rate_category(self._tariff, category, answers.copy(), term, (), charged)
        except Refused as refused:
            return refused.refusal
        finally:
            setcontext(callers)

    def _remember(self, rating: Rating, given: Risk, risk: tuple[object, ...], days: tuple[object, ...]) -> None:
        if len(self._terms) < _MOST_REMEMBERED:
            self._terms[days] = rating.term
        if risk not in self._answers and len(self._answers) < _MOST_REMEMBERED:
            with localcontext(RATING):
                self._answers[risk] = (rating.category, rating.category.read(given))
