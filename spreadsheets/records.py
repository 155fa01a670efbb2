"""A sheet seen as a header and the records below it."""

from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from statistics import median_high, mode

from django.utils.translation import gettext as _

from .cells import Cell, cell_text, column_letter, describe_error, fold, is_error_cell
from .problems import FileProblem, shorten
from .sheet import HEADER_SEARCH_ROWS, Row, Sheet

Known = Callable[[str], bool]


def find_header(sheet: Sheet, known: Known | None = None) -> int:
    """How many non-blank rows lie above the header."""
    rows = list(islice(sheet.rows(), HEADER_SEARCH_ROWS))
    if not rows:
        raise FileProblem(_("The file is empty."), sheet.name)
    filled = [[_heading(cell) for cell in row.cells if cell is not None] for row in rows]
    if known:
        recognised = [len({text for text in texts if known(text)}) for texts in filled]
        if max(recognised):
            return recognised.index(max(recognised))
    # Titles fill few cells, and notes such as "Insurer: | Acme" start with a label or a comment sign.
    usual = median_high([len(texts) for texts in filled if len(texts) > 1] or [1])
    for index, texts in enumerate(filled):
        if len(texts) * 2 > usual and not texts[0].endswith(":") and not texts[0].startswith("# "):
            return index
    return 0


def best_sheet(sheets: list[Sheet], known: Known) -> Sheet:
    """The sheet with the most known headings, as a workbook often starts with a cover or instructions."""

    def known_headings(sheet: Sheet) -> int:
        header = next(islice(sheet.rows(), find_header(sheet, known), None))
        return sum(known(_heading(cell)) for cell in header.cells if cell is not None)

    return max([sheet for sheet in sheets if not sheet.hidden] or sheets, key=known_headings)


class Records:
    """The rows below a sheet's header, each as wide as the header. It can be iterated many times."""

    def __init__(self, sheet: Sheet, known: Known | None = None) -> None:
        self.sheet = sheet
        self._take_header(find_header(sheet, known))
        self._used_columns = [index for index, text in enumerate(self._headings) if not known or (text and known(text))]
        if known:
            self._refuse_repeated_headings()

    def _take_header(self, position: int) -> None:
        top = list(islice(self.sheet.rows(), position, position + HEADER_SEARCH_ROWS))
        self._header = top[0]
        self._headings = [_heading(cell) for cell in self._header.cells]
        self._usual_width = max(mode(row.written_width for row in top), self._header.written_width)
        self.header_row = self._header.number
        self.headers = _unique(self._headings)

    def __iter__(self) -> Iterator[Row]:
        width = len(self.headers)
        for row in self.sheet.rows():
            if row.number <= self.header_row or self._repeats_header(row.cells):
                continue
            row.cells += [None] * (width - len(row.cells))
            row.problem = self._shift_problem(row) or self._error_problem(row)
            del row.cells[width:]
            yield row

    def _refuse_repeated_headings(self) -> None:
        """The caller would use one of two columns that it knows by the same name, and lose the other."""
        seen: dict[str, int] = {}
        for index in self._used_columns:
            heading = self._headings[index]
            first = seen.setdefault(fold(heading) or heading, index)
            if first != index:
                message = _("The heading “%(heading)s” is also in column %(other)s. Rename or delete one of the two.")
                details = {"heading": shorten(heading), "other": column_letter(first)}
                raise FileProblem(message % details, self.sheet.name, self._header.number, column_letter(index))

    def _repeats_header(self, cells: list[Cell]) -> bool:
        return len(cells) == len(self._headings) and all(
            _heading(cell).casefold() == heading.casefold() for cell, heading in zip(cells, self._headings, strict=True)
        )

    def _shift_problem(self, row: Row) -> str | None:
        if len(row.cells) > len(self.headers):
            details = {"column": column_letter(len(row.cells) - 1), "value": shorten(cell_text(row.cells[-1]))}
            if self.sheet.separator:
                return (
                    _(
                        "The row has more cells than the header: “%(value)s” is in column %(column)s. "
                        "Put quotes around any value that contains the separator, or give the column a heading."
                    )
                    % details
                )
            return _("“%(value)s” is in column %(column)s, which has no heading. Add a heading or delete it.") % details
        # When the last column is blank, a split number pushes only that blank past the header.
        if self.sheet.separator == "," and row.written_width > self._usual_width:
            for left, right in pairwise(map(cell_text, row.cells)):
                if left[-1:].isdigit() and right[:1].isdigit():
                    return _(
                        "The row has more commas than the header, so a number may have been split in two. "
                        "Put quotes around the number, or delete the extra commas."
                    )
        return None

    def _error_problem(self, row: Row) -> str | None:
        for index in self._used_columns:
            if is_error_cell(row.cells[index]):
                return str(FileProblem(describe_error(row.cells[index]), column=column_letter(index)))
        return None


class LooseRecords(Records):
    """For a caller that lets its user choose the columns: headings may be missing or repeated, and cells hold errors.

    `position` is what `find_header` gave. `headings` are as written, and `headers` are the same made unique.
    """

    def __init__(self, sheet: Sheet, position: int) -> None:
        self.sheet, self.position, self._used_columns = sheet, position, []
        self._take_header(position)
        # In a text file, a cell beyond the header's last separator has been pushed there.
        width = min(sheet.width, self._header.written_width) if sheet.separator else sheet.width
        self.headings = self._headings + [""] * (width - len(self._headings))
        self.headers = _unique(self.headings)


def _heading(cell: Cell) -> str:
    return " ".join(cell_text(cell).split())


def _unique(headings: list[str]) -> list[str]:
    written = {heading.casefold() for heading in headings}
    names: dict[str, str] = {}
    for index, heading in enumerate(headings):
        name = heading or column_letter(index)
        while name.casefold() in names or (name != heading and name.casefold() in written):
            name = f"{name} ({column_letter(index)})"
        names[name.casefold()] = name
    return list(names.values())
