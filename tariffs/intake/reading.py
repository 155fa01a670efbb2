"""From a document to the tables that are proposed to the officer."""

import re
from collections.abc import Iterator
from itertools import islice

from django.utils import translation
from django.utils.translation import gettext as _

from common.language import language as interface_language

from ..engine import Spec
from . import facts
from .blocks import Unreadable
from .figures import read_figure
from .finding import Printed, printed_tables
from .found import FoundTable, Gazette, Habits, Use
from .leftovers import passed_over
from .opening import open_document
from .proposing import propose
from .shaping import shaped
from .style import proven_mark
from .tables import is_held

MOST_TABLES = 200
_GROUPED_TWICE = re.compile(r"(?<![0-9.,])[0-9]{1,3}[.,][0-9]{3}(?:[.,][0-9]{3})*[.,][0-9]{2,3}(?![0-9.,]*[0-9])")


def read_gazette(content: bytes, pages: range | None = None, draft: Spec | None = None, currency: str = "") -> Gazette:
    """`draft` is what the tables will be added to, if anything. `currency` overrules the text. Raises Unreadable."""
    document = open_document(content, pages)
    lines = document.lines
    text = "\n".join(lines)
    language = facts.language_of(text)
    labels_in = language or interface_language()
    with translation.override(labels_in):
        printed, outside = printed_tables(document.blocks)
        tables = list(islice(_found_tables(printed), MOST_TABLES + 1))
    if not tables:
        raise Unreadable(_("No table of figures was found. Try pasting the table, with a tab between its cells."))
    if len(tables) > MOST_TABLES:
        raise Unreadable(_("There are more than %(limit)s tables. Send them in parts.") % {"limit": MOST_TABLES})
    texts = [figure for table in tables for figure in table.figures]
    signs = [figure.currency for figure in map(read_figure, texts) if figure and figure.currency]
    country = facts.country_of(text, language)
    currency = currency or facts.currency_of(text, signs, language, country)
    mark = proven_mark([*texts, *_GROUPED_TWICE.findall(text)])
    decimals = facts.decimals_of(currency or (draft.currency if draft else ""), text)
    for table in tables:
        table.habits = Habits(language=language, decimal_mark=mark, decimals=decimals)
    with translation.override(labels_in):
        propose(tables, draft)
    for table in tables:
        table.state = "left_out" if draft and is_held(table, draft) else "open"
    title, reference = facts.name_of(lines)
    has_bounds = any(dimension.use == Use.BOUND for table in tables for dimension in table.dimensions)
    return Gazette(
        tables=tables,
        language=labels_in,
        title=title,
        reference=reference,
        authority=facts.authority_of(lines),
        country=country,
        currency=currency,
        regime="band" if has_bounds else "floor" if facts.sets_floor(lines) else "fixed",
        ending=document.ending,
        scanned_pages=document.scanned_pages,
        passed_over=passed_over(outside),
    )


def _found_tables(tables: list[Printed]) -> Iterator[FoundTable]:
    previous = None
    for number, printed in enumerate(tables, 1):
        numbered = _("Table %(number)s") % {"number": number}
        area = printed.grid.excerpts[0].area
        for table in shaped(printed):
            table.printed = number
            # The same rows, with no headings of their own, go on under those of the table before.
            if previous and not printed.parts.head and _headings(previous) == _headings(table):
                table.remarks = previous.remarks
            table.title = table.title or table.remarks or numbered
            table.source = table.source or (_("Page %(number)s") % {"number": area.page} if area else numbered)
            previous = table
            yield table


def _headings(table: FoundTable) -> list[list[str]]:
    return [dimension.headings for dimension in table.dimensions]
