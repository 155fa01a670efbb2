"""Run as a script: takes a workbook on standard input, and prints JSON lines: each sheet, its rows, and a null.

Calamine aborts its process when a damaged or sparse workbook makes it ask for too much memory. Here that costs one
short-lived child, not the server.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import date

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

PROTECTED_STATUS = 3
_MAX_MEMORY = 512 * 1024 * 1024


def _limit_resources() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MAX_MEMORY, _MAX_MEMORY))


def _encode_moment(moment: object) -> object:
    return [moment.isoformat()] if isinstance(moment, date) else str(moment)


def main(max_output: int) -> None:
    _limit_resources()
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        sys.exit(PROTECTED_STATUS)
    encode = json.JSONEncoder(separators=(",", ":"), default=_encode_moment).encode
    written = 0
    for index, about in enumerate(workbook.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_index(index)
        hidden = about.visible != SheetVisibleEnum.Visible
        heading = {"index": index, "name": about.name, "hidden": hidden, "merged": sheet.merged_cell_ranges or []}
        written += sys.stdout.write(json.dumps(heading) + "\n")
        # Its rows start at the sheet's first, and its columns at the first that is used.
        margin: list[object] = [""] * (sheet.start[1] if sheet.start else 0)
        for number, values in enumerate(sheet.iter_rows() if sheet.start else (), start=1):
            if values.count("") < len(values):
                while values[-1] == "":
                    values.pop()
                written += sys.stdout.write(encode([number, [*margin, *values]]) + "\n")
            if written > max_output:  # the parent sees the excess and refuses the file
                return
        sys.stdout.write("null\n")


if __name__ == "__main__":
    main(int(sys.argv[1]))
