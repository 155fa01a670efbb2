"""Writes `read_answers` out for one category's questions, as a function with no loop.

It only recognises answers that are plainly right. Any other goes to its question, which reads or refuses it.
"""

import math
import sys
from collections.abc import Callable, Iterator, Mapping
from decimal import DecimalException
from typing import Any

from .arithmetic import LARGEST_WHOLE, to_number
from .messages import Refused
from .questions import Question
from .scope import Scope

Reader = Callable[[Mapping[str, Any]], dict[str, Any]]


def write_reader(questions: Mapping[str, Question], conditions: Mapping[str, str], scope: Scope) -> Reader:
    """`conditions` holds the Python expression of each question that has one."""
    defaults = {sys.intern(code): each.default for code, each in questions.items() if each.default is not None}
    lines = [f"answers = {scope.constant(defaults)}.copy()"]
    for code, question in questions.items():
        lines += _question_lines(code, question, conditions.get(code, "True"), scope)
    scope.globals |= {"to_number": to_number, "UNSETTLED": (KeyError, Refused, DecimalException)}
    source = "\n    ".join(["def read(risk):", *lines, "return answers"])
    exec(compile(source, "<questions>", "exec"), scope.globals)
    reader: Reader = scope.globals["read"]
    return reader


def _question_lines(code: str, question: Question, condition: str, scope: Scope) -> Iterator[str]:
    name = scope.constant(question)
    yield f"if {code!r} in risk and (value := risk[{code!r}]) is not None:"
    yield f"    value = {_reading(question, f'{name}.read(value)', scope)}"
    yield "    try:"
    yield f"        if {condition}: answers[{code!r}] = value"
    yield "    except UNSETTLED: pass"
    if question.default is None and not question.factor.optional:
        yield "else:"
        yield f"    try: needed = True if {condition} else False"
        yield "    except UNSETTLED: needed = False"
        yield f"    if needed: raise {name}.unanswered()"


def _reading(question: Question, otherwise: str, scope: Scope) -> str:
    factor = question.factor
    if factor.kind == "choice":
        options = scope.constant(frozenset(question.options))
        return f"value if type(value) is str and value in {options} else {otherwise}"
    if factor.kind == "yes_no":
        return f"value if value is True or value is False else {otherwise}"
    if factor.kind not in ("whole", "number"):
        return otherwise
    if factor.kind == "number":
        fits = "number > ZERO" if factor.minimum is None else f"number >= {scope.constant(factor.minimum)}"
        fits += "" if factor.maximum is None else f" and number <= {scope.constant(factor.maximum)}"
        return f"number if (number := to_number(value)) is not None and {fits} else {otherwise}"
    least = 1 if factor.minimum is None else math.ceil(factor.minimum)
    most = LARGEST_WHOLE if factor.maximum is None else math.floor(factor.maximum)
    return f"Decimal(value) if type(value) is int and {least} <= value <= {most} else {otherwise}"
