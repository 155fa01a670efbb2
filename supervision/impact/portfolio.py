"""A file of risks, read as a fleet file is. Nothing of it is stored."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from common.language import show_number
from fleets.reading import Matching, Survey, Vocabulary, match_columns, open_table, read_entries
from spreadsheets import DateOrder, DecimalMark, FileProblem, cell_text, fold

from .pricing import Comparison
from .study import Risk
from .tables import Table

MOST_ROWS = 50_000
MOST_INSURERS = 500
MOST_PROBLEMS_KEPT = 200
_INSURER_HEADINGS = ("insurer", "aseguradora", "asegurador", "seguradora", "segurador", "compania", "companhia")


class Portfolio:
    """Raises FileProblem for a file that holds no table of risks."""

    def __init__(
        self, content: bytes, comparison: Comparison, decimal_mark: DecimalMark | None, date_order: DateOrder | None
    ) -> None:
        self._vocabulary = Vocabulary(comparison.version.decree.code, comparison.tariffs)
        self._table, sheets = open_table(content, self._vocabulary)
        survey = Survey.of(self._table, sheets)
        if not 0 < survey.rows <= MOST_ROWS:
            text = _("A portfolio has from 1 to %(limit)s rows below its header.")
            raise FileProblem(text % {"limit": show_number(MOST_ROWS)})
        columns = match_columns(survey, self._vocabulary)
        self._insurer = next((n for n, text in enumerate(survey.headings) if fold(text) in _INSURER_HEADINGS), None)
        self._matching = Matching(columns, decimal_mark=decimal_mark, date_order=date_order)
        self.count = survey.rows
        self.ignored = [header for n, header in enumerate(survey.headers) if not columns[n] and n != self._insurer]
        self.unread_count = 0
        self.unread: list[tuple[int, str]] = []

    def __iter__(self) -> Iterator[Risk]:
        insurers: dict[str, str] = {}
        for entry in read_entries(self._table, self._vocabulary, self._matching):
            if entry.skipped:
                continue
            if entry.problems:
                self.unread_count += 1
                if len(self.unread) < MOST_PROBLEMS_KEPT:
                    self.unread.append((entry.row, " ".join(entry.problems)))
                continue
            name = "" if self._insurer is None else cell_text(entry.cells[self._insurer])[:100]
            if len(insurers) < MOST_INSURERS:
                insurers.setdefault(fold(name), name)
            yield Risk(entry.request, insurers.get(fold(name), ""), entry.row)

    def summary(self) -> str:
        """Call it once the risks have been read."""
        counts = {"count": show_number(self.count), "unread": show_number(self.unread_count)}
        text = _("Rows in the file: %(count)s. Rows that could not be read: %(unread)s.") % counts
        unused = _("Columns that were not used: %(names)s.") % {"names": ", ".join(self.ignored)}
        return f"{text} {unused}" if self.ignored else text

    def unread_table(self) -> Table:
        headings = [_("Row"), _("Problem")]
        return Table("unread", _("Rows that could not be read"), headings, [list(row) for row in self.unread], words=2)
