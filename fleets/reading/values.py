"""Reads one cell as the value that a rating request takes. None means that the cell says nothing."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from common.forms import LARGEST
from spreadsheets import Cell, Measure, QuantityColumn, Spelling, ValueProblem, cell_text, read_yes_no
from spreadsheets.cells import Formatted, require_value
from spreadsheets.dates import without_time
from spreadsheets.problems import shorten
from tariffs.engine.jsontext import read_json
from tariffs.engine.messages import Refused
from tariffs.engine.questions import LONGEST_IDENTITY
from tariffs.wording.words import say

from .names import Names, list_items, name_key

Read = Callable[[Cell], Any]
# The values of many texts at once, or None if any of them needs a closer look.
ReadPlain = Callable[[Sequence[str]], Sequence[Any] | None]

AMOUNT_PLACES = 10
_PLACEHOLDERS = frozenset(
    {"-", "--", "---", "–", "—", "n/a", "n.a.", "na", "null", "no aplica", "não aplicável", "sans objet", "néant"}
)
_CLAIM_COUNTS = re.compile(r"[0-9]{1,2}(?:\s*[\s,;|/]\s*[0-9]{1,2}){0,200}")
_LETTER_OR_DIGIT = re.compile(r"[^\W_]")
_TIDY_TEXT = r"[^\W_]\S*+(?: \S++)*+"
_is_tidy_text = re.compile(_TIDY_TEXT).fullmatch
_are_tidy_lines = re.compile(rf"{_TIDY_TEXT}(?:\n{_TIDY_TEXT})*+").fullmatch
_LONGEST_LIST = 2000
_CENT = Decimal("0.01")


def is_placeholder(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _PLACEHOLDERS


def bare_date(cell: Cell) -> Cell:
    """Without its time of day, which in a count of days is the fraction."""
    if isinstance(cell, Decimal):
        return Decimal(int(cell))
    return without_time(cell) if isinstance(cell, str) else cell


def date_reader(spelling: Spelling, column: int) -> Callable[[Cell], date]:
    return lambda cell: spelling.date(bare_date(cell), column)


def number_reader(spelling: Spelling, column: int, heading: str, measure: Measure) -> Callable[[Cell], Decimal]:
    return QuantityColumn(spelling, column, measure, heading).read


def amount_reader(
    read_number: Read, most: Decimal = LARGEST - 1, round_off: Callable[[Decimal, Cell], Decimal] | None = None
) -> Read:
    """It takes the amounts that the quote form takes. `round_off` shortens one that a spreadsheet calculated."""

    def read(cell: Cell) -> Decimal | None:
        amount = read_number(cell)
        if amount is None or (0 <= amount <= most and not amount % _CENT):
            return amount
        if round_off:
            amount = round_off(amount, cell)
        if not 0 <= amount <= most or amount != round(amount, AMOUNT_PLACES):
            message = _("“%(value)s” is not an amount from 0 to %(most)s, with at most %(places)s decimals.")
            raise ValueProblem(
                message % {"value": shorten(cell_text(cell)), "most": say(most), "places": AMOUNT_PLACES}
            )
        return amount

    return read


def plain_amounts(column: QuantityColumn, texts: Sequence[str]) -> list[Decimal] | None:
    amounts = column.read_ordinary(texts)
    if not amounts or max(amounts) > LARGEST - 1 or any(amount % _CENT for amount in amounts):
        return None
    return amounts


def word_reader(kind: str, names: Names, options: list[str], translations: Mapping[str, str]) -> Read:
    """Reads a category, a choice, a list of either, or yes and no."""

    def unknown(text: str) -> ValueProblem:
        shown = ", ".join(options[:12]) + (", …" if len(options) > 12 else "")
        message = _("“%(value)s” is not one of the choices: %(choices)s.")
        return ValueProblem(message % {"value": shorten(text), "choices": shown})

    def one(text: str) -> str | None:
        code = translations.get(name_key(text))
        if code not in ("", *options):
            code = names.category(text) if kind == "category" else names.one(text)
        if code is None:
            raise unknown(text)
        return code or None

    def several(text: str) -> list[str] | None:
        if len(text) > _LONGEST_LIST:
            raise unknown(text)
        if (whole := translations.get(name_key(text))) in options:
            return [whole]
        if found := names.several(text):
            return found
        return [code for item in list_items(text) for code in names.several(item) or filter(None, [one(item)])] or None

    def yes_no(cell: Cell) -> bool | None:
        try:
            return read_yes_no(cell)
        except ValueProblem:
            if (word := translations.get(name_key(cell_text(cell)))) is None:
                raise
            return word == "yes" if word else None

    def read(cell: Cell) -> Any:
        require_value(cell)
        if kind in ("yes_no", "tick"):
            return yes_no(cell)
        return several(cell_text(cell)) if kind in ("list", "categories") else one(cell_text(cell))

    return read


def read_history(cell: Cell) -> Any:
    """The number of claims in each earlier year, oldest first, or the JSON that a rating request takes."""
    text = cell_text(cell)
    if _CLAIM_COUNTS.fullmatch(text):
        return [{"claims": [{}] * int(count)} for count in re.findall("[0-9]+", text)]
    if not text.startswith("["):
        message = _("“%(value)s” is not a history. Write each year's number of claims, oldest first, such as 0 1 0.")
        raise ValueProblem(message % {"value": shorten(text)})
    try:
        return read_json(text)
    except Refused as refused:
        raise ValueProblem(say(refused.refusal.message)) from refused


def plain_texts(longest: int, texts: Sequence[str]) -> Sequence[str] | None:
    lines = "\n".join(texts)
    if max(map(len, texts), default=0) > longest or not _are_tidy_lines(lines):
        return None
    lowered = lines.lower().split("\n")
    return texts if len(lowered) == len(texts) and _PLACEHOLDERS.isdisjoint(lowered) else None


def identity_reader() -> Read:
    """A workbook may hold 00123 as a number whose format shows the zeros."""
    read = text_reader(LONGEST_IDENTITY)
    return lambda cell: read(cell_text(cell).zfill(cell.style.padded_to) if isinstance(cell, Formatted) else cell)


def text_reader(longest: int) -> Read:
    def read(cell: Cell) -> str | None:
        if type(cell) is str and len(cell) <= longest and _is_tidy_text(cell):
            return cell
        require_value(cell)
        text = " ".join(cell_text(cell).split())
        if len(text) > longest:
            raise ValueProblem(_("It is longer than %(limit)s characters.") % {"limit": longest})
        return text if _LETTER_OR_DIGIT.search(text) else None

    return read
