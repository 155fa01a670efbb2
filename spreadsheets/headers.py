"""Makes one heading for each column from a header of several rows: groups above it, and units below."""

import re
from collections.abc import Callable, Sequence
from itertools import zip_longest

from .cells import Cell, cell_text, fold
from .unit_words import is_unit_text, unit_in_heading

Known = Callable[[str], bool]

# What a row of units says of the columns that have none.
_HINT = re.compile(
    r"[(\[].*[)\]]|[A-Z.]{2,4}|[-–—#]|(?i:n\.?[º°o]\.?|text[oe]?|uni[dt]\w*|ud?s?\.?|\w{1,4}(?:[-/]\w{1,4})+)"
)
_UNKNOWN_UNIT = re.compile(r"[(\[][^/]*[)\]]|[A-Z]{2,4}")


def heading_of(cell: Cell) -> str:
    return " ".join(cell_text(cell).split())


def may_be_heading(cell: Cell) -> bool:
    """A record nearly always holds a number or a date, and a header nearly never. `000` says thousands."""
    return cell is None or (type(cell) is str and (not cell[0].isdigit() or cell.startswith("000")))


def is_unit_row(headings: Sequence[str], below: Sequence[str], known: Known) -> bool:
    pairs = _added_by(headings, below)
    others = [text for heading, text in pairs if not is_unit_text(text) and heading and known(heading)]
    return any(is_unit_text(text) for _heading, text in pairs) and all(map(_HINT.fullmatch, others))


def with_units(headings: Sequence[str], units: Sequence[str]) -> list[str]:
    joined = []
    name = ""
    for heading, unit in zip_longest(headings, units, fillvalue=""):
        # One heading may span the columns of its several units.
        name = heading or (name if is_unit_text(unit) else "")
        may_be_unit = is_unit_text(unit) or (heading and _UNKNOWN_UNIT.fullmatch(unit))
        joined.append(f"{name} ({unit.strip('()[] ')})".strip() if may_be_unit and unit != name else heading)
    return joined


def joined_below(headings: Sequence[str], below: Sequence[str], known: Known) -> list[str] | None:
    """The headings with the next row, if that row belongs to the header."""
    if is_unit_row(headings, below, known):
        return with_units(headings, below)
    joined = _join(headings, below, known)
    # A mark such as `?` leaves its heading known, and is a value all the same.
    new = [name for name, heading in zip_longest(joined, headings, fillvalue="") if fold(name) != fold(heading)]
    return joined if 2 * sum(map(known, new)) > len(_added_by(headings, below)) else None


def joined_above(above: Sequence[str], headings: Sequence[str], known: Known) -> list[str] | None:
    """The headings with the row before, if that row adds to them. A title or a labelled remark does not."""
    filled = [index for index, text in enumerate(above) if text]
    first_column = next(index for index, text in enumerate(headings) if text)
    if filled == [first_column] or any(text.endswith(":") for text in above):
        return None
    joined = _join(above, headings, known)
    adds = any(name != heading and known(name) for name, heading in zip_longest(joined, headings) if name)
    return joined if adds else None


def _added_by(headings: Sequence[str], below: Sequence[str]) -> list[tuple[str, str]]:
    """A cell that is merged down is in both rows, and adds nothing."""
    return [(heading, text) for heading, text in zip_longest(headings, below, fillvalue="") if text and text != heading]


def _join(uppers: Sequence[str], lowers: Sequence[str], known: Known) -> list[str]:
    joined = []
    group = ""
    for upper, lower in zip_longest(uppers, lowers, fillvalue=""):
        if not lower or fold(lower) == fold(upper):
            group = ""
            joined.append(upper or lower)
        else:
            # A cell that was merged across its group is saved in the group's first column.
            group = upper or group
            joined.append(_within(group, lower, known))
    return joined


def _within(group: str, heading: str, known: Known) -> str:
    if not group:
        return heading
    if is_unit_text(heading) and known(group):
        return with_units([group], [heading])[0]
    if known(f"{group} {heading}") or not known(heading):
        return f"{group} {heading}"
    unit = unit_in_heading(group)
    return f"{heading} ({unit})" if unit and not unit_in_heading(heading) else heading
