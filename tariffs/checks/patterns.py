"""Figures that break the pattern of their table."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import pairwise
from statistics import median

from django.utils.translation import gettext as _

from common.language import show_number

from ..engine.spec import Axis, Cell, Table
from ..wording.layout import Grid, Keys
from ..wording.words import axis_label, key_label
from .findings import Finding, Kind, in_table
from .lines import Point, lines_along

SHORTEST_PROGRESSION = 7
# An outlier is this many times further from its neighbours than the line's figures usually are.
TIMES_THE_USUAL = 8
# A slipped digit makes a figure this many times its neighbours, in a line whose steps are under `GENTLE_STEP`.
WILD_STEP = 5
GENTLE_STEP = 2
SHORTEST_REPEAT = 3
# A long column that was copied may differ in a few cells, such as those misprinted in one of the two.
SHORTEST_NEAR_REPEAT = 10
NEARLY_ALL = Decimal("0.8")


def pattern_findings(table: Table) -> Iterator[Finding]:
    for number, axis in enumerate(table.axes):
        for line in lines_along(table, number) if axis.rising or axis.kind == "bands" else ():
            if axis.rising:
                yield from _falls(table, axis, line)
            if table.unit != "class":
                yield from _outliers(table, line)
    if table.unit != "class":
        yield from _repeats(table)


def _longest_rise(line: list[Point]) -> list[int]:
    """The most places that can stay so that no figure falls. The others are the ones out of order."""
    ends: list[int] = []
    before: list[int | None] = []
    for place, point in enumerate(line):
        length = bisect_right(ends, point.figure, key=lambda end: line[end].figure)
        before.append(ends[length - 1] if length else None)
        ends[length : length + 1] = [place]
    kept = ends[-1:]
    while kept and (earlier := before[kept[-1]]) is not None:
        kept.append(earlier)
    return kept[::-1]


def _falls(table: Table, axis: Axis, line: list[Point]) -> Iterator[Finding]:
    kept = _longest_rise(line)
    for place in sorted(set(range(len(line))) - set(kept)):
        point = line[place]
        after = bisect_right(kept, place)
        if after and line[kept[after - 1]].figure > point.figure:
            other = line[kept[after - 1]]
            text = _("%(figure)s is less than %(other)s, the figure for a lower risk (%(heading)s).")
        else:
            other = line[kept[after]]
            text = _("%(figure)s is more than %(other)s, the figure for a higher risk (%(heading)s).")
        heading = f"{axis_label(axis)}: {key_label(axis, other.heading)}"
        facts = {"figure": show_number(point.figure), "other": show_number(other.figure), "heading": heading}
        yield in_table(Kind.FALLS, table, text % facts, point.cell, other.cell)


def _outliers(table: Table, line: list[Point]) -> Iterator[Finding]:
    figures = [point.figure for point in line]
    spikes = _spikes(figures)
    for place, expected in spikes.items():
        text = _("It is %(figure)s, but its neighbours point to about %(expected)s.")
        facts = {"figure": show_number(figures[place]), "expected": show_number(expected.quantize(figures[place]))}
        yield in_table(Kind.OUTLIER, table, text % facts, line[place].cell)
    for place in sorted(_wild(figures) - spikes.keys()):
        text = _("%(figure)s is far from its neighbours. A digit may be missing, or one too many.")
        yield in_table(Kind.OUTLIER, table, text % {"figure": show_number(figures[place])}, line[place].cell)


def _spikes(figures: list[Decimal]) -> dict[int, Decimal]:
    """Figures off a line that otherwise grows evenly, by a sum or by a ratio, and what would fit there."""
    if len(figures) < SHORTEST_PROGRESSION or min(figures) <= 0:
        return {}

    def misses(between: Callable[[Decimal, Decimal], Decimal]) -> dict[int, Decimal]:
        return {n: figures[n] - between(figures[n - 1], figures[n + 1]) for n in range(1, len(figures) - 1)}

    by_sum = misses(lambda a, b: (a + b) / 2)
    by_ratio = misses(lambda a, b: (a * b).sqrt())
    off = min(by_sum, by_ratio, key=lambda found: median(map(abs, found.values())))
    last_digit = Decimal(1).scaleb(min(int(figure.as_tuple().exponent) for figure in figures))
    # The three largest are left out, as one wrong figure makes three misses.
    limit = max(TIMES_THE_USUAL * median(sorted(map(abs, off.values()))[:-3]), 3 * last_digit)
    # One wrong figure puts both neighbours off by half as much, the other way. A change of slope does not.
    return {
        place: figures[place] - miss
        for place, miss in off.items()
        if abs(miss) > limit and all(-1 < off[n] / miss < Decimal("-0.25") for n in (place - 1, place + 1) if n in off)
    }


def _wild(figures: list[Decimal]) -> set[int]:
    if len(figures) < 4 or min(figures) <= 0:
        return set()
    steps = [max(pair) / min(pair) for pair in pairwise(figures)]
    steep = [place for place, step in enumerate(steps) if step > GENTLE_STEP]
    if not steep or any(steps[place] < WILD_STEP for place in steep):
        return set()
    # Step n joins figures n and n + 1: a wild figure is one that every steep step touches, on all its sides.
    return {n for n in (steep[0], steep[0] + 1) if steep == [side for side in (n - 1, n) if 0 <= side < len(steps)]}


def _copied_columns(grid: Grid) -> Iterator[tuple[Keys, Keys, list[Cell]]]:
    """Each column that repeats an earlier one, that one, and the cells in which they agree."""
    columns = {column: [grid.cell(row, column) for row in grid.row_keys] for column in grid.column_keys}
    first_with: dict[tuple[int, Decimal | None], Keys] = {}
    twin_of: dict[tuple[Decimal | None, ...], Keys] = {}
    for column, cells in columns.items():
        filled = [(row, cell.figure) for row, cell in enumerate(cells) if cell.figure is not None and not cell.share]
        votes = Counter(first_with.setdefault(place, column) for place in filled)
        first = twin_of.setdefault(tuple(cell.figure for cell in cells), column)
        if first == column and len(filled) >= SHORTEST_NEAR_REPEAT:
            first = votes.most_common(1)[0][0]
        same = [cells[row] for row, figure in filled if columns[first][row].figure == figure]
        varied = len({cell.figure for cell in same}) >= SHORTEST_REPEAT
        if first != column and varied and len(same) >= NEARLY_ALL * len(filled):
            yield column, first, same


def _repeats(table: Table) -> Iterator[Finding]:
    grid = Grid(table)
    repeated: dict[tuple[str, str], list[Cell]] = defaultdict(list)
    for column, first, cells in _copied_columns(grid):
        # The columns under one repeated heading make one finding.
        differing = [(axis, a, b) for axis, a, b in zip(grid.across, column, first, strict=True) if a != b]
        copy = "; ".join(key_label(axis, key) for axis, key, _first in differing)
        original = "; ".join(key_label(axis, key) for axis, _copy, key in differing)
        repeated[copy, original] += cells
    for (copy, original), cells in repeated.items():
        text = _("The figures under “%(copy)s” repeat those under “%(original)s”.")
        yield in_table(Kind.REPEATS, table, text % {"copy": copy, "original": original}, *cells)
