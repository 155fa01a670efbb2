"""Where a row finds each field's value: in one or more columns, or else in the value set for the whole file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache, partial
from operator import itemgetter
from typing import Any

from django.utils.translation import gettext as _

from quotes.insured import DETAILS
from spreadsheets import Cell, LooseRecords, Measure, QuantityColumn, Spelling, ValueProblem
from spreadsheets.cells import tidy
from tariffs.engine.arithmetic import HUNDRED
from tariffs.engine.spec import Factor

from . import values
from .fields import NUMERIC, Field, Vocabulary, measure_of
from .lengths import length_reader, length_unit
from .matching import WORDED, Matching
from .names import Names
from .quantities import counts_every_seat, fleet_number_reader, unit_column_for, with_unit

_REMEMBERED_CELLS = 4096
_LONGEST_REFERENCE = 100
_TEXT_OR_BLANK = frozenset({str, type(None)})


class _Known(dict[Any, Any]):
    """A source's values by the cells that gave them, read as they are first met."""

    def __init__(self, read: Callable[[Any], Any]) -> None:
        self._read = read

    def __missing__(self, cells: Any) -> Any:
        value = self._read(cells)
        # Numbers that are equal may differ in their format, and 1 is equal to true.
        if len(self) < _REMEMBERED_CELLS and _TEXT_OR_BLANK.issuperset(map(type, _as_tuple(cells))):
            self[cells] = value
        return value


@dataclass(slots=True)
class Source:
    """`known[cells_in(row)]` is the same as `value(row)`, and quicker. `unit_columns` give each row's unit."""

    target: Field
    columns: list[tuple[int, str, values.Read]]
    set_value: Cell
    read_set: values.Read
    factor: Factor | None = None
    unit_columns: dict[int, int] = field(default_factory=dict)
    cells_in: Callable[[Sequence[Cell]], Any] = field(init=False)
    known: _Known = field(init=False)

    def __post_init__(self) -> None:
        indexes = [*(index for index, _header, _read in self.columns), *self.unit_columns.values()]
        self.cells_in = itemgetter(*indexes) if indexes else lambda _cells: ()
        if len(indexes) == 1:
            self.known = _Known(self._value_of_one)
        else:
            self.known = _Known(lambda cells: self.value(dict(zip(indexes, cells, strict=True))))

    def value(self, cells: Sequence[Cell] | dict[int, Cell]) -> Any:
        """Columns that hold the same field have to agree, but those of a list add up."""
        found, found_in = None, ""
        for index, header, read in self.columns:
            if (cell := cells[index]) is None:
                continue
            if index in self.unit_columns:
                cell = with_unit(cell, cells[self.unit_columns[index]], self.target.measure)
            try:
                value = read(cell)
            except ValueProblem as problem:
                raise _in_column(header, problem) from problem
            if found is None:
                found, found_in = value, header
            elif value is not None and self.target.kind in ("list", "categories"):
                found = found + value
            elif value is not None and value != found:
                message = _("Columns “%(first)s” and “%(second)s” disagree. Correct one, or use only one of them.")
                raise ValueProblem(message % {"first": found_in, "second": header})
        return self._set_value() if found is None else found

    def _value_of_one(self, cell: Cell) -> Any:
        _index, header, read = self.columns[0]
        try:
            found = None if cell is None else read(cell)
        except ValueProblem as problem:
            raise _in_column(header, problem) from problem
        return self._set_value() if found is None else found

    def _set_value(self) -> Any:
        try:
            return None if self.set_value is None else self.read_set(self.set_value)
        except ValueProblem as problem:
            message = _("The value set for “%(field)s”: %(problem)s")
            raise ValueProblem(message % {"field": self.target.label, "problem": problem}) from problem


class Sources:
    def __init__(self, table: LooseRecords, vocabulary: Vocabulary, matching: Matching) -> None:
        self.table, self.vocabulary, self.matching = table, vocabulary, matching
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
        target, columns = self.vocabulary.fields.get(code), columns or self.columns_of(code)
        set_value = tidy(self.matching.values.get(code, ""))
        if target is None or not (columns or set_value):
            return None
        readers = [(index, self.table.headers[index], self._reader(target, factor, index)) for index in columns]
        unit_columns = {index: self.unit_columns[index] for index in columns if index in self.unit_columns}
        return Source(target, readers, set_value, self._reader(target, factor, None), factor, unit_columns)

    def _column_reader(self, index: int) -> values.Read:
        return lru_cache(_REMEMBERED_CELLS, typed=True)(self._reader(self.matched[index], None, index))

    def _infer_spelling(self) -> Spelling:
        unit = self.vocabulary.latest.spec.rounding_unit
        dates = [index for index, target in self.matched.items() if target.kind == "date"]
        numbers = [index for index, target in self.matched.items() if target.kind in NUMERIC]

        def is_whole(index: int) -> bool:
            target, stated = self.matched[index], self.matching.unit_of(index)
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
            read = values.text_reader(DETAILS.get(target.code.removeprefix("filing-"), ("", _LONGEST_REFERENCE))[1])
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
        heading, stated = self.table.headings[column], self.matching.unit_of(column)
        noted, needs_unit = self.table.layout.noted_units, self._could_be_in_two_units(column, measure)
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


def _as_tuple(cells: Any) -> tuple[Any, ...]:
    return cells if type(cells) is tuple else (cells,)


def _in_column(header: str, problem: ValueProblem) -> ValueProblem:
    return ValueProblem(_("Column “%(column)s”: %(problem)s") % {"column": header, "problem": problem})
