"""Turns each row of a matched table into a rating request."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from spreadsheets import Cell, LooseRecords, Row, ValueProblem, read_yes_no
from tariffs.engine.compiler import CompiledCategory
from tariffs.engine.questions import Question

from .fields import Vocabulary
from .matching import Matching
from .sources import Source, Sources
from .values import is_placeholder


@dataclass(slots=True)
class Entry:
    """One row. With `problems`, its request is incomplete and must not be rated.

    `filing` holds the holder, the object and the rest of the offer, and `filing_problems` what is wrong with those.
    `unasked` are the headers of filled columns that the row's category has no question for.
    """

    row: int
    cells: list[Cell]
    request: dict[str, Any]
    premium: Decimal | None = None
    problems: list[str] = field(default_factory=list)
    filing: dict[str, Any] = field(default_factory=dict)
    filing_problems: list[str] = field(default_factory=list)
    unasked: list[str] = field(default_factory=list)


def read_entries(table: LooseRecords, vocabulary: Vocabulary, matching: Matching, skip: int = 0) -> Iterator[Entry]:
    return map(_RowReader(Sources(table, vocabulary, matching)).entry, islice(table, skip, None))


class _RowReader:
    def __init__(self, sources: Sources) -> None:
        self.sources, self.vocabulary = sources, sources.vocabulary
        self.cover, self.filing = self._group("cover"), self._group("filing")
        self._plans: dict[tuple[CompiledCategory, ...], tuple[dict[str, Source], list[int]]] = {}

    def _group(self, group: str) -> dict[str, Source]:
        codes = [code for code, target in self.vocabulary.fields.items() if target.group == group]
        return {code.removeprefix("filing-"): source for code in codes if (source := self.sources.of(code))}

    def entry(self, row: Row) -> Entry:
        entry = Entry(row.number, row.cells, {"tariff": self.vocabulary.code})
        if row.problem:
            entry.problems.append(row.problem)
            return entry
        entry.filing = _read(self.filing, row.cells, entry.filing_problems)
        cover = _read(self.cover, row.cells, entry.problems)
        entry.premium, tariff = cover.pop("premium", None), self.vocabulary.tariff_on(cover.get("date"))
        entry.request |= cover | {name: cover[name].isoformat() for name in ("date", "until") if name in cover}
        if "category" not in cover and not entry.problems:
            if len(tariff.categories) == 1:
                entry.request["category"] = next(iter(tariff.categories))
            else:
                entry.problems.append(_("The row has no category. Write it, or set one for the whole file."))
        codes = dict.fromkeys([entry.request.get("category"), *cover.get("also", ())])
        if uses := tuple(tariff.categories[code] for code in codes if code in tariff.categories):
            if uses not in self._plans:
                self._plans[uses] = self._plan(uses)
            asked, unasked = self._plans[uses]
            entry.request["risk"] = _nested(_read(asked, row.cells, entry.problems))
            entry.unasked = [self.sources.table.headers[i] for i in unasked if _says_something(row.cells[i])]
        return entry

    def _plan(self, uses: tuple[CompiledCategory, ...]) -> tuple[dict[str, Source], list[int]]:
        """The source of each answer that these categories take, and the columns of other categories' questions."""
        questions: dict[str, list[Question]] = {}
        for category in uses:
            for code, question in _flattened(category):
                questions.setdefault(code, []).append(question)
        matched = self.sources.matched
        unasked = [i for i, target in matched.items() if target.group == "risk" and target.code not in questions]
        asked = {}
        for code, (question, *others) in questions.items():
            # One heading, such as "Kind of vehicle", can be another question in each category.
            headings = self.sources.table.headings
            shared = [index for index in unasked if code in self.vocabulary.candidates(headings[index])]
            shared = [index for index in shared if matched[index].code in self.vocabulary.candidates(headings[index])]
            own = self.vocabulary.fields.get(code)
            is_tick = own is not None and own.kind == "tick"
            columns = self.sources.columns_of(code) or ([] if is_tick else shared)
            if source := self.sources.of(code, None if others or is_tick else question.factor, columns):
                asked[code] = source
                unasked = [index for index in unasked if index not in columns]
        return asked, unasked


def _flattened(category: CompiledCategory) -> Iterator[tuple[str, Question]]:
    for code, question in category.questions.items():
        if question.factor.kind == "records":
            for number in range(1, question.most_records + 1):
                yield from ((f"{code}.{number}.{name}", part) for name, part in question.fields.items())
            continue
        yield code, question
        if question.factor.kind == "list":
            yield from ((f"{code}.{option}", question) for option in question.options)


def _read(sources: dict[str, Source], cells: list[Cell], problems: list[str]) -> dict[str, Any]:
    found = {}
    for code, source in sources.items():
        try:
            if (value := source.value(cells)) is not None:
                found[code] = value
        except ValueProblem as problem:
            problems.append(str(problem))
    return found


def _nested(answers: dict[str, Any]) -> dict[str, Any]:
    """`covers.cargo` is one item of a list, and `drivers.2.age` one answer of a repeated group."""
    groups: dict[str, dict[str, dict[str, Any]]] = {}
    for code in [code for code in answers if "." in code]:
        value, (question, item, *part) = answers.pop(code), code.split(".")
        if part:
            groups.setdefault(question, {}).setdefault(item, {})[part[0]] = value
        elif value:
            answers[question] = [*answers.get(question, ()), item]
    return answers | {question: list(records.values()) for question, records in groups.items()} if groups else answers


def _says_something(cell: Cell) -> bool:
    if cell is None or is_placeholder(cell):
        return False
    try:
        return read_yes_no(cell)
    except ValueProblem:
        return True
