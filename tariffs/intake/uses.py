"""Proposes how each dimension of a table is looked up, and what its question is called."""

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from spreadsheets import fold

from ..sheets.phrases import read_phrase
from ..sheets.units import unit_in
from . import words
from .bands import NotBands, is_term, read_bands, read_terms, unit_of
from .figures import digits_of, read_figure
from .found import PRICING, Dimension, FoundTable, Purpose, Use
from .style import Style


def _only_heading(dimension: Dimension, table: FoundTable) -> int | None:
    """The one that is the premium, among the monthly and the annual, or the limit, the premium and the tax."""
    headings = dimension.headings

    def those(kind: words.Words) -> list[int]:
        return [number for number, heading in enumerate(headings) if kind.within(heading)]

    if table.unit == "money" and len(those(words.ANNUAL)) == 1 and those(words.MONTHLY):
        return those(words.ANNUAL)[0]
    totals = those(words.TOTAL)
    premiums = [number for number in those(words.PREMIUM) if number not in totals]
    if dimension.across and len(premiums) == 1:
        return premiums[0]
    ends_in_total = words.TOTAL.are(headings[-1]) or (dimension.across and totals == [len(headings) - 1])
    return len(headings) - 1 if ends_in_total else None


def _are_bands(dimension: Dimension, table: FoundTable) -> bool:
    phrases = [phrase for phrase in map(read_phrase, dimension.kept.values()) if phrase]
    subjects = {fold(phrase.subject)[:6] for phrase in phrases}
    is_measured = any(phrase.is_range for phrase in phrases) or (unit_of(dimension) and subjects == {""})
    is_measured = is_measured or (len(subjects) == 1 and all(phrase.unit for phrase in phrases))
    try:
        return bool(is_measured and len(subjects - {""}) < 2 and read_bands(dimension, Style(table).mark))
    except NotBands:
        return False


def _are_terms(dimension: Dimension) -> bool:
    try:
        return is_term(dimension) and bool(read_terms(dimension))
    except NotBands:
        return False


def propose_use(dimension: Dimension, table: FoundTable, categories: dict[str, str]) -> None:
    headings = dimension.headings
    taken = {each.use for each in table.dimensions if each is not dimension}
    lists_risks = words.CATEGORY.within(dimension.name) or words.QUESTION.within(dimension.name)
    if lists_risks and not dimension.across and len(headings) > 2 and words.TOTAL.are(headings[-1]):
        # No risk is the total of all the others.
        dimension.headings = [*headings[:-1], ""]
        headings = headings[:-1]
    has_bounds = len(headings) == 2 and words.MINIMUM.within(headings[0]) and words.MAXIMUM.within(headings[1])
    names_kinds = words.CATEGORY.within(dimension.name) or table.is_remainder or not dimension.name
    are_new_names = all(len(text) > 3 and fold(text) not in categories for text in headings)
    if has_bounds and Use.BOUND not in taken:
        dimension.use = Use.BOUND
    elif (only := _only_heading(dimension, table)) is not None:
        dimension.use = Use.ONLY
        dimension.only = only
    elif _are_terms(dimension) and Use.TERM not in taken:
        dimension.use = Use.TERM
    elif _are_bands(dimension, table):
        dimension.use = Use.NUMBER
    elif table.purpose in PRICING and dimension is table.dimensions[0] and not dimension.across:
        dimension.use = Use.CATEGORY if names_kinds and are_new_names and not _shared_word(headings) else Use.CHOICE
    elif table.purpose in (Purpose.LEVY, Purpose.FEE) and not words.QUESTION.within(dimension.name):
        dimension.use = Use.EVERY if not dimension.across and len(table.dimensions) == 1 else Use.CHOICE
    elif table.purpose in (Purpose.SURCHARGE, Purpose.DISCOUNT) and len(table.dimensions) == 1:
        has_neutral = any(read_figure(text) and not digits_of(text) for text in table.figures)
        is_one_thing = words.QUESTION.within(dimension.name) or words.CATEGORY.within(dimension.name)
        are_levels = is_one_thing or _shared_word(headings) or all(map(read_phrase, headings))
        dimension.use = Use.CHOICE if has_neutral else Use.OPTIONAL if are_levels else Use.SEVERAL
    unit = unit_of(dimension)
    dimension.unit = unit.symbol if unit and dimension.use == Use.NUMBER else ""
    dimension.name = _name(dimension, table)


def _shared_word(headings: list[str]) -> str:
    """Such as “Zone”, of “Zone A” and “Zone B”."""
    first = {heading.split()[0] for heading in headings}
    return first.pop() if len(first) == 1 and all(len(heading.split()) == 2 for heading in headings) else ""


def _name(dimension: Dimension, table: FoundTable) -> str:
    """What to call its question."""
    name = "" if words.PREMIUM.opening(dimension.name) and dimension.across else dimension.name
    unit = unit_of(dimension)
    if dimension.use == Use.NUMBER:
        if words.CATEGORY.opening(name) and unit and not (unit_in(name) or words.QUESTION.within(name)):
            name = ""
        name = name.removesuffix(f"({dimension.unit})").strip()
        own = "" if table.purpose in PRICING else table.subject
        # Years may be those of a vehicle, a driver or a licence, so they are named after their table.
        by_unit = _(unit.question) if unit and unit.code != "years" else ""
        name = name or own or by_unit
        if not name and unit and not words.AGE.within(table.title):
            name = f"{table.title} ({_(unit.question).lower()})"
    name = name or _shared_word(list(dimension.kept.values()))
    if not name and sum(map(len, dimension.headings)) < 50 and dimension.across:
        name = " / ".join(dimension.headings)
    name = name or table.title
    return capfirst(name.lower()) if name.isupper() and len(name) > 4 else name
