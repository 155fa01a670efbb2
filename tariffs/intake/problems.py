"""What keeps a found table from being confirmed, and what the officer should know before confirming it."""

from collections.abc import Collection, Iterator

from django.utils.translation import gettext as _

from common.language import show_number
from spreadsheets import fold

from ..sheets.units import BY_CODE
from ..wording.words import band_words
from . import words
from .axes import untouched_ends
from .bands import NotBands, Reading, notation, read_bands, read_terms
from .found import AMOUNTS, PRICING, Dimension, FoundTable, Purpose, Use
from .multiples import each_in
from .style import Style

_ONCE_A_TABLE = (Use.CATEGORY, Use.TERM, Use.BOUND, Use.SEVERAL, Use.EVERY)


def readings_of(dimension: Dimension, found: FoundTable) -> dict[int, Reading]:
    """Empty unless its headings are bands. Raises NotBands."""
    if dimension.use == Use.TERM:
        return read_terms(dimension)
    return read_bands(dimension, Style(found).mark) if dimension.use == Use.NUMBER else {}


def problems_of(found: FoundTable, categories: Collection[str]) -> Iterator[str]:
    """`categories` are the labels of those that the draft has or will have."""
    for dimension in found.dimensions:
        yield from (f"{dimension.name}: {text}" for text in _dimension_problems(dimension, found, categories))
    uses = [dimension.use for dimension in found.dimensions]
    for use in _ONCE_A_TABLE:
        if uses.count(use) > 1:
            yield _("“%(name)s” is used twice.") % {"name": use.label}
    names = [fold(dimension.name) for dimension in found.dimensions]
    if twice := next((each.name for each in found.dimensions if names.count(fold(each.name)) > 1), None):
        yield _("“%(name)s” is used twice.") % {"name": twice}
    if not all(found.category_labels):
        yield _("Name the category that the table prices.")
    style = Style(found)
    if found.purpose != Purpose.SURCHARGE and any(
        (style.verdict(n).figure or 0) < 0 for n, _at in found.kept_figures()
    ):
        yield _("Only surcharges can be negative. Choose surcharges, where a negative figure is a discount.")


def _dimension_problems(dimension: Dimension, found: FoundTable, categories: Collection[str]) -> Iterator[str]:
    headings = list(dimension.kept.values())
    if not headings or (dimension.use == Use.ONLY and dimension.only not in dimension.kept):
        yield _("A heading that applies is empty.")
        return
    try:
        readings_of(dimension, found)
    except NotBands as problem:
        yield str(problem)
    if dimension.use == Use.BOUND and len(headings) != 2:
        yield _("A minimum and a maximum are two headings.")
    if dimension.use == Use.CATEGORY:
        folded = [fold(text) for text in headings]
        yield from {
            _("“%(name)s” is used twice.") % {"name": each} for each in headings if folded.count(fold(each)) > 1
        }
        unknown = [text for text in headings if fold(text) not in map(fold, categories)]
        if unknown and found.purpose not in (*PRICING, Purpose.KEEP):
            yield _("No category is called “%(name)s”.") % {"name": unknown[0]}


def remarks_on(found: FoundTable) -> Iterator[str]:
    """Where the proposal goes beyond what is printed."""
    for dimension in found.dimensions:
        try:
            readings = readings_of(dimension, found)
        except NotBands:
            continue
        for number, reading in readings.items():
            if reading.band != reading.worded:
                facts = {"heading": dimension.headings[number], "band": band_words(reading.key)}
                yield _("“%(heading)s” overlaps the band beside it, so it is read as “%(band)s”.") % facts
        if any(reading.measure == "months" for reading in readings.values()):
            yield _("A month that has begun counts as a whole month.")
        if dimension.use == Use.ONLY and found.purpose != Purpose.KEEP:
            yield from _uncollected(dimension)
        if dimension.use == Use.NUMBER and readings:
            for band in filter(None, untouched_ends(readings, found)):
                yield _("Beyond “%(band)s”, the premium is left as it is.") % {"band": band_words(notation(band))}
    yield from _multipliers(found)
    is_rule = found.purpose not in (*PRICING, Purpose.KEEP)
    if is_rule and not found.applies_to and all(each.use != Use.CATEGORY for each in found.dimensions):
        yield _("The table applies to every category. Check that the decree says so.")


def _uncollected(dimension: Dimension) -> Iterator[str]:
    for number, heading in dimension.kept.items():
        is_due = words.LEVY.opening(heading) or words.FEE.opening(heading)
        if is_due and number != dimension.only and not words.TOTAL.within(dimension.headings[dimension.only]):
            yield _("“%(heading)s” is not collected. Add its step to the draft afterwards.") % {"heading": heading}


def _multipliers(found: FoundTable) -> Iterator[str]:
    texts = [found.title, found.remarks, *(text for each in found.dimensions for text in each.headings)]
    if found.purpose in AMOUNTS and found.noughts:
        yield _("Each figure is multiplied by %(number)s.") % {"number": show_number(10**found.noughts)}
    if found.purpose in AMOUNTS and found.counted:
        facts = {"question": found.count_question or _(BY_CODE[found.counted].question)}
        facts["number"] = show_number(found.count_above)
        if found.count_above:
            yield _("Each figure is multiplied by the part of “%(question)s” that is over %(number)s.") % facts
        else:
            yield _("Each figure is multiplied by the answer to “%(question)s”.") % facts
    elif found.purpose == Purpose.KEEP and found.unit == "money" and any(map(each_in, texts)):
        yield _("Some figures seem to be for each seat, person or tonne. Nothing charges them until you add a step.")
    elif found.purpose in PRICING and any(map(words.PER_UNIT.within, texts)):
        yield _("Some figures seem to be for each seat, person or tonne. Multiply them in their step afterwards.")


def marked_cells(found: FoundTable) -> Iterator[tuple[str, str]]:
    """The headings of each cell that is missing or doubtful, and why it is."""
    style = Style(found)
    for number, place in found.kept_figures():
        verdict = style.verdict(number)
        if verdict.status != "ok":
            headings = "; ".join(each.headings[at] for each, at in zip(found.dimensions, place, strict=True))
            reason = _(verdict.reason) % {"text": found.figures[number]} if verdict.reason else ""
            yield headings or found.title, reason or _("The decree gives no figure.")
