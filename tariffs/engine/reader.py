"""Writes `read_answers` out for one category's questions, as a function with no loop.

It only recognises a risk that is plainly right. Any other goes to `read_answers`, which reads or refuses it.
"""

import math
import sys
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal, DecimalException

from .arithmetic import to_number
from .messages import Refused
from .questions import Question, read_answers
from .request import Risk
from .scope import Scope

Reader = Callable[[Mapping[str, object]], Risk]
_MOST_LISTED = 1000
_RUNTIME = {
    "to_number": to_number,
    # Quicker than making one, and each keeps its hash for the tables.
    "WHOLE": [Decimal(number) for number in range(_MOST_LISTED + 1)],
    "KeyError": KeyError,
    "NOT_PLAIN": (KeyError, TypeError, Refused, DecimalException),
}
_GIVE_UP = "raise KeyError"
_SOURCE = """def read(risk):
    try:
        {lines}
        return answers
    except NOT_PLAIN:
        pass
    return in_full(risk)"""


def write_reader(questions: Mapping[str, Question], conditions: Mapping[str, str], scope: Scope) -> Reader:
    """`conditions` holds the Python expression of each question that has one."""
    defaults = {sys.intern(code): each.default for code, each in questions.items() if each.default is not None}
    lines = [f"answers = {scope.constant(defaults)}.copy()"]
    known = dict[str, str]()
    for code, question in questions.items():
        condition = conditions.get(code, "True")
        required = question.default is None and not question.factor.optional
        # A condition rests on earlier answers alone, so one that is always worked out serves later questions too.
        if required and code in conditions and condition not in known:
            known[condition] = f"applies_{len(known)}"
            lines.append(f"{known[condition]} = {condition}")
        lines += _question_lines(code, question, known.get(condition, condition), required, scope)
    scope.globals |= _RUNTIME | {"in_full": lambda risk: dict(read_answers(questions, risk))}
    source = _SOURCE.format(lines="\n        ".join(lines))
    exec(compile(source, "<questions>", "exec"), scope.globals)
    reader: Reader = scope.globals["read"]
    return reader


def _question_lines(code: str, question: Question, condition: str, required: bool, scope: Scope) -> Iterator[str]:
    yield f"if {code!r} in risk:"
    yield f"    value = risk[{code!r}]"
    yield f"    {_reading(question, scope)}"
    yield f"    if {condition}: answers[{code!r}] = value"
    if required:
        yield f"elif {condition}: {_GIVE_UP}"


def _reading(question: Question, scope: Scope) -> str:
    """A statement that checks `value`, and leaves it as it is read."""
    factor = question.factor
    asked = f"{scope.constant(question)}.read(value)"
    if factor.kind == "choice":
        return f"if value not in {scope.constant(frozenset(question.options))}: {_GIVE_UP}"
    if factor.kind == "yes_no":
        return f"if value is not True and value is not False: {_GIVE_UP}"
    if factor.kind == "number":
        fits = "value > ZERO" if factor.minimum is None else f"value >= {scope.constant(factor.minimum)}"
        fits += "" if factor.maximum is None else f" and value <= {scope.constant(factor.maximum)}"
        return f"if (value := to_number(value)) is None or not ({fits}): {_GIVE_UP}"
    if factor.kind == "whole":
        least = 1 if factor.minimum is None else max(math.ceil(factor.minimum), 0)
        most = _MOST_LISTED if factor.maximum is None else min(math.floor(factor.maximum), _MOST_LISTED)
        return f"value = WHOLE[value] if type(value) is int and {least} <= value <= {most} else {asked}"
    return f"value = {asked}"
