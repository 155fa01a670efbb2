"""Finds, among a table's rows, the families that are bands of one number: cars by seats, lorries by tonnes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from spreadsheets import fold

from ..sheets.phrases import Phrase, read_phrase
from ..sheets.units import BY_CODE, unit_in
from . import words
from .figures import is_band
from .sides import Path, Side, factors, varying

_OF_TIME = {BY_CODE[code] for code in ("days", "weeks", "months", "years")}
# A lone number of any other unit is more often part of a name, as in “Model 12 M”.
_COUNTED = _OF_TIME | {BY_CODE[code] for code in ("claims", "seats", "people")}


def _gist(text: str) -> str:
    return " ".join(word[:3] for word in map(fold, text.split()) if word and not words.LINKING.are(word))


def _is_family(phrases: list[Phrase]) -> bool:
    units = {edge.unit for phrase in phrases for edge in phrase.edges} - {None}
    are_bands = any(phrase.is_range for phrase in phrases) or (units <= _COUNTED and all(each.unit for each in phrases))
    return len(phrases) > 1 and are_bands and (len(units) < 2 or units <= _OF_TIME)


def band_groups(side: Side) -> Iterator[Side]:
    """Each group of rows that are bands of its own number is a table, and the other rows are one more."""
    paths = list(side.paths.values())
    if len(factors(paths)) != 1:
        yield side
        return
    has_codes = all(len(path) == 2 and re.fullmatch(r"(?:\w+ )?[0-9A-Z]{1,3}", path[0]) for path in paths)
    if has_codes and len({path[0] for path in paths}) == len(paths) and all(is_band(path[1]) for path in paths):
        yield replace(side, paths={number: path[1:] for number, path in side.paths.items()}, names=side.names[1:])
        return
    labels = {number: [text for text in path if text] for number, path in side.paths.items()}
    groups: dict[Path, dict[int, Phrase]] = defaultdict(dict)
    above: Path = ()
    for number, texts in labels.items():
        phrase = read_phrase(texts[-1])
        if phrase is None:
            above = ()
            continue
        # In “Cars up to 1000 cc”, “Over 1000 cc”, the second row is about cars too.
        goes_on = above and not phrase.subject and above[:-1] == tuple(texts[:-1])
        if not (goes_on and phrase.unit in (None, *(each.unit for each in groups[above].values()))):
            above = (*texts[:-1], _gist(phrase.subject))
        groups[above][number] = phrase
    families = [family for group in groups.values() for family in _by_rest(group) if _is_family([*family.values()])]
    rest = [number for number in side.paths if not any(number in family for family in families)]
    if not families or (len(families) == 1 and len(paths[0]) == 1 and (not rest or _are_terms(families[0]))):
        yield side
        return
    for family in families:
        number, phrase = next(iter(family.items()))
        has_twins = sum(_gist(next(iter(each.values())).subject) == _gist(phrase.subject) for each in families) > 1
        subject = [side.subject, *labels[number][:-1], _without_link(phrase.subject)]
        subject += [phrase.rest] if has_twins and len(labels[number]) == 1 else []
        own: dict[int, Path] = {number: (labels[number][-1],) for number in family}
        yield replace(
            side,
            paths=own,
            names=side.names[-1:] if len(families) == 1 or unit_in(side.names[-1]) else ("",),
            subject=" · ".join(filter(None, subject)),
        )
    if rest:
        yield varying(replace(side.only(rest), is_remainder=True))


def _are_terms(family: dict[int, Phrase]) -> bool:
    return any(phrase.unit and phrase.unit.code in ("days", "weeks", "months") for phrase in family.values())


def _by_rest(group: dict[int, Phrase]) -> list[dict[int, Phrase]]:
    """“Under 6 seats, private” and “under 6 seats, for hire” are of two families."""
    families: dict[str, dict[int, Phrase]] = defaultdict(dict)
    for number, phrase in group.items():
        families[_gist(phrase.rest)][number] = phrase
    repeats = len({phrase.edges for phrase in group.values()}) < len(group)
    return list(families.values()) if repeats or len(set(families) - {""}) > 1 else [group]


def _without_link(text: str) -> str:
    start, _space, last = text.rpartition(" ")
    return start if words.LINKING.are(last) and last.islower() else text
