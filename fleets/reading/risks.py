"""Reads a row's answers about its risk. A fleet has many like risks, so like cells are read once."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any

from spreadsheets import Cell, ValueProblem, read_yes_no

from .plans import Plan, read_values
from .source import Known
from .values import is_placeholder


class Risks:
    """`known[cells_in(row)]` is the row's answers, their problems, and the headers of those that were not asked for."""

    def __init__(self, plan: Plan, headers: list[str]) -> None:
        self.plan = plan
        self._headers = headers
        self._indexes = [*(index for source in plan.asked.values() for index in source.indexes), *plan.unasked]
        self.cells_in: Callable[[Sequence[Cell]], Any] = itemgetter(*self._indexes) if self._indexes else lambda _: ()
        self.known = Known(self._read)

    def _read(self, given: Any) -> tuple[dict[str, Any], list[str], list[str]]:
        cells: Any = dict(zip(self._indexes, [given] if len(self._indexes) == 1 else given, strict=True))
        problems: list[str] = []
        answers = read_values(self.plan.asked, cells, problems, {})
        unasked = [self._headers[i] for i in self.plan.unasked if cells[i] is not None and _says_something(cells[i])]
        return _nested(answers) if self.plan.is_nested else answers, problems, unasked


def _nested(answers: dict[str, Any]) -> dict[str, Any]:
    """`covers.cargo` is one item of a list, and `drivers.2.age` one answer of a repeated group."""
    groups: dict[str, dict[str, dict[str, Any]]] = {}
    for code in [code for code in answers if "." in code]:
        value = answers.pop(code)
        (question, item, *part) = code.split(".")
        if part:
            groups.setdefault(question, {}).setdefault(item, {})[part[0]] = value
        elif value:
            answers[question] = [*answers.get(question, ()), item]
    return answers | {question: list(records.values()) for question, records in groups.items()} if groups else answers


@lru_cache(4096)
def _says_something(cell: Cell) -> bool:
    if is_placeholder(cell):
        return False
    try:
        return read_yes_no(cell)
    except ValueProblem:
        return True
