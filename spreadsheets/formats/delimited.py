"""Reads CSV, TSV and other delimited text."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, count
from typing import BinaryIO

from django.utils.translation import gettext as _

from ..cells import Cell, tidy
from ..escaping import unguard_formula
from ..problems import FileProblem, not_a_table
from ..sheet import SheetCollector
from .dialect import Dialect, sniff, unquote_line
from .encoding import read_lines

_LONGEST_RECORD = 1 << 20
_SPREADSHEET_ROWS = 1_048_576  # a spreadsheet may save this many, most of them blank
_SAMPLE_SIZE = 1 << 16
_NO_SEPARATOR = "\0"  # read_lines lets none through
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\w"\r\n])"?[;,\s]*', re.IGNORECASE)
_OTHER_FORMAT = re.compile(r'\s*(<(\?xml|!doctype|html|table|meta)|\{\\rtf|%PDF-|(\[\s*)?\{\s*")', re.IGNORECASE)
# Spreadsheets are made to keep leading zeros by writing ="007".
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def read_delimited(stream: BinaryIO, collector: SheetCollector) -> None:
    lines = read_lines(stream, _LONGEST_RECORD + 1)
    sample = _take_sample(lines)
    if _OTHER_FORMAT.match("".join(sample)):
        raise not_a_table()
    declaration = _DECLARED_SEPARATOR.fullmatch(sample[0]) if sample else None
    if declaration:
        del sample[0]  # a spreadsheet hides this line, so it has no row number
    dialect = sniff(sample, declaration[1] if declaration else None)
    collector.start_sheet("", dialect.separator)
    lines = chain(sample, lines)
    if dialect.quoted_lines:
        lines = map(unquote_line, lines)
    last_row = max(_SPREADSHEET_ROWS, 3 * collector.limits.max_rows)
    for number, fields in _RecordReader(lines, dialect, collector):
        if number > last_row:
            message = _("The file goes on past row %(limit)s. Delete the blank rows.")
            raise FileProblem(message % {"limit": last_row})
        if any(fields):
            collector.add_row(number, [_cell(field) for field in fields])


def _take_sample(lines: Iterator[str]) -> list[str]:
    sample, size = [], 0
    for line in lines:
        sample.append(line)
        size += len(line)
        if size > _SAMPLE_SIZE:
            break
    return sample


def _cell(field: str) -> Cell:
    text = tidy(field)
    if text and text[0] in "'=":
        match = _TEXT_FORMULA.fullmatch(text)
        return tidy(match[1] if match else unguard_formula(text))
    return text


class _RecordReader:
    """The csv module forgives padding around quotes. This adds the checks that it then leaves out."""

    def __init__(self, lines: Iterator[str], dialect: Dialect, collector: SheetCollector) -> None:
        self._lines = lines
        self._width = dialect.width
        self._separator = dialect.separator or _NO_SEPARATOR
        self._limits = collector.limits
        self._number = 0
        self._record_lines: list[str] = []
        self._record_size = 0
        separator = re.escape(self._separator)
        cell = rf'(?: *+"(?:[^"]|"")*+" *+| *+(?!")[^{separator}\r\n]*+)'
        self._well_quoted = re.compile(rf"{cell}(?:{separator}{cell})*+[\r\n]*")

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        reader = self._split(self._feed())
        for self._number in count(1):
            self._record_lines.clear()
            self._record_size = 0
            try:
                fields = next(reader, None)
            except csv.Error as error:
                raise self._overlong() from error
            if fields is None:
                return
            # A stray quote swallows the rows up to the next quote, which then closes in the middle of a cell.
            if len(self._record_lines) > 1 and not self._well_quoted.fullmatch("".join(self._record_lines)):
                raise self._unclosed_quote()
            yield self._number, self._resplit(fields)

    def _split(self, lines: Iterator[str]) -> Iterator[list[str]]:
        return csv.reader(lines, delimiter=self._separator, skipinitialspace=True)

    def _feed(self) -> Iterator[str]:
        for line in self._lines:
            self._record_lines.append(line)
            self._record_size += len(line)
            if self._record_size > _LONGEST_RECORD:
                raise self._overlong()
            yield line
        if self._record_lines:  # the reader wants more of a record, and the file has ended
            raise self._unclosed_quote()

    def _resplit(self, fields: list[str]) -> list[str]:
        """A spreadsheet that opened the file as one column saves quotes around just the lines that had quotes."""
        if len(fields) == 1 < self._width and len(self._record_lines) == 1 and '"' in fields[0]:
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
