"""Carries a policy's answers and its length into a renewal, under a version that may ask other questions."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from quotes.models import Quote
from quotes.replay import Rules
from tariffs.catalogue import tariff_of
from tariffs.engine.compiler import CompiledCategory, Tariff
from tariffs.engine.lengths import YEAR, Length
from tariffs.engine.messages import Refused
from tariffs.engine.questions import Answers, Question
from tariffs.engine.request import Request, Risk
from tariffs.engine.term import DaysOfCover
from tariffs.models import TariffVersion

Questions = Mapping[str, Question]


def a_year_older(quote: Quote, years: int = 1) -> Risk:
    """The quote's answers, with ages and the like grown."""
    growing = {rule.figure_from for rule in Rules(quote).all("yearly_increase")}

    def grown(answers: Risk) -> Risk:
        return {code: _grown(code, value) for code, value in answers.items()}

    def _grown(code: str, value: Any) -> Any:
        if isinstance(value, list):
            return [grown(item) if isinstance(item, dict) else item for item in value]
        return str(Decimal(value) + years) if code in growing and value is not None else value

    return grown(quote.request.get("risk") or {})


def is_for_one_occasion(category: CompiledCategory) -> bool:
    return category.category.period in ("shipment", "school_period")


def renewable_length(category: CompiledCategory, starts: date, until: date) -> Length | None:
    """Whole years renew, and so does a number of months that the category names. Other cover is temporary."""
    length = DaysOfCover.between(starts, until).length
    if length is None or is_for_one_occasion(category):
        return None
    return length if length.months % YEAR.months == 0 or length in category.lengths.fixed else None


def questions_of(tariff: Tariff, request: Request) -> dict[str, Question]:
    """Those of its category and of its other uses, as far as the tariff has them."""
    also = request.get("also")
    codes = [request.get("category"), *(also if isinstance(also, list) else ())]
    uses = [tariff.categories[code] for code in codes if isinstance(code, str) and code in tariff.categories]
    return {code: question for category in reversed(uses) for code, question in category.questions.items()}


def _means_the_same(old: Question | None, new: Question | None) -> bool:
    """Horsepower is no answer to a question in kilowatts, though both are called power."""
    return bool(old and new and old.factor.unit == new.factor.unit and bool(old.fields) == bool(new.fields))


def still_asked(risk: Risk, old: Questions, new: Questions) -> Risk:
    """An answer that the new question no longer takes is kept, so that it is refused rather than left to a default."""
    kept = {code: value for code, value in risk.items() if _means_the_same(old.get(code), new.get(code))}
    for code, entries in kept.items():
        if new[code].fields and entries:
            kept[code] = [still_asked(entry, old[code].fields, new[code].fields) for entry in entries]
    return kept


def carried_risk(quote: Quote, version: TariffVersion, years: int, restated: Request) -> Request:
    """A request's `category`, `also` and `risk`, some years on. `restated` holds what the renewal itself gave."""
    uses: Request = {
        "category": restated.get("category", quote.request["category"]),
        "also": restated.get("also", quote.request.get("also")),
    }
    old = questions_of(tariff_of(quote.version), quote.request)
    new = questions_of(tariff_of(version), uses)
    return {**uses, "risk": still_asked(a_year_older(quote, years), old, new) | restated.get("risk", {})}


def newly_asked(old: Questions, new: Questions) -> list[Question]:
    """With or without a default."""
    found = [question for code, question in new.items() if not _means_the_same(old.get(code), question)]
    groups = (code for code, question in new.items() if _means_the_same(old.get(code), question))
    return found + [question for code in groups for question in newly_asked(old[code].fields, new[code].fields)]


class Restated(NamedTuple):
    question: Question
    old: Any
    new: Any


def in_use(question: Question, answer: object) -> Any:
    """Raises `Refused` for an answer that the question does not take."""
    return question.default if answer is None else question.read(answer)


def changed_answers(old: Questions, new: Questions, carried: Risk, given: Risk) -> Iterator[Restated]:
    """A new question's answer is no change, and nor is one in place of an answer that is no longer taken."""
    for code, question in new.items():
        with suppress(Refused):
            was = in_use(question, carried.get(code))
            now = in_use(question, given.get(code))
            if was != now and _means_the_same(old.get(code), question):
                yield Restated(question, was, now)


def unanswered(questions: Questions, risk: Risk, path: str = "") -> Iterator[tuple[str, Question]]:
    """Each question that lacks an answer that it takes, with its field. Rating would name only the first."""
    answers = Answers(questions)
    for code, question in questions.items():
        value = risk.get(code)
        applies = question.applies(answers)
        if question.fields and isinstance(value, list) and all(isinstance(entry, dict) for entry in value):
            for number, entry in enumerate(value, 1):
                yield from unanswered(question.fields, entry, f"{code}.{number}.")
        try:
            read = None if value is None else question.read(value)
        except Refused:
            if not question.fields:
                yield path + code, question
            continue
        if (read := question.default if read is None or not applies else read) is not None:
            answers[code] = read
        elif applies and not question.factor.optional:
            yield path + code, question
