"""Reads CSV, TSV and other delimited text. The csv module splits it, and this adds the checks that it lacks."""

import csv
import re
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest
from typing import BinaryIO

from django.utils.translation import gettext as _

from ..blocks import Block
from ..cells import Cell, is_plain_text, tidy
from ..escaping import unguard_formula
from ..problems import FileProblem, not_a_table
from ..sheet import SheetCollector
from .dialect import Dialect, sniff, unquote_line
from .encoding import read_batches

LONGEST_RECORD = 1 << 20
_SPREADSHEET_ROWS = 1_048_576  # a spreadsheet may save this many, most of them blank
_CELLS_SAMPLED = 100
_NO_SEPARATOR = "\0"  # read_batches lets none through
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\w"\r\n])"?[;,\s]*', re.IGNORECASE)
_OTHER_FORMAT = re.compile(r'\s*(<(\?xml|!doctype|html|table|meta)|\{\\rtf|%PDF-|(\[\s*)?\{\s*")', re.IGNORECASE)
# Spreadsheets are made to keep leading zeros by writing ="007".
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def read_delimited(stream: BinaryIO, collector: SheetCollector) -> None:
    split_lines(read_batches(stream, LONGEST_RECORD + 1), collector)


def split_lines(batches: Iterator[list[str]], collector: SheetCollector) -> None:
    sample = next(batches, [])
    if _OTHER_FORMAT.match("".join(sample)):
        raise not_a_table()
    declaration = _DECLARED_SEPARATOR.fullmatch(sample[0]) if sample else None
    if declaration:
        del sample[0]  # a spreadsheet hides this line, so it has no row number
    dialect = sniff(sample, declaration[1] if declaration else None)
    collector.start_sheet("", dialect.separator)
    batches = chain([sample], batches)
    if dialect.quoted_lines:
        batches = (list(map(unquote_line, lines)) for lines in batches)
    last_row = max(_SPREADSHEET_ROWS, 3 * collector.limits.max_rows)
    for numbers, records in _RecordReader(batches, dialect, collector):
        if any(records):
            _add_records(numbers, records, collector)
        if numbers.stop > last_row + 1:
            message = _("The file goes on past row %(limit)s. Delete the blank rows.")
            raise FileProblem(message % {"limit": last_row})


def _add_records(numbers: range, records: list[list[str]], collector: SheetCollector) -> None:
    """By column, which is quicker, unless something in them may be beyond a limit."""
    limits = collector.limits
    widths = list(map(len, records))
    if max(widths, default=0) <= limits.max_columns:
        columns = list(zip_longest(*records, fillvalue=""))
        joined = list(map("".join, columns))
        long = (column for column, text in zip(columns, joined, strict=True) if len(text) > limits.max_cell_length)
        if max(map(len, chain.from_iterable(long)), default=0) <= limits.max_cell_length:
            cells = list(map(_column_cells, columns, joined))
            collector.add_block(Block(numbers, widths, len(cells), cells.__getitem__), sum(map(len, joined)))
            return
    for number, fields in zip(numbers, records, strict=True):
        collector.add_row(number, list(map(_cell, fields)))


def _column_cells(fields: Sequence[str], joined: str) -> Sequence[Cell]:
    # Equal cells then are one object, which is quicker to pack, to unpack and to look up.
    if 2 * len(set(fields[:_CELLS_SAMPLED])) < _CELLS_SAMPLED <= len(fields):
        different = list(set(fields))
        cells = dict(zip(different, _cells(different, "".join(different)), strict=True))
        return list(map(cells.__getitem__, fields))
    return _cells(fields, joined)


def _cells(fields: Sequence[str], joined: str) -> Sequence[Cell]:
    if "'" in joined or "=" in joined or not is_plain_text(joined):
        return list(map(_cell, fields))
    return [field.strip() or None for field in fields]


def _cell(field: str) -> Cell:
    text = tidy(field)
    if text and text[0] in "'=":
        match = _TEXT_FORMULA.fullmatch(text)
        return tidy(match[1] if match else unguard_formula(text))
    return text


class _RecordReader:
    """The csv module forgives padding around quotes. This adds the checks that it then leaves out."""

    def __init__(self, batches: Iterator[list[str]], dialect: Dialect, collector: SheetCollector) -> None:
        self._batches = batches
        self._waiting: deque[str] = deque()
        self._width = dialect.width
        self._separator = dialect.separator or _NO_SEPARATOR
        self._limits = collector.limits
        self._number = 0
        self._record_lines: list[str] = []
        self._record_size = 0
        separator = re.escape(self._separator)
        cell = rf'(?: *+"(?:[^"]|"")*+" *+| *+(?!")[^{separator}\r\n]*+)'
        self._well_quoted = re.compile(rf"{cell}(?:{separator}{cell})*+[\r\n]*")

    def __iter__(self) -> Iterator[tuple[range, list[list[str]]]]:
        """Some hundreds of records at a time, with their row numbers."""
        for lines in self._batches:
            # A record that runs on into the next batch leaves the rest of that one waiting.
            while lines:
                first = self._number + 1
                records = self._one_to_a_line(lines) or self._one_by_one(lines)
                yield range(first, self._number + 1), records
                lines = list(self._waiting)
                self._waiting.clear()

    def _one_to_a_line(self, lines: list[str]) -> list[list[str]] | None:
        """The quick way. It gives None where a value runs over several lines, or a line is too long."""
        if max(map(len, lines), default=0) > LONGEST_RECORD:
            return None
        try:
            # An open quote in the last line swallows the one that is added.
            *records, _added = self._split(chain(lines, ["\n"]))
        except csv.Error:
            return None
        if len(records) != len(lines):
            return None
        self._number += len(records)
        return list(map(self._resplit, records)) if 1 in map(len, records) else records

    def _one_by_one(self, lines: list[str]) -> list[list[str]]:
        self._waiting.extend(lines)
        reader = self._split(self._feed())
        records = []
        lines_read = 0
        while lines_read < len(lines):
            self._number += 1
            self._record_lines.clear()
            self._record_size = 0
            try:
                fields = next(reader)
            except csv.Error as error:
                raise self._overlong() from error
            is_one_line = len(self._record_lines) == 1
            # A stray quote swallows the rows up to the next quote, which then closes in the middle of a cell.
            if not is_one_line and not self._well_quoted.fullmatch("".join(self._record_lines)):
                raise self._unclosed_quote()
            records.append(self._resplit(fields) if is_one_line else fields)
            lines_read += len(self._record_lines)
        return records

    def _split(self, lines: Iterator[str]) -> Iterator[list[str]]:
        return csv.reader(lines, delimiter=self._separator, skipinitialspace=True)

    def _feed(self) -> Iterator[str]:
        while True:
            if not self._waiting:
                self._waiting.extend(next(self._batches, ()))
            if not self._waiting:  # the reader wants more of a record, and the file has ended
                raise self._unclosed_quote()
            self._record_lines.append(line := self._waiting.popleft())
            self._record_size += len(line)
            if self._record_size > LONGEST_RECORD:
                raise self._overlong()
            yield line

    def _resplit(self, fields: list[str]) -> list[str]:
        """A spreadsheet that opened the file as one column saves quotes around just the lines that had quotes."""
        if len(fields) == 1 < self._width and '"' in fields[0]:
            inner = next(self._split(iter(fields)))
            if len(inner) == self._width:
                return inner
        return fields

    def _overlong(self) -> FileProblem:
        if len(self._record_lines) > 1:
            return self._unclosed_quote()
        if self._record_lines[0].count(self._separator) > self._limits.max_columns:
            return self._limits.too_many_columns("", self._number, None)
        return self._limits.cell_too_long("", self._number)

    def _unclosed_quote(self) -> FileProblem:
        message = _("A quotation mark opens a value and nothing closes it. Close it or delete it.")
        return FileProblem(message, row=self._number)
