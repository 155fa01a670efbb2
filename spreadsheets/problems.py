"""The two errors that this package raises. Their messages are translated and meant for the user."""

from django.utils.translation import gettext as _

QUOTED_LENGTH = 60


class FileProblem(Exception):
    """The file cannot be used. `row` is the number and `column` the letter that a spreadsheet shows."""

    def __init__(
        self, message: str, sheet: str | None = None, row: int | None = None, column: str | None = None
    ) -> None:
        super().__init__(message)
        self.message = message
        self.sheet = sheet or None
        self.row = row
        self.column = column

    def __str__(self) -> str:
        parts = []
        if self.sheet:
            parts.append(_("sheet “%(sheet)s”") % {"sheet": self.sheet})
        if self.row:
            parts.append(_("row %(row)s") % {"row": self.row})
        if self.column:
            parts.append(_("column %(column)s") % {"column": self.column})
        place = ", ".join(parts)
        return f"{place[0].upper()}{place[1:]}: {self.message}" if place else self.message


class ValueProblem(ValueError):
    """One value is unreadable or ambiguous. The caller knows the row and the column, and adds them."""


def shorten(text: str) -> str:
    """Cut a value to a length that fits in a message."""
    return text if len(text) <= QUOTED_LENGTH else text[:QUOTED_LENGTH] + "…"


def damaged_workbook() -> FileProblem:
    return FileProblem(_("The workbook is damaged or incomplete. Save it again and send the new copy."))


def protected_workbook() -> FileProblem:
    return FileProblem(_("The workbook is protected by a password. Save a copy without the password."))


def not_a_table() -> FileProblem:
    return FileProblem(_("The file is not a table in a supported format. Save it as CSV, XLSX, XLS or ODS."))
