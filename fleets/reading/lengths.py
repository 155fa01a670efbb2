"""A column that gives the length of cover, such as `3 years`, instead of its last day."""

import re
from collections.abc import Callable
from contextlib import suppress

from django.utils.translation import gettext as _

from spreadsheets import Cell, ValueProblem, cell_text, fold
from spreadsheets.cells import require_value
from spreadsheets.problems import shorten
from spreadsheets.unit_words import words_in
from tariffs.engine.lengths import MOST_YEARS, YEAR, Length, UnreadableLengths, read_lengths

# A question's code cannot hold a hyphen.
LENGTH = "cover-length"
_COUNT = re.compile(r"([0-9]{1,3})(?:[.,]0{1,2})?")
_YEARLY = frozenset({"annual", "yearly", "anual", "annuel", "annuelle"})


def length_unit(text: str) -> str:
    """The word for years, months or days that a heading has, if it has just one."""
    units = {word for word in words_in(text) if len(word) > 1 and _length(f"1 {word}")}
    return units.pop() if len(units) == 1 else ""


def may_be_length(text: str) -> bool:
    return bool(_COUNT.fullmatch(text) or _length(text))


def length_reader(unit: str) -> Callable[[Cell], Length]:
    """`unit` is that of a bare number."""

    def read(cell: Cell) -> Length:
        require_value(cell)
        text = cell_text(cell)
        count = _COUNT.fullmatch(text)
        if count and not unit:
            raise ValueProblem(
                _("The column could be in more than one unit. State its unit, or write it in the heading.")
            )
        if length := _length(f"{count[1]} {unit}" if count else text):
            return length
        message = _("“%(value)s” is not a length of up to %(limit)s years. Write it like 2 years, 6 months or 30 days.")
        raise ValueProblem(message % {"value": shorten(text), "limit": MOST_YEARS})

    return read


def _length(text: str) -> Length | None:
    if fold(text) in _YEARLY:
        return YEAR
    with suppress(UnreadableLengths):
        # The engine reads French with its accents.
        (shortest, longest), *others = read_lengths(text[:60].replace("annee", "an")).entries
        return shortest if shortest == longest and not others else None
    return None
