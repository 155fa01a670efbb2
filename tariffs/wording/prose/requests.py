"""A worked example's request in words. It may hold anything, so what is not known is given as it is written."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from common.language import pick, show_day

from ...engine.arithmetic import to_number
from ..words import say
from .formulas import Vocabulary

_ANSWERS = ("risk", "answers", "state")
_FIGURES = ("premium", "amount", "days")


def request_words(request: Mapping[str, Any], vocabulary: Vocabulary) -> str:
    """One line for each thing that it states."""
    return "\n".join(_Request(vocabulary, request.get("category")).lines(request))


class _Request:
    def __init__(self, vocabulary: Vocabulary, category: object) -> None:
        self.vocabulary = vocabulary
        # Two categories can each have a question with the same code.
        factors = reversed(vocabulary.spec.factors)
        self.factors = {factor.code: factor for factor in factors if factor.applies_to_category(str(category))}
        self.keys = {
            "tariff": _("Tariff"),
            "date": _("First day"),
            "until": _("Last day"),
            "also": _("Other uses"),
            "history": _("Claims history"),
            "premium": _("Premium"),
        }

    def lines(self, values: Mapping[str, Any], are_answers: bool = False) -> Iterator[str]:
        for name, value in values.items():
            factor = self.factors.get(name) if are_answers else None
            if name in _ANSWERS and isinstance(value, dict) and not are_answers:
                yield from self.lines(value, are_answers=True)
            else:
                label = pick(factor.label, name) if factor else self.keys.get(name) or self.vocabulary.labels.get(name)
                words = self.value(name, value, are_answers)
                yield _("%(label)s: %(value)s") % {"label": label or name, "value": words}

    def value(self, name: str, value: object, is_answer: bool) -> str:
        if value is None or value == []:
            return "—"
        if isinstance(value, bool):
            return say(value)
        if isinstance(value, dict):
            return f"({'; '.join(self.lines(value, is_answer))})"
        if isinstance(value, list):
            return ", ".join(self.value(name, each, is_answer) for each in value)
        return self.answer(name, value) if is_answer else self.fact(name, value)

    def answer(self, name: str, value: object) -> str:
        factor = self.factors.get(name)
        number = to_number(value)
        if factor is None:
            return str(value) if number is None else say(number)
        if factor.kind in ("whole", "number") and number is not None:
            return f"{say(number)} {factor.unit}".strip()
        return next((pick(each.label, each.code) for each in factor.choices if each.code == value), str(value))

    def fact(self, name: str, value: object) -> str:
        text = str(value)
        if name in ("date", "until"):
            return _day_words(text)
        if name in _FIGURES and (number := to_number(value)) is not None:
            return say(number)
        return self.vocabulary.choices.get("category" if name == "also" else name, {}).get(text, text)


def _day_words(text: str) -> str:
    try:
        return show_day(date.fromisoformat(text))
    except ValueError:
        return text
