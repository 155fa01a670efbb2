"""Works out which headings stand over each column of figures."""

from dataclasses import dataclass, field
from itertools import pairwise

from django.utils.translation import gettext as _

from . import words
from .aligned import repetitions
from .blocks import Row
from .figures import digits_of, is_figure
from .parts import Parts

Level = list[str]


@dataclass
class Columns:
    # From the top down: each level's heading over each column, and what the level is called.
    levels: list[Level] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    # What is said of all the columns alike.
    remarks: list[str] = field(default_factory=list)
    label_names: list[str] = field(default_factory=list)
    # The columns whose headings could be placed in more than one way.
    unsure: set[int] = field(default_factory=set)

    def add_above(self, level: Level) -> None:
        texts = set(level)
        if len(texts) > 1 or (self.levels == [] and len(level) > 1 and any(map(str.isdigit, level[0]))):
            self.levels.insert(0, level)
            self.names.insert(0, "")
        elif level[0] and level[0] not in self.remarks:
            self.remarks.insert(0, level[0])
            if self.names and not _is_period(self.levels[0][0]):
                # Two such lines in a row are a name and its only value, and name nothing below them.
                self.names[0] = "" if self.names[0] else level[0]


def columns_of(parts: Parts, knows_merges: bool) -> Columns:
    head = parts.head if knows_merges else _shifted(parts)
    columns = _merged(head, parts) if knows_merges else _unmerged(head, parts)
    for place in range(parts.labels):
        texts = dict.fromkeys(row.cells[place] for row in head if not _is_period(row.cells[place]))
        columns.label_names.append(" ".join(filter(None, texts)))
    down, slash, across = columns.label_names[-1].replace(" / ", "\\").partition("\\")
    if slash and columns.names:
        columns.label_names[-1] = down.strip()
        columns.names[0] = columns.names[0] or across.strip()
    elif len(parts.body) == 1 and columns.names and not columns.names[-1] and any(map(is_figure, columns.levels[-1])):
        # A table that lies on its side has the name of its headings where that of its rows would be.
        columns.names[-1] = columns.label_names[-1]
    return columns


def _merged(head: list[Row], parts: Parts) -> Columns:
    columns = Columns()
    levels = [[row.cells[column] for column in parts.figures] for row in head]
    for above, level in reversed(list(pairwise([[""] * len(parts.figures), *levels]))):
        columns.add_above(["" if text == over else text for text, over in zip(level, above, strict=True)])
    return columns


def _is_period(text: str) -> bool:
    return words.MONTHLY.are(text) or words.ANNUAL.are(text)


def _shifted(parts: Parts) -> list[Row]:
    """Where one heading spanned two columns of labels, the headings after it may have slid to the left."""
    lowest = parts.head[-1].cells if parts.head else [""]
    start = next((n for n, cell in enumerate(lowest) if cell), 0)
    if not 0 < start < parts.labels or lowest[start] not in lowest[parts.labels :]:
        return parts.head
    blanks = [""] * (parts.labels - start)
    return [Row([*row.cells[:start], *blanks, *row.cells[start:]]) for row in parts.head]


def _month_and_year(parts: Parts) -> list[int]:
    """The columns that are a twelfth of the next one, which proves them monthly whatever became of the headings."""
    if not any(words.ANNUAL.are(cell) for row in parts.head for cell in row.cells):
        return []
    found = []
    for place, (month, year) in enumerate(pairwise(parts.figures)):
        pairs = [(digits_of(row.cells[month]), digits_of(row.cells[year])) for row in parts.body]
        ratios = [second / first for first, second in pairs if first and second]
        if sum(11.8 < ratio < 12.2 for ratio in ratios) > len(ratios) / 2 and place - 1 not in found:
            found.append(place)
    return found


def _periods(head: list[Row], count: int, months: list[int]) -> Level:
    cells = [cell for row in head for cell in row.cells]
    level = [""] * count
    for place in months:
        level[place] = next((cell for cell in cells if words.MONTHLY.are(cell)), _("Monthly"))
        level[place + 1] = next(cell for cell in cells if words.ANNUAL.are(cell))
    return level


def _unmerged(head: list[Row], parts: Parts) -> Columns:
    """A blank may be the rest of a merged cell, and a scan's headings may be anywhere."""
    columns = Columns()
    count = len(parts.figures)
    months = _month_and_year(parts)
    if months:
        columns.add_above(_periods(head, count, months))
    # The columns at which a heading can start.
    starts = [place for place in range(count) if place - 1 not in months]
    uncovered: set[int] = set()
    for row in reversed(head):
        cells = ["" if months and _is_period(cell) else cell for cell in row.cells]
        placed = [(n, cell) for n, cell in enumerate(cells) if cell and n >= parts.labels]
        if not placed:
            continue
        if len({cell for _n, cell in placed}) == 1 and (len(placed) > 1 or placed[0][0] <= parts.figures[0]):
            columns.add_above([placed[0][1]] * count)
        elif not columns.levels:
            columns.add_above([cells[column] for column in parts.figures])
        else:
            level = _spread(placed, parts.figures, starts, columns)
            first = next(place for place, text in enumerate([*level, " "]) if text)
            uncovered = {place for place in range(first, count) if not level[place]}
            starts = [place for place in starts if place == 0 or not level[place] or level[place] != level[place - 1]]
            columns.add_above(level)
    columns.unsure |= uncovered
    _untangle(columns)
    return columns


def _spread(placed: list[tuple[int, str]], figures: list[int], starts: list[int], columns: Columns) -> Level:
    """Each heading runs on to the next; failing that, they share the columns evenly."""
    count = len(figures)
    paths = list(zip(*columns.levels, strict=True))
    repeats = repetitions(columns.levels[0])
    places = [sum(column < at for column in figures) for at, _text in placed]
    as_printed = [range(*ends) for ends in pairwise([*places, count])]
    if len(places) > 1 and as_printed[0] in repeats:
        as_printed[-1] = next((span for span in repeats if span.start == places[-1]), as_printed[-1])
    is_crowded = len(places) > 1 and places == list(range(len(places))) and len(places) < len(starts)
    spans = as_printed
    distinct = all(len({paths[place] for place in span}) == len(span) > 0 for span in as_printed)
    if not (distinct and set(places) <= set(starts)) or is_crowded:
        if len(starts) % len(placed) == 0:
            spans = [range(*ends) for ends in pairwise([*starts[:: len(starts) // len(placed)], count])]
        else:
            snapped = [next((start for start in starts if start >= place), count) for place in places]
            spans = [range(*ends) for ends in pairwise([*snapped, count])]
        if spans != repeats:
            columns.unsure.update(range(min(spans[0].start, count - 1), count))
    level = [""] * count
    for (_at, text), span in zip(placed, spans, strict=True):
        level[span.start : span.stop] = [text] * len(span)
    return level


def _untangle(columns: Columns) -> None:
    """Two levels that alternate in step name each column twice: the upper one must span the lower one's rounds."""
    paths = list(zip(*columns.levels, strict=True))
    if len(set(paths)) == len(paths):
        return
    for upper, lower in pairwise(columns.levels):
        texts = list(dict.fromkeys(upper))
        rounds = repetitions(lower)
        if len(rounds) == len(texts) > 1 and rounds == repetitions(upper):
            for text, span in zip(texts, rounds, strict=True):
                upper[span.start : span.stop] = [text] * len(span)
            columns.unsure.update(range(len(upper)))
            return
