"""A version as the annex of an official gazette: its tables, its rules and its errata."""

from collections.abc import Iterator

from django.utils import translation
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import pick, show_number
from common.pdf import render_pdf

from ..catalogue import spec_of
from ..checks.findings import cell_name
from ..engine.headings import labelled_tables
from ..engine.spec import Table
from ..models import Status, TariffVersion
from ..wording.layout import PrintedTable
from ..wording.prose.rules import rounding_words, rules_in_words
from ..wording.words import axis_label, band_words, cell_remark

# A wider table is printed in several parts, each with its row headings.
COLUMNS_A_PAGE = 12
# Setting takes about a second for each thousand cells, and nobody reads more than this on paper.
MOST_CELLS_PRINTED = 12_000


def gazette_pdf(version: TariffVersion, language: str) -> bytes:
    decree = version.decree
    spec = spec_of(version)
    tables = labelled_tables(spec)
    if sum(len(table.cells) for table in tables) > MOST_CELLS_PRINTED:
        text = _("A gazette holds at most %(limit)s cells. Export this tariff as a workbook instead.")
        raise NotAllowed(text % {"limit": show_number(MOST_CELLS_PRINTED)})
    with translation.override(language):
        draft = _("Not published. This text has no legal effect.")
        withdrawn = _("This version was withdrawn or replaced, and prices nothing new.") if version.is_withdrawn else ""
        context = {
            **decree.jurisdiction.letterhead,
            "title": pick(decree.title),
            "subtitle": decree.reference,
            "number": _("Annex · %(version)s") % {"version": version},
            "notice": (withdrawn or pick(decree.notice)) if version.status == Status.PUBLISHED else draft,
            "version": version,
            "spec": spec,
            "rounding": " ".join(rounding_words(spec)),
            "tables": [PrintedTable.in_parts(table, COLUMNS_A_PAGE) for table in tables],
            "rules": rules_in_words(spec),
            "errata": [erratum for table in tables for erratum in _errata(table)],
        }
    return render_pdf("pdf/gazette.html", context, language)


def _errata(table: Table) -> Iterator[tuple[str, str, str]]:
    """Where the figure or band in use is not the one printed: the table, the place and what was done."""
    label = pick(table.label, table.code)
    for axis in table.axes:
        for key in axis.keys:
            if key.printed:
                bands = {"printed": band_words(key.printed), "band": band_words(key.key)}
                yield label, axis_label(axis), _("The decree prints “%(printed)s”, read as “%(band)s”.") % bands
    for cell in table.cells:
        if cell.status in ("corrected", "missing") or cell.printed:
            yield label, cell_name(table, cell.key), cell_remark(cell)
