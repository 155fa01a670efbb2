"""A category's questions: which of them apply, and whether their answers are valid."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, DecimalException
from typing import Any

from .arithmetic import DECIMAL_PLACES, INTEGER_DIGITS, to_number
from .choices import listing_choices, with_choices
from .messages import Message, Refused, echo, gettext_noop, invalid, with_suggestion
from .spec import Factor, Texts

MOST_RECORDS = 20
LONGEST_IDENTITY = 40


class Answers(dict[str, Any]):
    """The answers in use. A formula that reads one that was left out refuses the quote."""

    def __init__(self, questions: Mapping[str, "Question"], path: str = "") -> None:
        self.questions = questions
        self.path = path

    def holding(self, values: Mapping[str, object]) -> "Answers":
        """Filled with these values, in the order of the questions."""
        self.update({code: values[code] for code in self.questions if code in values})
        return self

    def __missing__(self, code: str) -> Any:
        raise self.questions[code].unanswered(self.path)


Condition = Callable[[Answers], bool]


def holds(condition: Condition | None, answers: Answers) -> bool:
    """False too while an answer that decides it is still missing."""
    try:
        return condition is None or condition(answers)
    except (Refused, DecimalException):
        return False


@dataclass
class Question:
    factor: Factor
    condition: Condition | None = None
    fields: dict[str, "Question"] = field(default_factory=dict)
    default: Any = None

    def __post_init__(self) -> None:
        self.options = [choice.code for choice in self.factor.choices]
        self.label: Texts | str = self.factor.label or self.factor.code

    def applies(self, answers: Answers) -> bool:
        return holds(self.condition, answers)

    def read_default(self) -> Any:
        text = self.factor.default.strip()
        if self.factor.kind == "yes_no":
            return self.read({"": False, "no": False, "yes": True}.get(text, text))
        if not text:
            return None
        return self.read([item.strip() for item in text.split(",")] if self.factor.kind == "list" else sys.intern(text))

    def unanswered(self, path: str = "") -> Refused:
        return self._refuse(path, gettext_noop("“%(question)s” needs an answer."))

    def read(self, value: object, path: str = "") -> Any:
        match self.factor.kind:
            case "choice":
                return self._read_choice(value, path)
            case "yes_no":
                if not isinstance(value, bool):
                    template = gettext_noop("“%(question)s” takes true or false, not “%(value)s”.")
                    raise self._refuse(path, template, value=echo(value))
                return value
            case "list":
                if not isinstance(value, list | tuple) or not value:
                    template = gettext_noop("“%(question)s” takes a list of one or more choices.")
                    message = listing_choices(Message(template, question=self.label), self.options)
                    raise Refused("invalid", path + self.factor.code, message)
                chosen = {self._read_choice(item, path) for item in value}
                return [option for option in self.options if option in chosen]
            case "records":
                return self._read_records(value)
            case "identity":
                return self._read_identity(value, path)
            case _:
                return self._read_number(value, path)

    def _refuse(self, path: str, template: str, **values: object) -> Refused:
        return invalid(path + self.factor.code, template, question=self.label, **values)

    def _read_choice(self, value: object, path: str) -> str:
        if isinstance(value, str) and value in self.options:
            return value
        template = gettext_noop("“%(value)s” is not one of the choices for “%(question)s”.")
        message = with_choices(Message(template, value=echo(value), question=self.label), value, self.options)
        raise Refused("invalid", path + self.factor.code, message)

    def _read_identity(self, value: object, path: str) -> str:
        text = value.strip() if isinstance(value, str) else ""
        if not (text.isprintable() and any(map(str.isalnum, text)) and len(text) <= LONGEST_IDENTITY):
            template = gettext_noop("“%(question)s” takes a text of up to %(limit)s letters and digits.")
            raise self._refuse(path, template, limit=LONGEST_IDENTITY)
        return text

    def _read_number(self, value: object, path: str) -> Decimal:
        number = to_number(value)
        factor = self.factor
        if number is None:
            template = gettext_noop(
                "“%(question)s” takes a number of up to %(digits)s digits and %(places)s decimals, not “%(value)s”."
            )
            raise self._refuse(path, template, value=echo(value), digits=INTEGER_DIGITS, places=DECIMAL_PLACES)
        if factor.kind == "whole" and number != number.to_integral_value():
            raise self._refuse(path, gettext_noop("“%(question)s” takes a whole number."))
        if factor.minimum is None:
            if number <= 0:
                raise self._refuse(path, gettext_noop("“%(question)s” has to be above zero."))
        elif number < factor.minimum:
            raise self._refuse(path, gettext_noop("“%(question)s” has to be at least %(limit)s."), limit=factor.minimum)
        if factor.maximum is not None and number > factor.maximum:
            raise self._refuse(path, gettext_noop("“%(question)s” can be at most %(limit)s."), limit=factor.maximum)
        return number

    @property
    def most_records(self) -> int:
        return min(int(self.factor.maximum or MOST_RECORDS), MOST_RECORDS)

    def _read_records(self, value: object) -> list[Answers]:
        if not (
            isinstance(value, list) and 0 < len(value) <= self.most_records and all(isinstance(v, dict) for v in value)
        ):
            template = gettext_noop("“%(question)s” takes a list of 1 to %(limit)s entries.")
            raise self._refuse("", template, limit=self.most_records)
        records = []
        for number, record in enumerate(value, 1):
            path = f"{self.factor.code}.{number}."
            refuse_unknown_factors(record, [self.fields], path)
            records.append(read_answers(self.fields, record, path))
        return records


def refuse_unknown_factors(risk: Mapping[str, object], known: Sequence[Mapping[str, Question]], path: str = "") -> None:
    for code in risk:
        if not any(code in questions for questions in known):
            message = Message(gettext_noop("“%(name)s” is not a question of this category."), name=echo(code))
            codes = [code for questions in known for code in questions]
            raise Refused("invalid", path + echo(code), with_suggestion(message, code, codes))


def read_answers(questions: Mapping[str, Question], risk: Mapping[str, object], path: str = "") -> Answers:
    """Check every answer given, and keep those that this risk needs. The others count as their defaults."""
    answers = Answers(questions, path)
    for code, question in questions.items():
        value = risk.get(code)
        if value is not None:
            value = question.read(value, path)
        applies = question.applies(answers)
        if value is None or not applies:
            value = question.default
        if value is not None:
            answers[code] = value
        elif applies and not question.factor.optional:
            raise question.unanswered(path)
    return answers
