"""A file of risks, read as a fleet file is."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from common.language import show_number
from fleets.reading import FleetReader, Matching, Survey, Vocabulary, match_columns, open_table
from fleets.reading.doubts import Doubt
from spreadsheets import DateOrder, DecimalMark, FileProblem, cell_text, fold
from spreadsheets.notation import style_of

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
        version = comparison.version
        style = style_of(version.decree.jurisdiction.number_locale)
        self.vocabulary = Vocabulary(version.decree.code, comparison.tariffs, style=style, today=version.valid_from)
        self.table, sheets = open_table(content, self.vocabulary)
        survey = Survey.of(self.table, sheets)
        if not 0 < survey.rows <= MOST_ROWS:
            text = _("A portfolio has from 1 to %(limit)s rows below its header.")
            raise FileProblem(text % {"limit": show_number(MOST_ROWS)})
        columns = match_columns(survey, self.vocabulary)
        self._insurer = next((n for n, text in enumerate(survey.headings) if fold(text) in _INSURER_HEADINGS), None)
        self._matching = Matching(columns, decimal_mark=decimal_mark, date_order=date_order)
        self._reader = FleetReader(self.table, self.vocabulary, self._matching)
        # Those of the file as it came, before anything is settled.
        self.doubts = self._reader.doubts
        self.count = survey.rows
        self.ignored = [header for n, header in enumerate(survey.headers) if not columns[n] and n != self._insurer]
        self.unread_count = 0
        self.unread: list[tuple[int, str]] = []

    def settle(self, units: list[str], confirmed: list[int]) -> None:
        """Take each column's stated unit, and the columns whose figures are right as they stand."""
        matching = replace(self._matching, units=units, confirmed=confirmed)
        self._reader = FleetReader(self.table, self.vocabulary, matching)

    @property
    def unconfirmed(self) -> list[Doubt]:
        return self._reader.unconfirmed

    def __iter__(self) -> Iterator[Risk]:
        insurers: dict[str, str] = {}
        for entry in self._reader.entries(with_filing=False):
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
