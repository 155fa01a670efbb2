"""Turns a printed table into tables that each have one kind of figure, and one question to a dimension."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product

from django.utils.translation import gettext as _

from . import words
from .columns import columns_of
from .families import band_groups
from .figures import is_band, read_figure
from .finding import Printed
from .found import Dimension, FoundTable
from .multiples import each_in, noughts_in
from .rows import entries_of
from .sides import Side, distinct, factors, varying
from .titles import LONGEST_TITLE


def shaped(printed: Printed) -> Iterator[FoundTable]:
    parts = printed.parts
    columns = columns_of(parts, printed.grid.knows_merges)
    entries = entries_of(parts, printed.grid.knows_merges)
    # A row may be printed again at the top of the next page.
    entries = list({(*entry.labels, *entry.figures): entry for entry in entries}.values())
    paths = {number: tuple(level[number] for level in columns.levels) for number in range(len(parts.figures))}
    across = distinct(Side(paths, tuple(columns.names), unsure=columns.unsure), _("Column %(number)s"))
    paths = {number: tuple(entry.labels) for number, entry in enumerate(entries)}
    down = distinct(Side(paths, ("", *columns.label_names)), _("Row %(number)s"))
    figures = [entry.figures for entry in entries]
    is_counted = any(each_in(text) for side in (across, down) for path in side.paths.values() for text in path)
    for top in _column_groups(across, figures):
        for side in (part for group in _by_kind(varying(down)) for part in band_groups(varying(group))):
            dimensions, places = _dimensions(side, top)
            at = {places[row, column]: (row, column) for row in side.paths for column in top.paths}
            cells = [at.get(place) for place in product(*(range(len(each.headings)) for each in dimensions))]
            unsure = {(row, column) for row, column in at.values() if column in entries[row].unsure | top.unsure}
            subject = " · ".join(filter(None, (side.subject, top.subject if top.paths != across.paths else "")))
            yield FoundTable(
                title=": ".join(filter(None, (printed.title, subject)))[:LONGEST_TITLE],
                source=printed.source[:LONGEST_TITLE],
                excerpts=printed.grid.excerpts,
                dimensions=dimensions,
                figures=[figures[cell[0]][cell[1]] if cell else "" for cell in cells],
                unsure={n for n, cell in enumerate(cells) if cell and (cell in unsure or cell[0] in side.unsure)},
                subject=side.subject[:LONGEST_TITLE],
                is_remainder=side.is_remainder,
                has_counted_sibling=is_counted,
                remarks=" · ".join(filter(None, [top.subject, *columns.remarks])),
                context=printed.context,
            )


def _column_groups(side: Side, figures: list[list[str]]) -> Iterator[Side]:
    """Columns part by their kind of figure and its multiplier. So does a last one that lacks the others' levels."""
    kinds = defaultdict(list)
    for number, path in side.paths.items():
        units = Counter(figure.unit for row in figures if (figure := read_figure(row[number])))
        is_rate = units["percent"] > units.total() / 2 or (
            words.PERCENT.within(" ".join(path)) and not is_band(path[-1])
        )
        text = " · ".join(path)
        kinds[is_rate, words.COEFFICIENT.within(text), each_in(text), noughts_in(text)].append(number)
    for group in (varying(side.only(numbers)) for numbers in kinds.values()):
        paths = list(group.paths.values())
        last = [number for number, path in group.paths.items() if path[:1] == paths[-1][:1]]
        rest = [number for number in group.paths if number not in last]
        others = [group.paths[number] for number in rest]
        has_levels = any(not text for number in last for text in group.paths[number])
        if has_levels and others and len(factors(others)) > len(factors(paths)):
            yield from (varying(group.only(numbers)) for numbers in (rest, last))
        else:
            yield group


def _by_kind(side: Side) -> Iterator[Side]:
    """Rows that say they are discounts part from the others, as do deductibles and those for each seat or tonne."""
    kinds = defaultdict(list)
    for number, path in side.paths.items():
        text = " ".join(path)
        each = each_in(" · ".join(filter(None, path)))
        # “Each further tonne” adds to its own group, so it shares a table with no other row.
        alone = number if each and each.adds_to_another else None
        kinds[words.DISCOUNT.within(text), bool(words.BESIDE_RATES.opening(text)), each, alone].append(number)
    return (side.only(numbers) for numbers in kinds.values())


def _dimensions(down: Side, across: Side) -> tuple[list[Dimension], dict[tuple[int, int], tuple[int, ...]]]:
    """Also gives the place, along those dimensions, of each row and column."""
    dimensions = []
    places: list[dict[int, tuple[int, ...]]] = []
    for side in (down, across):
        places.append(dict.fromkeys(side.paths, ()))
        for levels in factors(list(side.paths.values())):
            parts = {part: n for n, part in enumerate(dict.fromkeys(path[levels] for path in side.paths.values()))}
            joiner = " " if side is across else " · "
            name = joiner.join(dict.fromkeys(filter(None, side.names[levels])))
            headings = [joiner.join(filter(None, part)) for part in parts]
            dimensions.append(Dimension(name=name[:LONGEST_TITLE], headings=headings, across=side is across))
            for number, path in side.paths.items():
                places[-1][number] += (parts[path[levels]],)
    return dimensions, {(row, column): places[0][row] + places[1][column] for row in places[0] for column in places[1]}
