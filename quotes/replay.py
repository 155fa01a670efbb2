"""Reads a filed quote again: its explanation in the reader's language, its answers and its policy rules."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from common.language import language, pick
from tariffs.catalogue import Outcome, rate_on, tariff_of
from tariffs.engine.compiler import CompiledCategory
from tariffs.engine.covers import BoughtCover
from tariffs.engine.messages import Refused
from tariffs.engine.questions import Answers, holds, read_answers
from tariffs.engine.spec import Particular, PolicyRule
from tariffs.engine.term import DaysOfCover, last_day_of_year_from
from tariffs.wording.answer_types import Answer, WordedAnswer, premium_lines
from tariffs.wording.answers import answer, terms_of
from tariffs.wording.words import answer_words, say

from .models import Quote

_FIGURES = ("status", "reason", "minimum", "maximum", "levies", "terms")


def replay(quote: Quote) -> Outcome:
    request = quote.request
    if not request.get("until") and quote.until != last_day_of_year_from(quote.starts):
        # A stored year from 29 February may end on the 27th, and keeps its days.
        request = {**request, "until": quote.until.isoformat()}
    return rate_on(quote.version, request, quote.premium)


def same_figures(one: Answer, other: Answer) -> bool:
    return all(one.get(key) == other.get(key) for key in _FIGURES)


def _steps(explained: Answer) -> list[tuple[str, str]]:
    return [(line["code"], line["amount"]) for line in premium_lines(explained)]


def explanation(quote: Quote) -> Answer:
    """What was frozen, in the reader's words and numbers so long as the figures are the same.

    A reader of the jurisdiction's language is also sure to see the very steps that were frozen.
    """
    again = answer(replay(quote))
    needs_same_steps = language() == quote.jurisdiction.language
    is_same = same_figures(again, quote.answer) and not (needs_same_steps and _steps(again) != _steps(quote.answer))
    shown = again if is_same else quote.answer
    return _with_cover(quote, shown) if quote.is_unpriced else shown


def _with_cover(quote: Quote, referral: Answer) -> Answer:
    """A risk with no price has its answers, and the limits that the tariff gives for them."""
    questions = quote.compiled_category.questions
    given = answers_of(quote)
    answers: list[WordedAnswer] = [
        {"code": code, "label": say(questions[code].label), "value": answer_words(questions[code].factor, value)}
        for code, value in given.items()
        if value is not False and questions[code].factor.kind != "records" and questions[code].applies(given)
    ]
    cover = terms_of(quote.compiled_category, given, _term(quote))
    shown = referral.copy()
    shown["answers"] = answers
    shown["terms"] = cover["terms"]
    shown["term_lines"] = cover["term_lines"]
    return shown


def _term(quote: Quote) -> DaysOfCover:
    return DaysOfCover.between(quote.starts, quote.until)


def answers_of(quote: Quote) -> Answers:
    return read_answers(quote.compiled_category.questions, quote.request.get("risk") or {})


def cited(rule: PolicyRule) -> str:
    return f"{pick(rule.label, rule.code)} ({rule.source})"


class Rules:
    """The policy rules, covers and particulars that hold for one quote's risk: by default, on its own version."""

    def __init__(self, quote: Quote, category: CompiledCategory | None = None) -> None:
        self._quote = quote
        self._category = category or quote.compiled_category
        risk = quote.request.get("risk") or {}
        # An act asks for a quote's rules a dozen times, so the quote keeps the last reading of its answers.
        read = vars(quote).get("_rules_read")
        if read is None or read[0] is not self._category or read[1] != risk:
            answers = read_answers(self._category.questions, risk)
            read = vars(quote)["_rules_read"] = self._category, dict(risk), answers, self._category.rules_for(answers)
        self._answers: Answers = read[2]
        self._rules: Sequence[PolicyRule] = read[3]

    @cached_property
    def _terms(self) -> dict[str, Decimal]:
        """The figures that the quote printed always stand. Another version can only add to them."""
        quote = self._quote
        terms = quote.answer.get("terms", {})
        if quote.is_unpriced or self._category is not quote.compiled_category:
            terms = terms_of(self._category, self._answers, _term(quote))["terms"] | terms
        return {name: Decimal(figure) for name, figure in terms.items() if figure is not None}

    @property
    def states_covers(self) -> bool:
        return bool(self._category.covers)

    @property
    def covers(self) -> list[BoughtCover]:
        return [bought for cover in self._category.covers for bought in cover.bought(self._answers, self._terms)]

    @property
    def particulars(self) -> list[Particular]:
        """Those that the pages ask of this risk."""
        return [each for each, condition in self._category.particulars if holds(condition, self._answers)]

    def title_of(self, document: str) -> str:
        """Empty unless the decree gives that kind of document a title of its own."""
        return next((pick(rule.label) for rule in self.all("document") if rule.subject == document), "")

    def all(self, *kinds: str) -> list[PolicyRule]:
        return [rule for rule in self._rules if rule.kind in kinds]

    def one(self, kind: str) -> PolicyRule | None:
        return next(iter(self.all(kind)), None)

    def figure_of(self, rule: PolicyRule | None) -> Decimal | None:
        if rule is None:
            return None
        if not rule.figure_from:
            return rule.figure
        found = self._answers.get(rule.figure_from, self._terms.get(rule.figure_from))
        return rule.figure if found is None else Decimal(found)

    def figure(self, kind: str) -> Decimal | None:
        return self.figure_of(self.one(kind))


def corrected_rules(quote: Quote) -> Rules:
    """For claims and documents, an erratum's rules replace those of the version that it corrects. Prices never do."""
    erratum = quote.version.as_corrected
    category = tariff_of(erratum).categories.get(quote.category) if erratum.currency == quote.currency else None
    try:
        return Rules(quote, category)
    except Refused:
        # The erratum asks something that this risk was not asked.
        return Rules(quote)
