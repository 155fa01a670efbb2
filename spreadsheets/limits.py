"""How much a file may hold, and the refusals beyond that."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from .problems import FileProblem

MEGABYTE = 1024 * 1024


@dataclass(frozen=True)
class Limits:
    max_rows: int = 500_000  # per sheet, below the header
    max_bytes: int = 100 * MEGABYTE  # as sent, and again once unpacked
    max_columns: int = 256
    max_cell_length: int = 32_767  # what a spreadsheet cell holds
    max_cells: int = 20_000_000  # in the whole file
    max_sheets: int = 200

    def too_large(self) -> FileProblem:
        message = _("The file is larger than %(size)s MB. Split it into smaller files.")
        return FileProblem(message % {"size": self._megabytes()})

    def too_large_unpacked(self) -> FileProblem:
        message = _("Once unpacked, the workbook is larger than %(size)s MB. Save it as CSV or split it.")
        return FileProblem(message % {"size": self._megabytes()})

    def too_many_rows(self, sheet: str) -> FileProblem:
        message = _("There are more than %(limit)s rows of data. Split them into several files.")
        return FileProblem(message % {"limit": self.max_rows}, sheet)

    def too_many_columns(self, sheet: str, row: int, column: str | None) -> FileProblem:
        message = _("Only the first %(limit)s columns may be used. Delete what is beyond them.")
        return FileProblem(message % {"limit": self.max_columns}, sheet, row, column)

    def cell_too_long(self, sheet: str, row: int, column: str | None = None) -> FileProblem:
        message = _("A cell holds more than %(limit)s characters. Shorten it.")
        return FileProblem(message % {"limit": self.max_cell_length}, sheet, row, column)

    def too_many_cells(self, sheet: str | None = None, row: int | None = None) -> FileProblem:
        message = _("The file has more than %(limit)s cells. Split it into smaller files.")
        return FileProblem(message % {"limit": self.max_cells}, sheet, row)

    def too_many_sheets(self) -> FileProblem:
        message = _("The workbook has more than %(limit)s sheets. Delete those that are not needed.")
        return FileProblem(message % {"limit": self.max_sheets})

    def _megabytes(self) -> str:
        return f"{self.max_bytes / MEGABYTE:.4g}"
