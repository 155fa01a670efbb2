"""The unit written beside a number, or in its column's heading."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import cache

from babel.numbers import get_currency_name, is_currency
from django.utils.translation import gettext as _

from spreadsheets import Cell, ValueProblem, fold
from spreadsheets.decimals import shift_point
from spreadsheets.problems import shorten
from tariffs.engine.spec import LANGUAGES

# What each measures, and its power of ten within that measure.
_UNITS = {
    name: (measure, power)
    for measure, power, names in (
        ("mass", 0, "kg kgs kilo kilos kilogram kilograms kilogramo kilogramos quilo quilos quilograma quilogramas"),
        ("mass", 3, "t tn tm ton tons tonne tonnes tonelada toneladas"),
        ("length", 0, "m mt mts metre metres meter meters metro metros"),
        ("length", -2, "cm"),
        ("area", 0, "m2 mts2 sqm"),
        ("volume", 0, "cc cm3 ccm"),
        ("horsepower", 0, "cv hp cvf cf caballos cavalos"),
        ("kilowatts", 0, "kw"),
        ("pounds", 0, "lb lbs libras"),
        ("feet", 0, "ft feet pies pes"),
        ("months", 0, "months meses"),
    )
    for name in names.split()
}
# A question that is named by one of these words may have its number followed by another.
_COUNTED_ALIKE = (
    {"age", "edad", "idade", "years", "yrs", "anos"},
    {"seats", "plazas", "lugares", "puestos", "passengers", "pasajeros", "passageiros", "pax", "personas", "pessoas"},
)
_CURRENCY_SIGNS = {"€": "EUR", "£": "GBP"}
_AROUND = re.compile(r"([^0-9]*?)([-+−(]?[.,]?[0-9](?:[0-9.,'’ $]*[0-9])?)\s*([^\s0-9][^0-9]*[23]?)?")
_IN_HEADING = re.compile(r"(.+?)[\s_,]*(?:[(\[]([^()\[\]]+)[)\]]|[\s_](?:(?:in|en|em) )?([^\s_]+))[\s*:]*")


def split_heading(heading: str) -> tuple[str, str]:
    """`Weight (kg)` and `weight_kg` are `Weight` and `kg`. Whatever stands in brackets is split off."""
    parts = _IN_HEADING.fullmatch(heading) if len(heading) < 200 else None
    if parts and (parts[2] or fold(parts[3]) in _UNITS or is_currency(parts[3].upper())):
        return parts[1], parts[2] or parts[3]
    return heading, ""


def bare_number(cell: Cell) -> Cell:
    """The digits alone, as evidence of how the file writes its numbers."""
    if isinstance(cell, str) and not cell[-1].isdigit() and (parts := _parts(cell)):
        return parts[2]
    return cell


def _parts(text: str) -> re.Match[str] | None:
    return _AROUND.fullmatch(text) if len(text) < 120 else None


@cache
def _currency_words(code: str) -> frozenset[str]:
    names = [get_currency_name(code, count, language) for count in (1, 2) for language in LANGUAGES]
    return frozenset(fold(word) for name in names for word in [name, *name.split()])


class Measure:
    """The unit that a question counts in. `names` are its labels, whose words may follow a number: `4 seats`."""

    def __init__(self, unit: str, names: Iterable[str] = (), indexed: bool = False) -> None:
        self.unit, self._indexed, self._money = unit, indexed, indexed or is_currency(unit)
        words = {fold(word) for name in names for word in [name, *name.split()]}
        words = words.union(*(family for family in _COUNTED_ALIKE if family & words and not unit))
        words |= {word[:cut] for word in words if word.endswith("s") for cut in (-1, -2)}
        words = {word for word in words if len(word) > 2 or word not in ("de", "do", "en", "em", "of", "in")}
        self._words = (words | (_currency_words(unit) if self._money else set()) | {fold(unit)}) - {""}

    def power_of(self, written: str) -> int | None:
        """The power of ten that turns the written unit into this one. None if nothing does."""
        given, wanted = _UNITS.get(fold(written)), _UNITS.get(fold(self.unit))
        if given and wanted and given[0] == wanted[0]:
            return given[1] - wanted[1]
        return 0 if fold(written) in self._words else None

    def conflicts_with(self, written: str) -> bool:
        """Whether it is plainly another measure or another currency."""
        if self.power_of(written) is not None:
            return False
        code = _CURRENCY_SIGNS.get(written, written.upper())
        if self._money and code != self.unit and (is_currency(code) or (self._indexed and len(written) < 5)):
            return True
        return fold(written) in _UNITS and not self._money

    def take_off(self, cell: Cell, heading_power: int) -> tuple[Cell, int]:
        """The number without its unit, and the power of ten to apply to it."""
        if not isinstance(cell, str) or cell.isdigit() or not (parts := _parts(cell)):
            return cell, heading_power
        sides = [side for part in (parts[1], parts[3]) if (side := (part or "").strip(" ()-"))]
        for side in sides:
            if self.conflicts_with(side):
                message = _("“%(value)s” is in another unit. Give it in %(unit)s.")
                if not self.unit:
                    message = _("“%(value)s” is in another unit. Give the number alone.")
                raise ValueProblem(message % {"value": shorten(cell), "unit": self.unit})
        if len(sides) == 1 and parts[2][0] not in "(.," and not set(cell) & set("<>≤≥~?+-−"):
            power = self.power_of(sides[0])
            if power is not None:
                return parts[2], power
        return cell, heading_power


def converted(number: Decimal, power: int) -> Decimal:
    return shift_point(number, power) if power else number
