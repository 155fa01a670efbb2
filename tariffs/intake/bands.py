"""Reads a row or column of headings as the bands of one number."""

from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from django.utils.translation import gettext as _

from spreadsheets import DecimalMark
from spreadsheets.decimals import number_readings, shift_point

from ..engine.bands import INFINITY, Band, parse_band
from ..sheets.bands import ambiguity
from ..sheets.phrases import Edge, Phrase, read_phrase
from ..sheets.units import BY_CODE, Unit, unit_in
from . import words
from .found import Dimension

# Nobody measures these to a thousandth.
_COARSE = ("cc", "kg", "km")
_IN_TERMS = {"days": ("days", 1), "weeks": ("days", 7), "months": ("months", 1), "years": ("months", 12)}


class NotBands(ValueError):
    """Its text says which heading is at fault."""


@dataclass(frozen=True)
class Reading:
    band: Band
    # As the heading words it, before its edges were fitted to its neighbours'.
    worded: Band
    # For the length of cover: "days" or "months".
    measure: str = ""

    @property
    def key(self) -> str:
        return notation(self.band)


def notation(band: Band) -> str:
    if band.low == band.high:
        return f"{band.low:f}"
    if band.includes_low and band.includes_high:
        return f"{band.low:f}..{band.high:f}"
    low = f">{'=' * band.includes_low}{band.low:f}" if band.low.is_finite() else ""
    high = f"<{'=' * band.includes_high}{band.high:f}" if band.high.is_finite() else ""
    return f"{low} {high}".strip()


def unit_of(dimension: Dimension) -> Unit | None:
    phrases = filter(None, map(read_phrase, dimension.headings))
    return next((phrase.unit for phrase in phrases if phrase.unit), None) or unit_in(dimension.name)


def _number(edge: Edge, mark: DecimalMark | None, unit: Unit | None) -> str:
    readings = number_readings(edge.number)
    values = set(readings.values())
    if len(values) > 1 and unit and unit.code in _COARSE:
        values = {max(values)}
    elif len(values) > 1 and mark:
        values = {readings[mark]}
    if len(values) > 1:
        raise NotBands(ambiguity(edge.number))
    return format(shift_point(values.pop(), edge.noughts), "f") if values else edge.number


def _worded(heading: str, phrase: Phrase | None, mark: DecimalMark | None, unit: Unit | None) -> Band:
    band = phrase and not phrase.mixes_units and parse_band(phrase.notation(lambda edge: _number(edge, mark, unit)))
    if not band:
        raise NotBands(_("“%(text)s” is not a band. Write it like 7, 3..6, <=2, >2 <=5 or >12.") % {"text": heading})
    return band


def _distinct(readings: dict[int, Reading], dimension: Dimension) -> dict[int, Reading]:
    seen = set()
    for number, reading in readings.items():
        if (reading.key, reading.measure) in seen:
            raise NotBands(_("“%(name)s” is used twice.") % {"name": dimension.headings[number]})
        seen.add((reading.key, reading.measure))
    return readings


def read_bands(dimension: Dimension, mark: DecimalMark | None) -> dict[int, Reading]:
    """By the number of each heading that is kept."""
    unit = unit_of(dimension)
    phrases = {number: read_phrase(heading) for number, heading in dimension.kept.items()}
    if len({phrase.unit for phrase in phrases.values() if phrase} - {None}) > 1:
        raise NotBands(_("The headings are in different units. Write them all in one."))
    worded = {number: _worded(dimension.headings[number], phrases[number], mark, unit) for number in phrases}
    _distinct({number: Reading(band, band) for number, band in worded.items()}, dimension)
    order = sorted(worded, key=lambda number: (worded[number].low, worded[number].high))
    fitted = _fitted([worded[number] for number in order])
    readings = {number: Reading(fitted[order.index(number)], band) for number, band in worded.items()}
    return _distinct(readings, dimension)


def _fitted(bands: list[Band]) -> list[Band]:
    """“Up to 2, up to 5” are steps of a ladder, and an edge that two bands print belongs to one of them."""
    fitted = list(bands)
    # “Under 3, 3 to 8, 8 to 15, 15 or more” starts each band on its edge. Otherwise each ends on it.
    starts_on_edge = not bands[0].includes_high and bands[-1].includes_low
    for place, (lower, upper) in enumerate(pairwise(bands)):
        if upper.low == -INFINITY and lower.high < upper.high:
            fitted[place + 1] = replace(upper, low=lower.high, includes_low=not lower.includes_high)
        elif lower.high == INFINITY and lower.low < upper.low:
            fitted[place] = replace(fitted[place], high=upper.low, includes_high=not upper.includes_low)
        elif lower.high == upper.low and lower.includes_high and upper.includes_low:
            if lower.low < lower.high and (starts_on_edge or upper.low == upper.high):
                fitted[place] = replace(fitted[place], includes_high=False)
            elif upper.low < upper.high:
                fitted[place + 1] = replace(upper, includes_low=False)
    return fitted


def _term(heading: str, unit: Unit | None) -> tuple[str, Decimal, bool]:
    """The measure and the number with which a heading ends, and whether it goes on from there without end."""
    phrase = read_phrase(heading)
    if phrase is None and (months := [count for count, name in words.MONTHS_OF.items() if name.within(heading)]):
        return "months", Decimal(months[0]), False
    unit = (phrase and phrase.unit) or unit
    if phrase is None or unit is None or unit.code not in _IN_TERMS or not phrase.edges[-1].number.isdigit():
        raise NotBands(_("“%(text)s” is not a length of cover, such as “up to 15 days”.") % {"text": heading})
    measure, times = _IN_TERMS[unit.code]
    return measure, Decimal(phrase.edges[-1].number) * times, ">" in phrase.edges[-1].sign


def read_terms(dimension: Dimension) -> dict[int, Reading]:
    """A month begun counts whole, so each heading holds all that is longer than the one before it."""
    ends = {
        number: _term(text, unit_in(dimension.name) or unit_of(dimension)) for number, text in dimension.kept.items()
    }
    readings = {}
    for number, (measure, end, is_open) in ends.items():
        closed = [each for unit, each, goes_on in ends.values() if unit == measure and not goes_on]
        if is_open:
            band = Band(end if end in closed or not closed else min(end, max(closed)), INFINITY, False, False)
        else:
            band = Band(max((each for each in closed if each < end), default=-INFINITY), end, False)
        readings[number] = Reading(band, band, measure)
    return _distinct(dict(readings), dimension)


def are_whole(readings: list[Reading], unit: Unit | None) -> bool:
    """Whether the question takes whole numbers only: it counts things, or its bands run 1 to 2, 3 to 6."""
    bands = sorted((reading.band for reading in readings), key=lambda band: band.low)
    edges = [edge for band in bands for edge in (band.low, band.high) if edge.is_finite()]
    steps_by_one = any(upper.low - lower.high == 1 for lower, upper in pairwise(bands))
    return all(edge.as_tuple().exponent == 0 for edge in edges) and (steps_by_one or bool(unit and unit.is_whole))


def smallest_step(readings: list[Reading]) -> Decimal | None:
    """For bands printed as 0–9.99 and 10–20."""
    bands = sorted((reading.band for reading in readings), key=lambda band: band.low)
    gaps = {upper.low - lower.high for lower, upper in pairwise(bands) if lower.includes_high and upper.includes_low}
    return next((step for step in map(Decimal, ("0.001", "0.01", "0.1")) if step in gaps), None)


def is_term(dimension: Dimension) -> bool:
    units = {phrase.unit for phrase in map(read_phrase, dimension.headings) if phrase} | {unit_in(dimension.name)}
    is_short = bool(units & {BY_CODE["days"], BY_CODE["weeks"], BY_CODE["months"]})
    in_words = all(any(name.within(text) for name in words.MONTHS_OF.values()) for text in dimension.headings)
    return (is_short or in_words) and not words.AGE.within(" ".join([dimension.name, *dimension.headings]))
