"""Notices an answer that is lawful but lies beyond its question's plausible range, as one in the wrong unit does."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from common.language import pick

from ..engine import Rating
from ..engine.questions import Question
from ..engine.spec import Factor
from .answer_types import WordedWarning
from .words import answer_words


def has_range(factor: Factor) -> bool:
    is_number = factor.kind in ("whole", "number")
    return is_number and (factor.plausible_from is not None or factor.plausible_to is not None)


def limit_passed(factor: Factor, number: Decimal) -> Decimal | None:
    """The end of the range that the number lies beyond. Zero says that there is none of a thing, in any unit."""
    if factor.plausible_to is not None and number > factor.plausible_to:
        return factor.plausible_to
    if factor.plausible_from is not None and number and number < factor.plausible_from:
        return factor.plausible_from
    return None


def implausible_answers(rating: Rating, reference: str = "") -> list[WordedWarning]:
    """A warning for each such answer that the premium rests on. `reference` is the decree's."""
    return list(_warnings(rating.category.questions, rating.answers, "", reference))


def _warnings(
    questions: Mapping[str, Question], answers: Mapping[str, Any], path: str, reference: str
) -> Iterator[WordedWarning]:
    for code, value in answers.items():
        question = questions[code]
        factor = question.factor
        if factor.kind == "records":
            for number, record in enumerate(value, 1):
                yield from _warnings(question.fields, record, f"{code}.{number}.", reference)
        elif has_range(factor) and (limit := limit_passed(factor, value)) is not None:
            message = _message(factor, value, limit)
            yield {
                "kind": "implausible",
                "field": path + code,
                "message": message,
                "source": factor.source or reference,
            }


def _message(factor: Factor, value: Decimal, limit: Decimal) -> str:
    if value > limit:
        message = _("“%(question)s” is %(value)s, and is seldom above %(limit)s. Check the figure and its unit.")
    else:
        message = _("“%(question)s” is %(value)s, and is seldom below %(limit)s. Check the figure and its unit.")
    label = pick(factor.label, factor.code)
    return message % {"question": label, "value": answer_words(factor, value), "limit": answer_words(factor, limit)}
