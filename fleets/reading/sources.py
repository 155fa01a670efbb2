"""Makes each field's source from a file's matching, with the reader that suits each of its columns."""

from functools import cache, lru_cache, partial
from typing import Any

from quotes.insured import DETAILS
from spreadsheets import Cell, LooseRecords, Measure, QuantityColumn, Spelling
from spreadsheets.cells import tidy
from tariffs.engine.arithmetic import HUNDRED
from tariffs.engine.spec import Factor

from . import values
from .fields import NUMERIC, Field, Vocabulary, measure_of
from .lengths import length_reader, length_unit
from .matching import WORDED, Matching
from .names import Names
from .quantities import counts_every_seat, fleet_number_reader, unit_column_for
from .source import REMEMBERED_CELLS, Source

_LONGEST_REFERENCE = 100


class Sources:
    def __init__(self, table: LooseRecords, vocabulary: Vocabulary, matching: Matching) -> None:
        self.table = table
        self.vocabulary = vocabulary
        self.matching = matching
        self.matched = {i: vocabulary.fields[c] for i, c in enumerate(matching.columns) if c in vocabulary.fields}
        passing = {index: heading for index, heading in enumerate(table.headings) if index not in self.matched}
        self.unit_columns = {
            index: other
            for index, target in self.matched.items()
            if target.kind in NUMERIC and (other := unit_column_for(index, target.measure, passing)) is not None
        }
        self._spelling = self._infer_spelling()
        self.read_column = cache(self._column_reader)

    def columns_of(self, code: str) -> list[int]:
        return [index for index, target in self.matched.items() if target.code == code]

    def shares_rows(self, column: int, others: list[int]) -> bool:
        """Whether some header has it beside one of the others."""
        headers = [each.columns for each in self.table.layout.arrangements]
        return any(column in columns and other in columns for columns in headers for other in others)

    def of(self, code: str, factor: Factor | None = None, columns: list[int] | None = None) -> Source | None:
        """None if the file says nothing of this field. `factor` is the question as one category asks it."""
        target = self.vocabulary.fields.get(code)
        columns = columns or self.columns_of(code)
        set_value = tidy(self.matching.values.get(code, ""))
        if target is None or not (columns or set_value):
            return None
        readers = [(index, self.table.headers[index], self._reader(target, factor, index)) for index in columns]
        unit_columns = {index: self.unit_columns[index] for index in columns if index in self.unit_columns}
        read_plain = self._plain_reader(target, columns[0]) if columns else None
        return Source(target, readers, set_value, self._reader(target, factor, None), factor, unit_columns, read_plain)

    def _plain_reader(self, target: Field, column: int) -> values.ReadPlain | None:
        if target.kind == "amount":
            return partial(values.plain_amounts, self._quantities(target.measure, column))
        return partial(values.plain_texts, _longest(target)) if target.kind == "text" else None

    def _column_reader(self, index: int) -> values.Read:
        return lru_cache(REMEMBERED_CELLS, typed=True)(self._reader(self.matched[index], None, index))

    def _infer_spelling(self) -> Spelling:
        unit = self.vocabulary.latest.spec.rounding_unit
        dates = [index for index, target in self.matched.items() if target.kind == "date"]
        numbers = [index for index, target in self.matched.items() if target.kind in NUMERIC]

        def is_whole(index: int) -> bool:
            target = self.matched[index]
            stated = self.matching.unit_of(index)
            measure = target.measure
            sense = measure.sense_of(stated) if stated else measure.sense_of_heading(self.table.headings[index])
            holds_whole = target.kind == "whole" or (target.code == "premium" and unit is not None and unit >= 1)
            return holds_whole and sense.factor == 1

        stated = (self.matching.decimal_mark, self.matching.date_order)
        wholes = filter(is_whole, numbers)
        return Spelling.infer(self.table.sheet, self.table, numbers, dates, wholes, *stated, self.vocabulary.style)

    def _reader(self, target: Field, factor: Factor | None, column: int | None) -> values.Read:
        """With no column, it reads the value that is set."""
        kind = factor.kind if factor else target.kind
        spelling = Spelling() if column is None else self._spelling
        words = {} if column is None else self.matching.translations.get(self.matched[column].code, {})
        if kind in WORDED:
            options = [choice.code for choice in factor.choices] if factor else list(target.options)
            read = values.word_reader(kind, Names.of(factor.choices) if factor else target.names, options, words)
        elif kind in NUMERIC:
            quantities = self._quantities(measure_of(factor) if factor else target.measure, column)
            sums_seats = bool(target.factors) and all(map(counts_every_seat, [factor] if factor else target.factors))
            read = fleet_number_reader(quantities, sums_seats, words)
            if kind in ("amount", "percent"):
                read = self._amount_reader(read, quantities, kind)
        elif kind == "date":
            read = values.date_reader(spelling, column or 0)
        elif kind == "text":
            read = values.text_reader(_longest(target))
        elif kind == "identity":
            read = values.identity_reader()
        elif kind == "length":
            written = "" if column is None else self.matching.unit_of(column) or self.table.headings[column]
            read = length_reader(length_unit(written))
        else:
            read = values.read_history
        # A dash says that a question does not apply. It cannot stand for today, or for the lowest premium.
        if target.code in ("category", "date", "premium"):
            return read

        def read_filled(cell: Cell) -> Any:
            struck_out = values.is_placeholder(cell) and not (factor and target.names.one(str(cell)))
            return None if struck_out else read(cell)

        return read_filled

    def _quantities(self, measure: Measure, column: int | None) -> QuantityColumn:
        if column is None:
            return QuantityColumn(Spelling(), 0, measure)
        heading = self.table.headings[column]
        stated = self.matching.unit_of(column)
        noted = self.table.layout.noted_units
        needs_unit = self._could_be_in_two_units(column, measure)
        return QuantityColumn(
            self._spelling, column, measure, heading, stated, noted, needs_unit, asks_about_asides=True
        )

    def _could_be_in_two_units(self, column: int, measure: Measure) -> bool:
        """It also answers a question that has another unit, or another block gave the same field in one."""
        target = self.matched[column]
        if target.measure.unit != measure.unit and len(target.factors) == 1:
            return True
        others = [other for other in self.columns_of(target.code) if not self.shares_rows(column, [other])]
        senses = [measure.sense_of_heading(self.table.headings[other]) for other in others if other < column]
        return any(sense.conflicts or sense.factor != 1 for sense in senses)

    def _amount_reader(self, read_number: values.Read, quantities: QuantityColumn, kind: str) -> values.Read:
        if kind == "percent":
            return values.amount_reader(read_number, HUNDRED, quantities.without_tail)
        unit = self.vocabulary.latest.spec.rounding_unit
        return values.amount_reader(read_number, round_off=partial(quantities.without_tail, rounding_unit=unit))


def _longest(target: Field) -> int:
    return DETAILS.get(target.code.removeprefix("filing-"), ("", _LONGEST_REFERENCE))[1]
