"""Turns each row of a matched table into a rating request."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from spreadsheets import Cell, LooseRecords, ValueProblem, read_yes_no
from tariffs.engine.lengths import Length

from .doubts import Doubt, find_doubts
from .fields import Vocabulary
from .lengths import LENGTH
from .matching import Matching
from .plans import Plan, Plans, only_category, read_values
from .skipping import Skipping
from .sources import Sources
from .values import is_placeholder

# The engine refuses a later day, and adding years to it could pass the calendar's end.
_LAST_YEAR = 9000


@dataclass(slots=True)
class Entry:
    """One row. With `problems`, its request is incomplete and must not be rated.

    `filing` holds the holder, the object and the rest of the offer, and `filing_problems` what is wrong with those.
    `unasked` are the headers of filled columns that the row's category has no question for.
    A `skipped` row is no risk at all, and its one problem says what it is.
    """

    row: int
    cells: list[Cell]
    request: dict[str, Any]
    premium: Decimal | None = None
    problems: list[str] = field(default_factory=list)
    filing: dict[str, Any] = field(default_factory=dict)
    filing_problems: list[str] = field(default_factory=list)
    unasked: list[str] = field(default_factory=list)
    skipped: bool = False
    hidden: bool = False


def read_entries(table: LooseRecords, vocabulary: Vocabulary, matching: Matching, skip: int = 0) -> Iterator[Entry]:
    return islice(FleetReader(table, vocabulary, matching).entries(), skip, None)


class FleetReader:
    def __init__(self, table: LooseRecords, vocabulary: Vocabulary, matching: Matching) -> None:
        self.sources = Sources(table, vocabulary, matching)
        self._plans = Plans(self.sources)
        self._plan_for = lru_cache(20_000)(self._plans.for_row)
        self._written_day = lru_cache(20_000)(date.isoformat)

    @cached_property
    def doubts(self) -> list[Doubt]:
        return find_doubts(self._plans)

    @cached_property
    def unconfirmed(self) -> list[Doubt]:
        """Every row that has a figure in one of these columns is refused."""
        return [doubt for doubt in self.doubts if doubt.column not in self.sources.matching.confirmed]

    def entries(self, with_filing: bool = True) -> Iterator[Entry]:
        """A caller that files nothing saves the time of reading what only a filing needs."""
        table, skipping = self.sources.table, Skipping(self.sources)
        tariff, hidden_rows = self.sources.vocabulary.code, table.sheet.hidden_rows
        for block in table.blocks():
            skipped = skipping.reasons_in(block)
            unread = block.problems | skipped
            for number, cells in zip(block.numbers, block.cell_lists(), strict=True):
                entry = Entry(number, cells, {"tariff": tariff}, None, [], {}, [], [], False, number in hidden_rows)
                if number in unread:
                    entry.problems.append(unread[number])
                    entry.skipped = number in skipped
                else:
                    self._read(entry)
                    if with_filing:
                        read_values(self._plans.filing, cells, entry.filing_problems, entry.filing)
                yield entry

    def _read(self, entry: Entry) -> None:
        request = entry.request
        read_values(self._plans.cover, entry.cells, entry.problems, request)
        entry.premium = request.pop("premium", None)
        if day := request.get("date"):
            request["date"] = self._written_day(day)
        if "until" in request:
            request["until"] = self._written_day(request["until"])
        if "category" not in request:
            if entry.problems:
                return
            if not (category := only_category(self._plans.tariff_on(day))):
                entry.problems.append(_("The row has no category. Write it, or set one for the whole file."))
                return
            request["category"] = category
        if LENGTH in request:
            self._end_after(request.pop(LENGTH), day, entry)
        if "also" in request:
            plan = self._plan_for(day, request["category"], tuple(request["also"]))
        else:
            plan = self._plan_for(day, request["category"])
        if plan:
            self._read_risk(entry, plan)
            if self.unconfirmed:
                self._refuse_doubts(entry, plan)

    def _end_after(self, length: Length, day: date | None, entry: Entry) -> None:
        """Turn a length of cover into the last day that a request takes."""
        request = entry.request
        start = day or self.sources.vocabulary.today
        category = self._plans.tariff_on(day).categories.get(request["category"])
        if category is None or start.year > _LAST_YEAR:
            return
        last = length.last_day(start)
        if "until" in request:
            if date.fromisoformat(request["until"]) not in length.last_days(start):
                entry.problems.append(_("The length of cover and its last day disagree. Correct one of them."))
        elif last != category.lengths.usual_last_day(start):
            request.update(date=start.isoformat(), until=last.isoformat())
            # Filed on another day, it would be another term, and would not be known as the same row.
            if day is None:
                entry.filing_problems.append(_("Give the first day of cover, since the row gives its length."))

    def _refuse_doubts(self, entry: Entry, plan: Plan) -> None:
        for doubt in self.unconfirmed:
            group = self.sources.matched[doubt.column].group
            is_used = doubt.question in plan.asked if doubt.question else doubt.column not in plan.unasked
            if is_used and entry.cells[doubt.column] is not None:
                (entry.filing_problems if group == "filing" else entry.problems).append(doubt.message)

    def _read_risk(self, entry: Entry, plan: Plan) -> None:
        cells = entry.cells
        answers = read_values(plan.asked, cells, entry.problems, {})
        entry.request["risk"] = _nested(answers) if plan.is_nested else answers
        for index in plan.unasked:
            if cells[index] is not None and _says_something(cells[index]):
                entry.unasked.append(self.sources.table.headers[index])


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


@lru_cache(4096)
def _says_something(cell: Cell) -> bool:
    if is_placeholder(cell):
        return False
    try:
        return read_yes_no(cell)
    except ValueProblem:
        return True
