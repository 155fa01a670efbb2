"""Finds the columns that may be in another unit: by a word in their heading, or by figures that are implausible."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from common.language import pick
from spreadsheets import Cell, ValueProblem
from spreadsheets.problems import shorten
from tariffs.engine.spec import Factor
from tariffs.wording.plausibility import has_range, limit_passed
from tariffs.wording.words import answer_words

from .fields import NUMERIC
from .plans import Plans, read_values
from .sources import Sources

# A longer file is judged by about this many rows, evenly spread.
_ROWS_JUDGED = 1000
# A single odd figure gets its row's warning.
_FEWEST_BEYOND = 2


@dataclass
class Doubt:
    """`question` is the code that the column answers, or "" for any. `matched` is the one that it was matched to."""

    column: int
    question: str
    matched: str
    message: str


def find_doubts(plans: Plans) -> list[Doubt]:
    return [*_unclear_headings(plans.sources), *_implausible_columns(plans)]


def _unclear_headings(sources: Sources) -> Iterator[Doubt]:
    message = _(
        "The heading “%(column)s” says “%(words)s”, which may be a unit. "
        "State the column's unit, or confirm that its figures are right as they stand."
    )
    for column, target in sources.matched.items():
        heading = sources.table.headings[column]
        if target.kind not in NUMERIC or sources.matching.unit_of(column):
            continue
        if (words := target.unclear_in(heading)) and not target.measure.sense_of_heading(heading).conflicts:
            details = {"column": sources.table.headers[column], "words": shorten(words)}
            yield Doubt(column, "", target.code, message % details)


def _implausible_columns(plans: Plans) -> list[Doubt]:
    sources = plans.sources
    if not any(has_range(factor) for target in sources.vocabulary.fields.values() for factor in target.factors):
        return []
    judged: Counter[tuple[int, str]] = Counter()
    beyond: Counter[tuple[int, str]] = Counter()
    examples: dict[tuple[int, str], tuple[Factor, str]] = {}
    for cells in _sample(plans):
        cover = read_values(plans.cover, cells, [], {})
        plan = plans.for_row(cover.get("date"), cover.get("category"), cover.get("also", ()))
        for code, source in plan.asked.items() if plan else ():
            factor = source.factor or source.target.factors[0]
            filled = [index for index, _header, _read in source.columns if cells[index] is not None]
            try:
                number = source.value(cells) if filled and has_range(factor) else None
            except ValueProblem:
                continue
            if number:
                judged[filled[0], code] += 1
                if limit_passed(factor, number) is not None:
                    beyond[filled[0], code] += 1
                    examples.setdefault((filled[0], code), (factor, answer_words(factor, number)))
    return [
        Doubt(
            column, code, sources.matched[column].code, _message(sources.table.headers[column], *examples[column, code])
        )
        for (column, code), count in beyond.items()
        if count >= _FEWEST_BEYOND and 2 * count > judged[column, code]
    ]


def _sample(plans: Plans) -> Iterator[list[Cell]]:
    """Rows with only the cells that say what is asked and what is answered."""
    sources = plans.sources
    used = [i for i, target in sources.matched.items() if target.kind in ("category", "categories", "whole", "number")]
    used += sources.unit_columns.values()
    step = sources.table.sheet.row_count // _ROWS_JUDGED + 1
    for block in sources.table.sound_blocks():
        for place in range(0, len(block), step):
            yield [block.column(index)[place] if index in used else None for index in range(block.width)]


def _message(header: str, factor: Factor, example: str) -> str:
    message = _(
        "Most figures in the column “%(column)s”, such as %(example)s, are unusual for “%(question)s”. "
        "They may be in another unit. State the column's unit, or confirm that they are right."
    )
    return message % {"column": header, "example": example, "question": pick(factor.label, factor.code)}
