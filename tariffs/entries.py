"""What a place of a table holds, and the words for it: `?`, `impossible` or `120% of lorry`, in any language."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations
from typing import Literal

from .engine.spec import CODE_PATTERN, Axis, Cell
from .engine.spec.tables import Share

Keys = tuple[str, ...]
MISSING: Literal["?"] = "?"
IMPOSSIBLE: Literal["impossible"] = "impossible"


@dataclass(frozen=True)
class ClassName:
    name: str


# A figure, a percentage of another cell, a class, a figure that the decree lacks, a risk that cannot exist, or nothing.
Entry = Decimal | Share | ClassName | Literal["?", "impossible"] | None
# Gives the heading of an axis that a text stands for.
Finder = Callable[[str], str | None]

# These are not in the catalogues, because a file has to be read whatever is later done to a translation.
OF = {"en": "of", "es": "de", "pt": "de", "fr": "de"}
IMPOSSIBLE_WORDS = {"en": "impossible", "es": "imposible", "pt": "impossível", "fr": "impossible"}
_IMPOSSIBLE = {*IMPOSSIBLE_WORDS.values(), "impossivel"}
# Without the article first, since a heading such as "La Paz" may begin with one.
_OF_WAYS = [
    re.compile(way, re.IGNORECASE)
    for way in (r"(?:of|de|del|d[oa]s?|du|des)\s+|d['’]", r"(?:of\s+the|de\s+(?:la|los|las))\s+|de\s+l['’]")
]
_SHARE = re.compile(r"([0-9][0-9.,]*)\s*%\s*(\S.*)", re.DOTALL)


@dataclass(frozen=True)
class WrittenShare:
    """A percentage as it is spelled, and what the words after "of" may be."""

    percent: str
    targets: tuple[str, ...]

    def target(self, key: Keys, axes: Sequence[Axis], finders: Sequence[Finder]) -> Keys | None:
        """The cell that it names, seen from the cell at `key`."""
        return next(filter(None, (named_cell(text, key, axes, finders) for text in self.targets)), None)


def worded_entry(text: str, of_classes: bool = False) -> WrittenShare | ClassName | Literal["?", "impossible"] | None:
    """None for a text that is none of these, and so should be a figure."""
    text = text.strip()
    if text == MISSING:
        return MISSING
    if text.casefold() in _IMPOSSIBLE:
        return IMPOSSIBLE
    if of_classes and re.fullmatch(CODE_PATTERN, text) and any(map(str.isalpha, text)):
        return ClassName(text)
    share = _SHARE.fullmatch(text)
    targets = tuple(share[2][of.end() :] for way in _OF_WAYS if (of := way.match(share[2]))) if share else ()
    return WrittenShare(share[1], targets) if share and targets else None


def named_cell(text: str, key: Keys, axes: Sequence[Axis], finders: Sequence[Finder]) -> Keys | None:
    """Headings joined by `|`, in the order of the axes. Those left out are the cell's own, and rows go first."""
    placings = list(_placings([part.strip() for part in text.split("|")], finders))
    among_rows = [placing for placing in placings if not any(axes[number].across for number in placing)]
    found = among_rows or placings
    return tuple(found[0].get(number, own) for number, own in enumerate(key)) if len(found) == 1 else None


def _placings(parts: list[str], finders: Sequence[Finder]) -> Iterator[dict[int, str]]:
    for numbers in combinations(range(len(finders)), len(parts)):
        headings = {number: finders[number](part) or "" for number, part in zip(numbers, parts, strict=True)}
        if all(headings.values()):
            yield headings


def entry_of(cell: Cell | None) -> Entry:
    if cell is None:
        return None
    if cell.class_name:
        return ClassName(cell.class_name)
    if cell.share or cell.figure is not None:
        return cell.share or cell.figure
    return MISSING if cell.status == "missing" else IMPOSSIBLE if cell.status == "impossible" else None


def with_entry(cell: Cell | None, key: Keys, entry: Entry) -> Cell:
    """A mark is about one figure, so it goes when that figure is replaced."""
    if cell and entry_of(cell) == entry:
        return cell
    if isinstance(entry, Share):
        return Cell(key=key, share=entry)
    if isinstance(entry, ClassName):
        return Cell(key=key, class_name=entry.name)
    if isinstance(entry, str):
        return Cell(key=key, status="missing" if entry == MISSING else "impossible")
    return Cell(key=key, figure=entry)


def is_blank(cell: Cell) -> bool:
    return entry_of(cell) is None and cell.status == "ok" and not cell.printed and not cell.note


def moved(cell: Cell, move: Callable[[Keys], Keys]) -> Cell:
    """The cell under changed headings. A percentage goes on naming the same cell."""
    share = cell.share and cell.share.model_copy(update={"of": move(cell.share.of)})
    return cell.model_copy(update={"key": move(cell.key), "share": share})


def logged_entry(cell: Cell) -> str:
    if cell.share:
        return f"{cell.share.percent:f}% of {'|'.join(cell.share.of)}"
    return cell.class_name if cell.figure is None else format(cell.figure, "f")
