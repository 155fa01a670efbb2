"""How found tables bear on each other: one adds to another, or a rule's title names the categories that it is for."""

import re
from collections.abc import Mapping, Sequence

from ..sheets.units import plain
from . import words
from .found import PRICING, FoundTable, Purpose, Use
from .multiples import Each
from .multiplying import bands_of

_NAMED = "\0"
_LEADS_TO_NAME = re.compile(
    r"(?:^|[:(·-]|\b(?:for|to|on|para|al?|aos?|as|del?|d[oa]s|pour|aux?|des))(?: the| l[aoe]s| [oa]s)? ?$"
)
_ONLY = words.Words(r"only|solo|solamente|unicamente|apenas|somente|uniquement|seulement|os|as")
_EXCEPT = words.Words(r"ex[ck]\w+|other than|not|no|nao|non|salvo|sauf|hors|autres?|distint\w+|pas")


def _rows(table: FoundTable) -> list[list[str]]:
    return [each.headings for each in table.dimensions if not each.across]


def _priced_beside(table: FoundTable, earlier: Sequence[FoundTable]) -> list[int]:
    """The numbers of the base premiums that are printed in the same table."""
    return [n for n, each in enumerate(earlier) if each.purpose in PRICING and each.printed == table.printed]


def beside(table: FoundTable, tables: Sequence[FoundTable]) -> int | None:
    """The number of the table that has the premiums of the same rows, in another column."""
    for number in _priced_beside(table, tables):
        other = tables[number]
        if other is not table and (other.subject, _rows(other)) == (table.subject, _rows(table)):
            return number
    return None


def continued(table: FoundTable, each: Each, earlier: Sequence[FoundTable]) -> int | None:
    """The number of the table to which a row such as “each further tonne” adds, if only one can be meant."""
    group = table.subject.rpartition(" · ")[0]
    near = [
        number
        for number in _priced_beside(table, earlier)
        if len(earlier[number].category_labels) == 1 and earlier[number].subject.startswith(group)
    ]
    near = [number for number in near if not earlier[number].counted]
    near = [number for number in near if bands_of(earlier[number], each.counted)] or near
    return near[0] if len(near) == 1 and each.adds_to_another else None


def share_rows(table: FoundTable, other: FoundTable) -> None:
    """So that both are looked up by the same questions."""
    columns = [each for each in table.dimensions if each.across]
    table.dimensions = [*(each.model_copy(deep=True) for each in other.dimensions if not each.across), *columns]
    table.category = other.category


def follow_correction(before: FoundTable, after: FoundTable, tables: Sequence[FoundTable]) -> None:
    """What is paid on top of a premium stays with it when the officer renames its category or its rows."""
    if before.purpose not in PRICING or before.counted:
        return
    for other in tables:
        if other is after or other.printed != before.printed or (other.purpose in PRICING and not other.counted):
            continue
        if (other.subject, _rows(other)) == (before.subject, _rows(before)) and other.purpose != Purpose.KEEP:
            share_rows(other, after)
        elif other.category == before.category:
            other.category = after.category


def named_in(title: str, categories: Mapping[str, str]) -> list[str]:
    """Of “Surcharges for lorries and buses”. Empty unless every risk that the title names is one of the categories."""
    letters = plain(title)
    named = []
    for label in sorted(categories, key=len, reverse=True):
        letters, count = re.subn(rf"(?<!\w){re.escape(plain(label))}(?!\w)", _NAMED, letters)
        named += [categories[label]] if count else []
    before, _name, after = letters.partition(_NAMED)
    if not before:
        after = re.split(r"[:·-]", after)[0]
    are_all_named = all(words.LINKING.are(word) or _ONLY.are(word) for word in re.findall(r"\w+", after))
    is_about_them = _LEADS_TO_NAME.search(before) and not _EXCEPT.within(before)
    return list(dict.fromkeys(named)) if are_all_named and is_about_them else []


def lone_categories(tables: Sequence[FoundTable]) -> dict[str, str]:
    """Those that have a table to themselves, by their labels, as `FoundTable.applies_to` calls them."""
    lone: dict[str, str] = {}
    for number, table in enumerate(tables):
        if table.purpose in PRICING and all(each.use != Use.CATEGORY for each in table.dimensions):
            lone.setdefault(table.category, f"table:{number}")
    return lone
