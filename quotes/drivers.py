"""The drivers that a risk names, under a tariff where each has a claims history of their own."""

from collections.abc import Iterator

from tariffs.engine.compiler import CompiledCategory
from tariffs.engine.messages import Refused
from tariffs.engine.questions import read_answers
from tariffs.engine.request import Risk


def named_drivers(category: CompiledCategory, risk: Risk | None) -> list[str]:
    """Their identity numbers, as typed."""
    if not category.has_rule("driver_history"):
        return []
    try:
        return list(dict.fromkeys(_numbers(category, read_answers(category.questions, risk or {}))))
    except Refused:
        return []


def _numbers(category: CompiledCategory, answers: Risk) -> Iterator[str]:
    for code, group in category.questions.items():
        for name, question in group.fields.items():
            if question.factor.kind == "identity":
                yield from (entry[name] for entry in answers.get(code, ()))
