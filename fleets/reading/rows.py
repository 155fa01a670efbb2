"""Turns each row of a matched table into a rating request."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache, cached_property, lru_cache, partial
from itertools import chain, islice
from typing import Any

from django.utils.translation import gettext as _

from spreadsheets import Cell, LooseRecords
from spreadsheets.blocks import Block
from tariffs.engine.lengths import Length

from .doubts import Doubt, find_doubts
from .fields import Vocabulary
from .lengths import LENGTH
from .matching import Matching
from .plans import Plan, Plans, only_category, read_block
from .risks import Risks
from .skipping import Skipping
from .sources import Sources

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
    """An entry for each row of a fleet file, after the first `skip`."""
    return islice(FleetReader(table, vocabulary, matching).entries(), skip, None)


class FleetReader:
    def __init__(self, table: LooseRecords, vocabulary: Vocabulary, matching: Matching) -> None:
        self.sources = Sources(table, vocabulary, matching)
        self._plans = Plans(self.sources)
        self._risks_of = cache(partial(Risks, headers=table.headers))
        self._risks_for = lru_cache(20_000)(self._find_risks)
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
        skipping = Skipping(self.sources)
        blocks = self.sources.table.blocks()
        return chain.from_iterable(self._entries_in(block, skipping, with_filing) for block in blocks)

    def _entries_in(self, block: Block, skipping: Skipping, with_filing: bool) -> list[Entry]:
        tariff = self.sources.vocabulary.code
        hidden_rows = self.sources.table.sheet.hidden_rows
        skipped = skipping.reasons_in(block)
        unread = block.problems | skipped
        entries = [
            Entry(number, cells, {"tariff": tariff}, None, [], {}, [], [], number in skipped, number in hidden_rows)
            for number, cells in zip(block.numbers, block.cell_lists(), strict=True)
        ]
        for entry in entries if unread else ():
            if entry.row in unread:
                entry.problems.append(unread[entry.row])
        self._read(block.without(unread), [each for each in entries if not each.problems], with_filing)
        return entries

    def _read(self, block: Block, entries: list[Entry], with_filing: bool) -> None:
        read_block(self._plans.cover, block, [each.problems for each in entries], [each.request for each in entries])
        if with_filing:
            problems = [each.filing_problems for each in entries]
            read_block(self._plans.filing, block, problems, [each.filing for each in entries])
        for entry in entries:
            self._complete(entry)

    def _complete(self, entry: Entry) -> None:
        """From the values of its cover, make its request."""
        request = entry.request
        entry.premium = request.pop("premium", None)
        length = request.pop(LENGTH, None)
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
        if length:
            self._end_after(length, day, entry)
        also = tuple(request["also"]) if "also" in request else ()
        if risks := self._risks_for(day, request["category"], also):
            answers, problems, unasked = risks.known[risks.cells_in(entry.cells)]
            request["risk"] = answers.copy()
            if problems or unasked:
                entry.problems += problems
                entry.unasked += unasked
            if self.unconfirmed:
                self._refuse_doubts(entry, risks.plan)

    def _find_risks(self, day: date | None, category: str, also: tuple[str, ...]) -> Risks | None:
        plan = self._plans.for_row(day, category, also)
        return self._risks_of(plan) if plan else None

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
