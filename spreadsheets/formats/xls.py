"""Reads Excel's workbooks through calamine, in a child process: XLS here, and XLSX and XLSB for their modules."""

import io
import json
import struct
import subprocess
import sys
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from ..cells import Cell, tidy
from ..limits import Limits
from ..problems import FileProblem, damaged_workbook, not_a_table, protected_workbook
from ..sheet import SheetCollector
from . import xls_worker
from .compound import CompoundFile
from .marks import Marks, SheetMarks
from .values import stored_moment, stored_number, styled
from .xls_errors import find_marks

_TIMEOUT_SECONDS = 60


def read_xls(data: bytes, collector: SheetCollector) -> None:
    try:
        marks = find_marks(_workbook_stream(data), collector.limits)
    except (struct.error, ValueError, IndexError) as error:
        raise damaged_workbook() from error
    read_through_calamine(data, marks, collector)


def read_through_calamine(data: bytes, marks: Marks, collector: SheetCollector) -> None:
    entries = map(json.loads, io.BytesIO(_run_worker(data, collector.limits)))
    for heading in entries:
        sheet = marks.sheets.get(heading["index"]) or SheetMarks(heading["name"], collector.limits)
        collector.start_sheet(heading["name"], hidden=heading["hidden"], epoch=marks.epoch)
        merged = [(column, top + 1, bottom + 1) for (top, column), (bottom, _right) in heading["merged"]]
        for merge in [*sheet.merges, *merged]:
            collector.merge_down(*merge)
        for number, values in _with_marked_rows(iter(entries.__next__, None), sheet):
            cells = list(map(_cell, values))
            for column, styles in sheet.styles.items():
                if number < len(styles) and styles[number] and column < len(cells):
                    cells[column] = styled(cells[column], marks.styles[styles[number] - 1])
            for column, cell in sheet.cells.get(number, {}).items():
                collector.place(cells, number, column, cell)
            collector.add_row(number, cells, hidden=number in sheet.hidden_rows)


def _with_marked_rows(rows: Iterator[list[Any]], sheet: SheetMarks) -> Iterator[tuple[int, list[Any]]]:
    """To calamine, a row that holds only errors is blank."""
    marked = sorted(sheet.cells, reverse=True)
    for number, values in rows:
        while marked and marked[-1] <= number:
            if (earlier := marked.pop()) < number:
                yield earlier, []
        yield number, values
    yield from ((number, []) for number in reversed(marked))


def _workbook_stream(data: bytes) -> bytes:
    container = CompoundFile(data)
    if "encryptedpackage" in container.streams:
        raise protected_workbook()
    for name in ("workbook", "book"):
        if name in container.streams:
            return container.read(name)
    raise not_a_table()


def _run_worker(data: bytes, limits: Limits) -> bytes:
    # -P keeps this folder's modules from hiding the standard library's.
    command = [sys.executable, "-P", xls_worker.__file__, str(limits.max_bytes)]
    try:
        result = subprocess.run(command, input=data, capture_output=True, timeout=_TIMEOUT_SECONDS, check=False)
    except subprocess.TimeoutExpired as error:
        raise _unreadable() from error
    if result.returncode == xls_worker.PROTECTED_STATUS:
        raise protected_workbook()
    if len(result.stdout) > limits.max_bytes:
        raise limits.too_large_unpacked()
    if result.returncode:
        raise _unreadable() from ChildProcessError(result.stderr.decode(errors="replace"))
    return result.stdout


def _unreadable() -> FileProblem:
    return FileProblem(_("The workbook is damaged or too large to read. Save it again, or save it as CSV."))


def _cell(value: str | bool | float | list[str]) -> Cell:
    if isinstance(value, str):
        return tidy(value.replace("\0", ""))
    if isinstance(value, list):
        return stored_moment(datetime.fromisoformat(value[0]))
    return value if isinstance(value, bool) else stored_number(value)
