"""Run as a script: takes an XLS workbook on standard input and prints its sheets and rows as JSON lines.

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
    written = 0
    for index, about in enumerate(workbook.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet, hidden = workbook.get_sheet_by_index(index), about.visible != SheetVisibleEnum.Visible
        heading = {"index": index, "name": about.name, "hidden": hidden, "merged": sheet.merged_cell_ranges or []}
        written += sys.stdout.write(json.dumps(heading) + "\n")
        for number, values in enumerate(sheet.to_python(skip_empty_area=False), start=1):
            filled = [(column, value) for column, value in enumerate(values) if value != ""]
            written += sys.stdout.write(json.dumps([number, filled], default=_encode_moment) + "\n")
            if written > max_output:  # the parent sees the excess and refuses the file
                return


if __name__ == "__main__":
    main(int(sys.argv[1]))
