"""What a cell can hold, and the readings of a cell that need no evidence from its column."""

import re
import unicodedata
from datetime import date
from decimal import Decimal
from string import ascii_uppercase
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from .problems import ValueProblem, shorten

Cell = str | Decimal | date | bool | None

# Errors are kept as text, so that they can never pass for a blank or a zero.
UNCALCULATED = "#FORMULA!"
UNKNOWN_ERROR = "#ERROR!"
_ERRORS = frozenset(
    f"{UNCALCULATED} {UNKNOWN_ERROR} #NULL! #DIV/0! #VALUE! #REF! #NAME? #NUM! #N/A #SPILL! #CALC! "
    "#¡NULO! #¡DIV/0! #¡VALOR! #¡REF! #¿NOMBRE? #¡NUM! #N/D #NULO! #VALOR! #NOME? #NÚM! "
    "#NUL! #VALEUR! #NOM? #NOMBRE!".split()
)
_YES = frozenset({"yes", "y", "si", "sim", "s", "oui", "true", "t", "verdadero", "verdadeiro", "vrai", "v", "1", "x"})
_NO = frozenset({"no", "n", "nao", "non", "false", "falso", "faux", "f", "0"})
_TICKS = frozenset("✓✔☑")
_ODD_SPACES = re.compile("[\u00a0\u2007\u2009\u202f]")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_FULL_WIDTH_FIGURE = re.compile(r"[-+.,/%\s0-9＋-９％]+")
_UNTIDY = re.compile("[\u00a0\u00ad\u2007\u2009\u200b-\u200f\u202a-\u202f\u2060\ufeff＋-９％]")


class Percentage(Decimal):
    """A workbook number that is shown with a percent sign. Its value is the fraction: 5% is 0.05."""


class NumberStyle(NamedTuple):
    """What a workbook's number format adds to a number: `0.0," t"` shows 1500 as 1.5 t."""

    unit: str = ""
    places: int | None = None
    thousands: int = 0  # how many times it is divided by a thousand to be shown
    percent: bool = False
    padded_to: int = 0  # the digits that leading zeros fill it out to


class Formatted(Decimal):
    """A workbook number whose format says more than its value does."""

    style: NumberStyle

    def __new__(cls, number: Decimal | str, style: NumberStyle) -> "Formatted":
        formatted = super().__new__(cls, number)
        formatted.style = style
        return formatted

    def __reduce__(self) -> Any:
        return Formatted, (str(self), self.style)


class Month(date):
    """A month's first day, which is written without its day."""

    def isoformat(self) -> str:
        return super().isoformat()[:7]


def is_plain_text(text: str) -> bool:
    """Whether `tidy` would do no more than trim it, or any part of it."""
    if "\r" in text:
        return False
    return text.isascii() or (not _UNTIDY.search(text) and unicodedata.is_normalized("NFC", text))


def tidy(text: str) -> str | None:
    """Trim text and remove the differences that nobody can see."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", _ODD_SPACES.sub(" ", text)))
        if _FULL_WIDTH_FIGURE.fullmatch(text):
            text = unicodedata.normalize("NFKC", text)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.strip() or None


def fold(text: str) -> str:
    """Remove case, accents, punctuation and spacing, for matching headings and choices."""
    # Ordinal signs go first, so that "Nº" matches "N°" and "N.".
    letters = unicodedata.normalize("NFKD", text.replace("º", "").replace("ª", "")).casefold()
    return "".join(filter(str.isalnum, letters))


def cell_text(cell: Cell) -> str:
    """The cell as text: numbers with a decimal point and no exponent, dates as ISO, a blank as ""."""
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "true" if cell else "false"
    if isinstance(cell, Decimal):
        return format(cell, "f")
    if isinstance(cell, date):
        return cell.isoformat()
    return str(cell)


def column_letter(index: int) -> str:
    """The letter of a column counted from zero: 0 is A and 26 is AA."""
    letters = ""
    while index >= 0:
        letters = ascii_uppercase[index % 26] + letters
        index = index // 26 - 1
    return letters


def is_error_cell(cell: Cell) -> bool:
    """Whether the cell holds a spreadsheet error, or a formula whose result was not saved."""
    return isinstance(cell, str) and cell in _ERRORS


def describe_error(cell: Cell) -> str:
    if cell == UNCALCULATED:
        return _("The cell holds a formula with no saved result. Open the file in a spreadsheet and save it again.")
    return _("The cell holds the spreadsheet error %(value)s. Correct the formula or type the value.") % {"value": cell}


def require_value(cell: Cell) -> None:
    if cell is None:
        raise ValueProblem(_("The cell is empty."))
    if is_error_cell(cell):
        raise ValueProblem(describe_error(cell))


def read_yes_no(cell: Cell) -> bool:
    """Read yes or no in English, Spanish, Portuguese or French. What a blank means is for the caller to decide."""
    require_value(cell)
    if isinstance(cell, bool | Decimal) and cell in (0, 1):
        return bool(cell)
    text = cell_text(cell).strip()
    # Folding would turn "-1" into a yes and "S/N" into a word, so only plain words are folded.
    word = fold(text) if text.rstrip(".").isalpha() else re.sub(r"[.,]0{1,2}$", "", text)
    if word in _YES or word in _TICKS:
        return True
    if word in _NO:
        return False
    raise ValueProblem(_("“%(value)s” is neither yes nor no. Write yes or no.") % {"value": shorten(text)})
