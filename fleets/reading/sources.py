"""Where a row finds each field's value: in one or more columns, or else in the value set for the whole file."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from quotes.insured import DETAILS
from spreadsheets import Cell, LooseRecords, Row, Spelling, ValueProblem
from spreadsheets.cells import tidy
from tariffs.engine.arithmetic import HUNDRED
from tariffs.engine.spec import Factor

from . import values
from .fields import Field, Vocabulary, measure_of
from .matching import WORDED, Matching
from .names import Names
from .units import Measure, bare_number, split_heading

_REMEMBERED_CELLS = 512
_LONGEST_REFERENCE = 100


@dataclass(slots=True)
class Source:
    target: Field
    columns: list[tuple[int, str, values.Read]]
    set_value: Cell
    read_set: values.Read

    def value(self, cells: list[Cell]) -> Any:
        """Columns that hold the same field have to agree, but those of a list add up."""
        found, found_in = None, ""
        for index, header, read in self.columns:
            if (cell := cells[index]) is None:
                continue
            try:
                value = read(cell)
            except ValueProblem as problem:
                message = _("Column “%(column)s”: %(problem)s")
                raise ValueProblem(message % {"column": header, "problem": problem}) from problem
            if found is None:
                found, found_in = value, header
            elif value is not None and self.target.kind in ("list", "categories"):
                found = found + value
            elif value is not None and value != found:
                message = _("Columns “%(first)s” and “%(second)s” disagree. Correct one, or use only one of them.")
                raise ValueProblem(message % {"first": found_in, "second": header})
        if found is not None or self.set_value is None:
            return found
        try:
            return self.read_set(self.set_value)
        except ValueProblem as problem:
            message = _("The value set for “%(field)s”: %(problem)s")
            raise ValueProblem(message % {"field": self.target.label, "problem": problem}) from problem


class Sources:
    def __init__(self, table: LooseRecords, vocabulary: Vocabulary, matching: Matching) -> None:
        self.table, self.vocabulary, self.matching = table, vocabulary, matching
        self.matched = {i: vocabulary.fields[c] for i, c in enumerate(matching.columns) if c in vocabulary.fields}
        self._spelling = self._infer_spelling()

    def columns_of(self, code: str) -> list[int]:
        return [index for index, target in self.matched.items() if target.code == code]

    def of(self, code: str, factor: Factor | None = None, columns: list[int] | None = None) -> Source | None:
        """None if the file says nothing of this field. `factor` is the question as one category asks it."""
        target, columns = self.vocabulary.fields.get(code), columns or self.columns_of(code)
        set_value = tidy(self.matching.values.get(code, ""))
        if target is None or not (columns or set_value):
            return None
        readers = []
        for index in columns:
            words = self.matching.translations.get(self.matched[index].code, {})
            read = _reader(target, factor, self._spelling, index, self.table.headings[index], words)
            readers.append((index, self.table.headers[index], read))
        return Source(target, readers, set_value, _reader(target, factor, Spelling(), 0, "", {}))

    def _infer_spelling(self) -> Spelling:
        unit = self.vocabulary.latest.spec.rounding_unit
        dates = [index for index, target in self.matched.items() if target.kind == "date"]
        numbers = [index for index, target in self.matched.items() if target.kind in ("whole", "number", "amount")]

        def is_whole(index: int) -> bool:
            target = self.matched[index]
            if target.measure.power_of(split_heading(self.table.headings[index])[1]):
                return False
            return target.kind == "whole" or (target.code == "premium" and unit is not None and unit >= 1)

        def bare_rows() -> Iterator[Row]:
            for row in self.table:
                for index in numbers:
                    row.cells[index] = bare_number(row.cells[index])
                for index in dates:
                    row.cells[index] = values.bare_date(row.cells[index])
                yield row

        stated = (self.matching.decimal_mark, self.matching.date_order)
        return Spelling.infer(self.table.sheet, bare_rows(), numbers, dates, filter(is_whole, numbers), *stated)


def _reader(
    target: Field, factor: Factor | None, spelling: Spelling, column: int, heading: str, words: dict[str, str]
) -> values.Read:
    kind = factor.kind if factor else target.kind
    if kind in WORDED:
        options = [choice.code for choice in factor.choices] if factor else list(target.options)
        read = values.word_reader(kind, Names.of(factor.choices) if factor else target.names, options, words)
    elif kind in ("whole", "number"):
        read = values.number_reader(spelling, column, heading, measure_of(factor) if factor else target.measure)
    elif kind == "amount":
        read = values.amount_reader(values.number_reader(spelling, column, heading, target.measure))
    elif kind == "percent":
        read = values.amount_reader(values.number_reader(spelling, column, heading, Measure("%")), HUNDRED)
    elif kind == "date":
        read = values.date_reader(spelling, column)
    elif kind == "text":
        read = values.text_reader(DETAILS.get(target.code.removeprefix("filing-"), ("", _LONGEST_REFERENCE))[1])
    else:
        read = values.read_history
    # A dash says that a question does not apply. It cannot stand for today, or for the lowest premium.
    may_be_struck_out = target.code not in ("category", "date", "premium")

    def read_filled(cell: Cell) -> Any:
        struck_out = may_be_struck_out and values.is_placeholder(cell)
        return None if struck_out and not (factor and target.names.one(str(cell))) else read(cell)

    remembering = lru_cache(_REMEMBERED_CELLS)(read_filled)
    return lambda cell: remembering(cell) if type(cell) is str else read_filled(cell)
