"""Reads the older binary XLS workbooks through calamine, in a child process."""

import io
import json
import struct
import subprocess
import sys
from datetime import datetime

from django.utils.translation import gettext as _

from ..cells import Cell, tidy
from ..limits import Limits
from ..problems import FileProblem, damaged_workbook, not_a_table, protected_workbook
from ..sheet import SheetCollector
from . import xls_worker
from .compound import CompoundFile
from .values import stored_moment, stored_number
from .xls_errors import SheetErrors, find_errors

_TIMEOUT_SECONDS = 60


def read_xls(data: bytes, collector: SheetCollector) -> None:
    try:
        workbook = _workbook_stream(data)
        output = _run_worker(data, collector.limits)
        errors = find_errors(workbook)
    except (struct.error, ValueError, IndexError) as error:
        raise damaged_workbook() from error
    sheet_errors: SheetErrors = {}
    for entry in map(json.loads, io.BytesIO(output)):
        if isinstance(entry, dict):
            collector.start_sheet(entry["name"], hidden=entry["hidden"])
            sheet_errors = errors[entry["index"]]
            for (top, column), (bottom, _right) in entry["merged"]:
                collector.merge_down(column, top + 1, bottom + 1)
            continue
        number, filled = entry
        cells: list[Cell] = []
        for column, value in [*filled, *sheet_errors.get(number, {}).items()]:
            collector.place(cells, number, column, _cell(value))
        collector.add_row(number, cells)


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
    if result.returncode:
        raise _unreadable() from ChildProcessError(result.stderr.decode(errors="replace"))
    if len(result.stdout) > limits.max_bytes:
        raise limits.too_large_unpacked()
    return result.stdout


def _unreadable() -> FileProblem:
    return FileProblem(_("The XLS workbook is damaged or too large to read. Save it as XLSX or CSV."))


def _cell(value: str | bool | float | list[str]) -> Cell:
    if isinstance(value, str):
        return tidy(value.replace("\0", ""))
    if isinstance(value, list):
        return stored_moment(datetime.fromisoformat(value[0]))
    return value if isinstance(value, bool) else stored_number(value)
