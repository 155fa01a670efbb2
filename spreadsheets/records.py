"""A sheet seen as a header and the records below it."""

from collections.abc import Iterator
from itertools import islice, pairwise
from statistics import median_high

from django.utils.translation import gettext as _

from .blocks import Block, Row
from .cells import cell_text, column_letter, describe_error, fold, is_error_cell
from .headers import Known, heading_of
from .layout import Arrangement, Layout, find_layout
from .problems import FileProblem, shorten
from .sheet import HEADER_SEARCH_ROWS, Sheet


def find_header(sheet: Sheet, known: Known | None = None) -> int:
    """How many non-blank rows lie above the header."""
    rows = list(islice(sheet.rows(), HEADER_SEARCH_ROWS))
    if not rows:
        raise FileProblem(_("The file is empty."), sheet.name)
    filled = [[heading_of(cell) for cell in row.cells if cell is not None] for row in rows]
    if known:
        recognised = [{fold(text) or text for text in texts if known(text)} for texts in filled]
        if best := max(recognised, key=len):
            # A second block's header may have a column more than the first's.
            return next(index for index, texts in enumerate(recognised) if 3 * len(texts & best) >= 2 * len(best))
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
        return sum(known(heading_of(cell)) for cell in header.cells if cell is not None)

    return max([sheet for sheet in sheets if not sheet.hidden] or sheets, key=known_headings)


class Records:
    """The rows below a sheet's header, each as wide as the header. It can be iterated many times.

    Where the header comes again in another order, the cells below it are put back in the first one's order.
    """

    def __init__(self, sheet: Sheet, known: Known | None = None) -> None:
        self._take_layout(sheet, find_layout(sheet, find_header(sheet, known), known))
        headings = self.layout.headings
        self._used_columns = [index for index, text in enumerate(headings) if not known or (text and known(text))]
        if known:
            self._refuse_repeated_headings()

    def _take_layout(self, sheet: Sheet, layout: Layout) -> None:
        self.sheet = sheet
        self.layout = layout
        self.header_row = layout.headers[0].last_row
        self.headers = _unique(layout.headings)
        # The rows further down that hold headings or units.
        self.heading_rows = {row for each in layout.headers[1:] for row in range(each.first_row, each.last_row + 1)}

    def __iter__(self) -> Iterator[Row]:
        for block in self.blocks():
            yield from (row for row in block.rows() if row.number not in self.heading_rows)

    def blocks(self) -> Iterator[Block]:
        """Every row below the header, those in `heading_rows` too."""
        for block, arrangement in self.layout.sections(self.sheet.blocks()):
            problems = self._shift_problems(block, arrangement)
            arranged = block.arranged(arrangement.columns, len(self.headers))
            arranged.problems = self._error_problems(arranged) | problems
            yield arranged

    def sound_blocks(self) -> Iterator[Block]:
        """The records that have no problem."""
        for block in self.blocks():
            yield block.without(self.heading_rows.intersection(block.numbers) | block.problems.keys())

    def _refuse_repeated_headings(self) -> None:
        """The caller would use one of two columns that it knows by the same name, and lose the other."""
        seen: dict[str, int] = {}
        for index in self._used_columns:
            heading = self.layout.headings[index]
            first = seen.setdefault(fold(heading) or heading, index)
            if first != index:
                message = _("The heading “%(heading)s” is also in column %(other)s. Rename or delete one of the two.")
                details = {"heading": shorten(heading), "other": column_letter(first)}
                raise FileProblem(message % details, self.sheet.name, self.header_row, column_letter(index))

    def _shift_problems(self, block: Block, arrangement: Arrangement) -> dict[int, str]:
        may_be_split = self.sheet.separator == "," and max(block.written_widths) > arrangement.usual_width
        if block.width <= len(arrangement.columns) and not may_be_split:
            return {}
        found = {row.number: self._shift_problem(row, arrangement) for row in block.trimmed_rows()}
        return {number: problem for number, problem in found.items() if problem}

    def _shift_problem(self, row: Row, arrangement: Arrangement) -> str | None:
        if len(row.cells) > len(arrangement.columns):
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
        if self.sheet.separator == "," and row.written_width > arrangement.usual_width:
            for left, right in pairwise(map(cell_text, row.cells)):
                if left[-1:].isdigit() and right[:1].isdigit():
                    return _(
                        "The row has more commas than the header, so a number may have been split in two. "
                        "Put quotes around the number, or delete the extra commas."
                    )
        return None

    def _error_problems(self, block: Block) -> dict[int, str]:
        """Each row's first error."""
        return {
            number: str(FileProblem(describe_error(cell), column=column_letter(index)))
            for index in reversed(self._used_columns)
            for number, cell in zip(block.numbers, block.column(index), strict=True)
            if is_error_cell(cell)
        }


class LooseRecords(Records):
    """For a caller that lets its user choose the columns: headings may be missing or repeated, and cells hold errors.

    `position` is what `find_header` gave. `headings` are as written, and `headers` are the same made unique.
    With `known`, a header further down may bring columns of its own. Give the `layout` to read a sheet as before.
    """

    def __init__(self, sheet: Sheet, position: int, known: Known | None = None, layout: Layout | None = None) -> None:
        self.position = position
        self._used_columns = []
        self._take_layout(sheet, layout or find_layout(sheet, position, known, loose=True))
        self.headings = self.layout.headings


def _unique(headings: list[str]) -> list[str]:
    written = {heading.casefold() for heading in headings}
    names: dict[str, str] = {}
    for index, heading in enumerate(headings):
        name = heading or column_letter(index)
        while name.casefold() in names or (name != heading and name.casefold() in written):
            name = f"{name} ({column_letter(index)})"
        names[name.casefold()] = name
    return list(names.values())
