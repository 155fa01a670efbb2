"""Reads a filed quote again: its explanation in the reader's language, its answers and its policy rules."""

from decimal import Decimal
from typing import Any

from common.language import language, pick
from tariffs.answers import Answer, answer
from tariffs.catalogue import Outcome, rate_on
from tariffs.engine.questions import Answers, read_answers
from tariffs.engine.spec import PolicyRule
from tariffs.engine.term import last_day_of_year_from
from tariffs.wording import answer_words, say

from .models import Quote, Verdict

_FIGURES = ("status", "reason", "minimum", "maximum", "levies", "terms")


def replay(quote: Quote) -> Outcome:
    request = quote.request
    if not request.get("until") and quote.until != last_day_of_year_from(quote.starts):
        # A stored year from 29 February may end on the 27th, and keeps its days.
        request = {**request, "until": quote.until.isoformat()}
    return rate_on(quote.version, request, quote.premium)


def same_figures(one: Answer, other: Answer) -> bool:
    return all(one.get(key) == other.get(key) for key in _FIGURES)


def explanation(quote: Quote) -> Answer:
    """What was frozen, worded again for a reader of another language so long as the figures are the same."""
    shown = quote.answer
    if language() != quote.jurisdiction.language:
        again = answer(replay(quote))
        shown = again if same_figures(again, quote.answer) else shown
    return _with_cover(quote, shown) if quote.verdict == Verdict.REFERRAL else shown


def _with_cover(quote: Quote, referral: Answer) -> Answer:
    """A referral has no price. It has its answers, and its limits too if only the history referred it."""
    clean = answer(rate_on(quote.version, {**quote.request, "history": None}))
    questions, given = quote.compiled_category.questions, answers_of(quote)
    answers = [
        {"code": code, "label": say(questions[code].label), "value": answer_words(questions[code].factor, value)}
        for code, value in given.items()
        if value is not False and questions[code].factor.kind != "records" and questions[code].applies(given)
    ]
    return {**referral, "answers": answers, "terms": clean.get("terms", {}), "term_lines": clean.get("term_lines", [])}


def answers_of(quote: Quote) -> Answers:
    return read_answers(quote.compiled_category.questions, quote.request.get("risk") or {})


def cited(rule: PolicyRule) -> str:
    return f"{pick(rule.label, rule.code)} ({rule.source})"


class Rules:
    """The policy rules that hold for one quote's risk, on the quote's own version."""

    def __init__(self, quote: Quote) -> None:
        self._quote, self._answers = quote, answers_of(quote)
        self._rules = quote.compiled_category.rules_for(self._answers)

    def all(self, *kinds: str) -> list[PolicyRule]:
        return [rule for rule in self._rules if rule.kind in kinds]

    def one(self, kind: str) -> PolicyRule | None:
        return next(iter(self.all(kind)), None)

    def figure_of(self, rule: PolicyRule | None) -> Decimal | None:
        if rule is None:
            return None
        if not rule.figure_from:
            return rule.figure
        terms: dict[str, Any] = self._quote.answer.get("terms") or explanation(self._quote).get("terms", {})
        found = self._answers.get(rule.figure_from, terms.get(rule.figure_from))
        return rule.figure if found is None else Decimal(found)

    def figure(self, kind: str) -> Decimal | None:
        return self.figure_of(self.one(kind))
