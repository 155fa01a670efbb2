"""Which columns answer the questions of a row's categories."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any

from spreadsheets import Cell, ValueProblem
from spreadsheets.blocks import Block
from tariffs.engine import Tariff
from tariffs.engine.compiler import CompiledCategory
from tariffs.engine.questions import Question

from .source import Source
from .sources import Sources


@dataclass(eq=False)
class Plan:
    """`unasked` are the columns of other categories' questions."""

    asked: dict[str, Source]
    unasked: list[int]
    is_nested: bool


class Plans:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.cover = self._group("cover")
        self.filing = self._group("filing")
        self.tariff_on = cache(sources.vocabulary.tariff_on)
        self._plan_for = cache(self._plan)

    def for_row(self, day: date | None, category: str | None, also: Sequence[str] = ()) -> Plan | None:
        """None if the tariff of that day has none of these categories."""
        tariff = self.tariff_on(day)
        codes = dict.fromkeys([category or only_category(tariff), *also])
        uses = tuple(tariff.categories[code] for code in codes if code in tariff.categories)
        return self._plan_for(uses) if uses else None

    def _group(self, group: str) -> dict[str, Source]:
        codes = [code for code, target in self.sources.vocabulary.fields.items() if target.group == group]
        return {code.removeprefix("filing-"): source for code in codes if (source := self.sources.of(code))}

    def _plan(self, uses: tuple[CompiledCategory, ...]) -> Plan:
        questions: dict[str, list[Question]] = {}
        for category in uses:
            for code, question in _flattened(category):
                questions.setdefault(code, []).append(question)
        matched = self.sources.matched
        vocabulary = self.sources.vocabulary
        unasked = [i for i, target in matched.items() if target.group == "risk" and target.code not in questions]
        named_by = {index: vocabulary.candidates(self.sources.table.headings[index]) for index in unasked}
        asked = {}
        for code, (question, *others) in questions.items():
            # One heading, such as "Kind of vehicle", can be another question in each category.
            shared = [index for index in unasked if {code, matched[index].code} <= named_by[index].keys()]
            own = vocabulary.fields.get(code)
            is_tick = own is not None and own.kind == "tick"
            columns = [*self.sources.columns_of(code)]
            columns += [] if is_tick else [i for i in shared if not self.sources.shares_rows(i, columns)]
            if source := self.sources.of(code, None if others or is_tick else question.factor, columns):
                asked[code] = source
                unasked = [index for index in unasked if index not in columns]
        return Plan(asked, unasked, any("." in code for code in asked))


def only_category(tariff: Tariff) -> str | None:
    return next(iter(tariff.categories)) if len(tariff.categories) == 1 else None


def read_values(
    sources: dict[str, Source], cells: Sequence[Cell], problems: list[str], found: dict[str, Any]
) -> dict[str, Any]:
    """Add to `found` each value that the row gives."""
    for code, source in sources.items():
        try:
            if (value := source.known[source.cells_in(cells)]) is not None:
                found[code] = value
        except ValueProblem as problem:
            problems.append(str(problem))
    return found


def read_block(
    sources: dict[str, Source], block: Block, problems: list[list[str]], found: list[dict[str, Any]]
) -> None:
    """The same for a block's rows, a column at a time."""
    for code, source in sources.items():
        for values, value in zip(found, source.values_in(block, problems), strict=True):
            if value is not None:
                values[code] = value


def _flattened(category: CompiledCategory) -> Iterator[tuple[str, Question]]:
    for code, question in category.questions.items():
        if question.factor.kind == "records":
            for number in range(1, question.most_records + 1):
                yield from ((f"{code}.{number}.{name}", part) for name, part in question.fields.items())
            continue
        yield code, question
        if question.factor.kind == "list":
            yield from ((f"{code}.{option}", question) for option in question.options)
