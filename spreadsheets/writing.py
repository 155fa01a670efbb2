"""Writes CSV and XLSX a row at a time, so that text is never run as a formula and numbers stay exact."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice, zip_longest
from typing import IO, Any

from django.utils import timezone
from openpyxl import Workbook
from openpyxl.cell import Cell as StyledCell
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font

from .cells import Cell, Month, column_letter
from .csv_columns import csv_block, csv_text, mark_beside, written_text
from .escaping import escape_for_xlsx
from .limits import Limits

Rows = Iterable[Sequence[Cell | int]]

_XLSX_CAPACITY = Limits(max_rows=1_048_575, max_cell_length=32_767)
_DOUBLE_DIGITS = 15
_DIGITS_SHOWN_UNFORMATTED = 9
_MAX_SHOWN_DECIMALS = 30
_FIRST_RELIABLE_DATE = date(1900, 3, 1)  # spreadsheets disagree about earlier serial numbers
_MAX_NAME_LENGTH = 31
_NAME_UNSAFE = re.compile(r"[\\/*?:\[\]\x00-\x1f\ud800-\udfff\ufffe-\U0010ffff]")
_ROWS_MEASURED = 200
_CHUNK_ROWS = 250
_NARROWEST = 10
_WIDEST = 60
_BOLD = Font(name="Calibri", size=11, bold=True)


def write_csv(stream: IO[bytes] | IO[str], rows: Rows, separator: str = ",") -> None:
    """Write UTF-8 with the byte-order mark that spreadsheets need. With semicolons, numbers get a decimal comma."""
    output = _Output(stream)
    output.write("\ufeff")
    for text in csv_chunks(rows, separator):
        output.write(text)


def csv_lines(rows: Rows, separator: str = ",") -> Iterator[str]:
    """The same lines with no byte-order mark, for a program to read."""
    writer = csv.writer(_Echo(), delimiter=separator)
    mark = mark_beside(separator)
    for row in rows:
        yield writer.writerow([csv_text(value, mark) for value in row])


def csv_chunks(rows: Rows, separator: str = ",") -> Iterator[str]:
    """The same lines, many at a time. It is several times quicker."""
    remaining = iter(rows)
    while chunk := list(islice(remaining, _CHUNK_ROWS)):
        if len(set(map(len, chunk))) > 1 or len(chunk[0]) < 2:
            yield "".join(csv_lines(chunk, separator))
        else:
            yield csv_block(zip(*chunk, strict=True), separator)


def write_xlsx(stream: IO[bytes], sheets: Iterable[tuple[str, Rows]]) -> None:
    """Write one sheet for each name and its rows. Raises FileProblem for more than the format can hold."""
    workbook = Workbook(write_only=True)
    try:
        for name, rows in sheets:
            _fill(workbook.create_sheet(_sheet_name(name, workbook.sheetnames)), rows)
    except Exception:
        workbook.save(io.BytesIO())  # only saving makes openpyxl close and delete its temporary files
        raise
    workbook.save(stream)


class _Echo:
    def write(self, text: str) -> str:
        return text


class _Output:
    """Writes to a text or a binary stream, without taking ownership of it."""

    def __init__(self, stream: IO[Any]) -> None:
        self._stream = stream
        self._takes_text = isinstance(getattr(stream, "file", stream), io.TextIOBase)

    def write(self, text: str) -> None:
        self._stream.write(text if self._takes_text else text.encode())


def _sheet_name(wanted: str, taken: list[str]) -> str:
    base = _NAME_UNSAFE.sub(" ", str(wanted)).strip("' ")[:_MAX_NAME_LENGTH].strip("' ") or str(len(taken) + 1)
    unavailable = {"history", *(name.casefold() for name in taken)}  # Excel reserves "History"
    name = base
    copy = 1
    while name.casefold() in unavailable:
        copy += 1
        suffix = f" ({copy})"
        name = base[: _MAX_NAME_LENGTH - len(suffix)] + suffix
    return name


def _fill(sheet: Any, rows: Rows) -> None:
    # Widths precede the rows in the file, so they come from the first rows only.
    remaining = iter(rows)
    first_rows = [list(row) for row in islice(remaining, _ROWS_MEASURED)]
    for index, column in enumerate(zip_longest(*first_rows)):
        longest = max(len(written_text(value)) for value in column)
        sheet.column_dimensions[column_letter(index)].width = min(max(longest + 3, _NARROWEST), _WIDEST)
    sheet.freeze_panes = "A2"
    for number, row in enumerate(chain(first_rows, remaining), start=1):
        if number - 1 > _XLSX_CAPACITY.max_rows:
            raise _XLSX_CAPACITY.too_many_rows(sheet.title)
        values = [_xlsx_value(sheet, value, number, index) for index, value in enumerate(row)]
        sheet.append([_bold(sheet, value) for value in values] if number == 1 else values)


def _bold(sheet: Any, value: Any) -> StyledCell:
    cell = value if isinstance(value, StyledCell) else WriteOnlyCell(sheet, value)
    cell.font = _BOLD
    return cell


def _xlsx_value(sheet: Any, value: Cell | int, row: int, column: int) -> Cell | int | StyledCell:
    """A plain value where that is enough, since openpyxl is much slower with styled cells."""
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Decimal | int) and _fits_a_double(number := Decimal(value)):
        decimals = -int(number.as_tuple().exponent)
        if decimals <= 0 and number.adjusted() < _DIGITS_SHOWN_UNFORMATTED:
            return int(number)
        cell = WriteOnlyCell(sheet, float(number))
        cell.number_format = "0." + "0" * decimals if decimals > 0 else "0"
        return cell
    if isinstance(value, date) and value.toordinal() >= _FIRST_RELIABLE_DATE.toordinal():
        return _xlsx_date(sheet, value)
    text = escape_for_xlsx(written_text(value))
    if len(text) > _XLSX_CAPACITY.max_cell_length:  # openpyxl would cut it without a word
        raise _XLSX_CAPACITY.cell_too_long(sheet.title, row, column_letter(column))
    if not text.startswith(("=", "+", "-", "@", "#")):
        return text
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    cell.quotePrefix = True  # keeps it text even after someone edits the cell
    return cell


def _xlsx_date(sheet: Any, value: date) -> date | StyledCell:
    if isinstance(value, datetime):
        # A workbook has no time zones, so it gets the time that the pages show.
        return timezone.make_naive(value) if timezone.is_aware(value) else value
    if not isinstance(value, Month):
        return value
    cell = WriteOnlyCell(sheet, date(value.year, value.month, 1))
    cell.number_format = "yyyy-mm"
    return cell


def _fits_a_double(number: Decimal) -> bool:
    return (
        number.is_finite()
        and number.adjusted() < _DOUBLE_DIGITS
        and int(number.as_tuple().exponent) >= -_MAX_SHOWN_DECIMALS
        and Decimal(f"{float(number):.{_DOUBLE_DIGITS}g}") == number
    )
