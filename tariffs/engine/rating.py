"""Rates one request on one compiled tariff."""

import decimal
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from . import explanation
from .arithmetic import EXACT, LARGEST_AMOUNT, ZERO, tidy
from .compiler import CompiledCategory, Tariff
from .history import Period, read_history
from .messages import Message, Refusal, Refused, echo, gettext_noop, invalid, with_suggestion
from .program import BASES
from .questions import Answers, read_answers, refuse_unknown_factors
from .spec import Reading, Step
from .term import Term, read_date, read_term
from .trail import Trail

REQUEST_KEYS = frozenset({"tariff", "category", "date", "until", "also", "risk", "history"})


@dataclass
class Rating:
    """The lawful premium. Its explanation is put together only when it is asked for."""

    tariff: Tariff
    category: CompiledCategory
    term: Term
    answers: Answers
    minimum: Decimal
    maximum: Decimal | None
    low: Trail
    high: Trail | None
    # With several uses: the minimum of each category, this one included.
    compared: tuple[tuple[CompiledCategory, Decimal], ...] = ()

    @cached_property
    def _all_lines(self) -> list[explanation.Line]:
        return explanation.all_lines(self.category.program, self.low, self.high)

    @property
    def lines(self) -> list[explanation.Line]:
        return explanation.premium_lines(self._all_lines)

    @property
    def levy_lines(self) -> list[explanation.Line]:
        return explanation.levy_lines(self._all_lines)

    @property
    def levies(self) -> Decimal:
        total, rules = ZERO, self.category.program.rules
        for trail in filter(None, (self.low, self.high)):
            for taken in trail.taken:
                rule = rules[taken.step]
                if rule.kind in ("levy", "fee") and isinstance(rule, Step) and rule.on_maximum == (trail is self.high):
                    total = EXACT.add(total, explanation.settled(taken.result or ZERO))
        return total

    @property
    def terms(self) -> dict[str, explanation.Line]:
        return explanation.term_lines(self._all_lines)

    @property
    def warnings(self) -> list[explanation.MarkedCell | Reading]:
        trails = [self.low, self.high] if self.high else [self.low]
        return explanation.warnings(self.category.program, trails, self.tariff.readings)


def rate(tariff: Tariff, request: Mapping[str, Any], today: date, charged: Decimal | None = None) -> Rating | Refusal:
    """Rate a request. `charged` is the premium agreed, where levies on it should not assume the minimum."""
    try:
        with decimal.localcontext(EXACT):
            return _rate(tariff, request, today, charged)
    except Refused as refused:
        return refused.refusal


def first_day(request: Mapping[str, Any], today: date) -> date:
    return today if request.get("date") is None else read_date(request["date"], "date")


def _rate(tariff: Tariff, request: Mapping[str, Any], today: date, charged: Decimal | None) -> Rating | Refusal:
    for key in request:
        if key not in REQUEST_KEYS:
            message = Message(gettext_noop("A request has no key “%(name)s”."), name=echo(key))
            raise Refused("invalid", echo(key), with_suggestion(message, key, REQUEST_KEYS))
    categories = _read_categories(tariff, request)
    term = read_term(first_day(request, today), request.get("until"))
    risk = {} if request.get("risk") is None else request["risk"]
    if not isinstance(risk, dict):
        raise invalid("risk", gettext_noop("The risk is an object that holds the category's factors."))
    refuse_unknown_factors(risk, [category.questions for category in categories])
    answers = [read_answers(category.questions, risk) for category in categories]
    history = read_history(request.get("history"))
    ratings, refusal = [], None
    for category, its_answers in zip(categories, answers, strict=True):
        outcome = _rate_category(tariff, category, its_answers, term, history, charged)
        if isinstance(outcome, Rating):
            ratings.append(outcome)
        elif outcome.outranks(refusal):
            refusal = outcome
    if refusal:
        return refusal
    dearest = max(ratings, key=lambda rating: rating.minimum)
    if len(ratings) > 1:
        dearest.compared = tuple((rating.category, rating.minimum) for rating in ratings)
    return dearest


def _read_category(tariff: Tariff, code: object, field: str) -> CompiledCategory:
    if isinstance(code, str) and code in tariff.categories:
        return tariff.categories[code]
    if isinstance(code, str):
        template = gettext_noop("The tariff has no category “%(name)s”. Its categories are %(codes)s.")
    else:
        template = gettext_noop("Give the category's code as text: one of %(codes)s.")
    raise invalid(field, template, name=echo(code), codes=list(tariff.categories))


def _read_categories(tariff: Tariff, request: Mapping[str, Any]) -> list[CompiledCategory]:
    main, also = _read_category(tariff, request.get("category"), "category"), request.get("also")
    if also is None or also == []:
        return [main]
    if not tariff.spec.several_uses_source:
        raise invalid("also", gettext_noop("This tariff has no rule for several uses. Quote one category."))
    if not isinstance(also, list):
        raise invalid("also", gettext_noop("Further uses are a list of categories."))
    chosen = [main, *(_read_category(tariff, code, "also") for code in also)]
    return list({category.category.code: category for category in chosen}.values())


def _rate_category(
    tariff: Tariff,
    category: CompiledCategory,
    answers: Answers,
    term: Term,
    history: tuple[Period, ...],
    charged: Decimal | None,
) -> Rating | Refusal:
    program, spec = category.program, tariff.spec
    low, high = Trail(), Trail() if program.two_sided else None
    program.run(answers, term, history, "minimum", charged, low)
    if high:
        program.run(answers, term, history, "maximum", None, high)
        if high.refusal:
            low.refuse(high.refusal)
    if low.refusal:
        return low.refusal
    minimum, maximum = low.premium, (high or low).premium
    if _too_large(low) or (high and _too_large(high)):
        return Refusal("invalid", "risk", Message(gettext_noop("These figures give an amount too large to be real.")))
    if not 0 <= minimum <= maximum or not any(program.rules[taken.step].kind in BASES for taken in low.taken):
        return Refusal(
            "no_rate", "category", Message(gettext_noop("The tariff's rules give no premium for this risk."))
        )
    if not spec.rounding_unit:
        minimum, maximum = tidy(minimum), tidy(maximum)
    if spec.regime == "floor":
        return Rating(tariff, category, term, answers, minimum, None, low, high)
    return Rating(tariff, category, term, answers, minimum, maximum, low, high)


def _too_large(trail: Trail) -> bool:
    return any(type(n) is Decimal and abs(n) >= LARGEST_AMOUNT for taken in trail.taken for n in taken[2:])
