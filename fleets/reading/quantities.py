"""Reads a fleet's column of numbers: in its question's unit, with seats as a sum, and with the user's translations."""

import re
from collections.abc import Callable, Mapping
from decimal import Decimal

from spreadsheets import Cell, Measure, QuantityColumn, ValueProblem, cell_text, fold
from spreadsheets.cells import Formatted, NumberStyle
from spreadsheets.decimals import number_readings, split_number
from spreadsheets.measures import SEAT_WORDS
from spreadsheets.unit_words import is_unit_word, words_in
from tariffs.engine.arithmetic import to_number
from tariffs.engine.spec import Factor

from .names import name_key

_CURRENCY_HEADINGS = frozenset({"currency", "moneda", "moeda", "devise", "divisa", "monnaie"})
_UNIT_HEADINGS = frozenset(
    {"unit", "units", "unidad", "unidades", "unidade", "unite", "ud", "um", "uom", "unidaddemedida", "unidadedemedida"}
)
_DRIVER_WORDS = frozenset({"driver", "conductor", "condutor", "motorista", "chofer", "chauffeur", "conducteur"})
_TERM = re.compile(r"\s*([0-9]{1,3})?\s*([^0-9+]{0,30})")


def counts_every_seat(factor: Factor) -> bool:
    """Only then is `4+1` five. Where the driver or the crew is not counted, it may be four."""
    words = {word for label in factor.label.values() for word in words_in(label)}
    return factor.kind == "whole" and words <= SEAT_WORDS | {"number", "numero", "nombre", "of", "de"} and bool(words)


def summed_seats(text: str) -> Decimal | None:
    """`4+1`, `5 + 1 PMR` or `4 + driver`."""
    terms = [_TERM.fullmatch(part) for part in text.split("+")]
    counts = []
    for term in terms:
        words = set(words_in(term[2])) if term else set()
        if not term or any(map(is_unit_word, words)) or not (term[1] or words & _DRIVER_WORDS):
            return None
        counts.append(int(term[1] or 1))
    return Decimal(sum(counts)) if len(counts) > 1 else None


def holds_number(text: str) -> bool:
    parts = split_number(text)
    return bool(parts and number_readings(parts[1]))


def fleet_number_reader(
    column: QuantityColumn, sums_seats: bool, translations: Mapping[str, str]
) -> Callable[[Cell], Decimal | None]:
    """A translation is a number in the question's own unit. It serves only a cell that cannot be read."""

    def read(cell: Cell) -> Decimal | None:
        try:
            return column.read(cell)
        except ValueProblem:
            text = cell_text(cell)
            if (translation := translations.get(number_key(text))) is not None:
                return to_number(translation)
            if sums_seats and (seats := summed_seats(text)):
                return seats
            raise

    return read


def number_key(text: str) -> str:
    """Unlike a word's key it keeps the signs, since `4+1`, `4-1` and `4,1` differ."""
    return name_key(text) if not any(map(str.isdigit, text)) else "".join(text.casefold().split())


def unit_column_for(index: int, measure: Measure, passing: Mapping[int, str]) -> int | None:
    """Among the headings that pass through, the column that gives each row's currency, or the unit beside this one."""
    if fold(passing.get(index + 1, "")) in _UNIT_HEADINGS | (_CURRENCY_HEADINGS if measure.is_money else set()):
        return index + 1
    currencies = (other for other, heading in passing.items() if fold(heading) in _CURRENCY_HEADINGS)
    return next(currencies, None) if measure.is_money else None


def with_unit(cell: Cell, unit: Cell, measure: Measure) -> Cell:
    """The cell as if it held its row's unit too. The tariff's own currency adds nothing."""
    sense = measure.sense_of(unit) if isinstance(unit, str) else None
    is_unknown = sense and sense.has_other_words and not sense.says_something and measure.unit and not measure.is_money
    if is_unknown and (isinstance(cell, Decimal) or (isinstance(cell, str) and holds_number(cell))):
        # Written out beside the number, it is refused as any word that is no unit would be.
        return f"{cell} {unit}"
    if not sense or not (sense.conflicts or sense.has_scale or (sense.has_unit and not measure.is_money)):
        return cell
    if isinstance(cell, Decimal):
        return Formatted(cell, NumberStyle(str(unit)))
    return f"{cell} {unit}" if isinstance(cell, str) and holds_number(cell) else cell
