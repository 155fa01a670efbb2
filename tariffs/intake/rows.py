"""Works out each row's labels: wrapped over lines, merged down the side, or given by a line that heads a group."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from ..sheets.phrases import read_phrase
from . import words
from .blocks import enumeration, tidy
from .figures import digits_of, is_band
from .parts import Parts, sole_text


@dataclass
class Entry:
    labels: list[str]
    figures: list[str]
    strong: bool = False
    indent: float = 0
    # The columns whose figure may belong elsewhere, or be only a part of one.
    unsure: set[int] = field(default_factory=set)

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.labels))

    @property
    def is_bare(self) -> bool:
        return not any(self.figures)


def entries_of(parts: Parts, knows_merges: bool) -> list[Entry]:
    """Each entry's first label is that of its group, if it has one."""
    entries = []
    for row in parts.body:
        spans_all = knows_merges and row.cells.count(sole_text(row) or "\0") > 1
        cells = [sole_text(row), *[""] * len(row.cells)] if spans_all else row.cells
        labels = ["" if words.NO_FIGURE.are(cell) else cell.rstrip(" ,") for cell in cells[: parts.labels]]
        labels = ["" if label == before else label for before, label in pairwise(["", *labels])]
        unsure = set(range(len(parts.figures))) if row.is_unsure else set()
        entry = Entry(labels, [cells[n] for n in parts.figures], row.strong or spans_all, row.indent, unsure)
        if not (entry.is_bare and re.fullmatch(r"\(\w\)|", entry.text)):
            entries.append(entry)
    entries = _unwrapped(entries)
    if parts.labels > 1:
        entries = _with_merged_labels(entries)
    entries = _in_sections(entries, has_head=bool(parts.head))
    for entry in entries:
        entry.labels = [enumeration(label)[1].rstrip(":") or label for label in entry.labels]
    return entries


def _join(first: Entry, second: Entry) -> list[str]:
    return [tidy(f"{start} {end}") for start, end in zip(first.labels, second.labels, strict=True)]


def _runs_on(entry: Entry) -> bool:
    """Whether it reads as the rest of the line above."""
    return any(label[:1].islower() or label[:1] == "(" for label in entry.labels if not enumeration(label)[0])


def _breaks_off(entry: Entry) -> bool:
    last = entry.text.rpartition(" ")[2]
    return (words.LINKING.are(last) and last.islower()) or entry.text.endswith("-")


def _unwrapped(entries: list[Entry]) -> list[Entry]:
    filled = [entry for entry in entries if not entry.is_bare]
    in_small_letters = sum(map(_runs_on, filled)) > len(filled) / 2
    # As in a list whose every line ends “is raised by”.
    lead_to_figures = sum(map(_breaks_off, filled)) > len(filled) / 2
    joined: list[Entry] = []
    for entry in entries:
        last = joined[-1] if joined else None
        is_awaited = last and _breaks_off(last) and (last.is_bare or not lead_to_figures)
        continues = is_awaited or (_runs_on(entry) and (entry.is_bare or not in_small_letters))
        if last and last.is_bare and not last.text.endswith(":") and (continues or not entry.text):
            entry.labels = _join(last, entry)
            entry.strong = last.strong
            joined[-1] = entry
        elif last and entry.is_bare and continues:
            last.labels = _join(last, entry)
        elif last and not entry.text and sum(map(bool, entry.figures)) < sum(map(bool, last.figures)):
            # The end of a figure that was too wide for its cell.
            last.unsure |= {place for place, figure in enumerate(entry.figures) if figure}
        else:
            joined.append(entry)
    return joined


def _with_merged_labels(entries: list[Entry]) -> list[Entry]:
    """A label that spans several rows is printed in the first of them, or halfway down."""
    if len(entries) > 1 and entries[-1].is_bare and not any(entries[-1].labels[1:]):
        ending = entries.pop()
        entries[-1].labels = _join(entries[-1], ending)
    rows: list[Entry] = []
    marks: list[tuple[float, str]] = []
    for entry in entries:
        is_between = entry.is_bare and not any(entry.labels[1:])
        if entry.labels[0]:
            marks.append((len(rows) - (0.5 if is_between else 0), entry.labels[0]))
        if not is_between:
            rows.append(entry)
    if any(entry.strong and entry.is_bare and entry.labels[0] for entry in entries) or not marks:
        rows = entries
    elif (centred := _centred(marks, len(rows))) and (
        marks[0][0] > 0 or _restarts(centred, rows) < _restarts(_from_the_top(marks, len(rows)), rows)
    ):
        for row, label in zip(rows, centred, strict=True):
            row.labels[0] = label
    else:
        for row, label in zip(rows, _from_the_top(marks, len(rows)), strict=True):
            row.labels[0] = label if any(row.labels[1:]) else row.labels[0]
            row.unsure |= set(range(len(row.figures))) if marks[0][0] > 0 else set()
    for above, row in pairwise(row for row in rows if not row.is_bare):
        for level in range(len(row.labels) - 1):
            if not row.labels[level] and any(row.labels[level + 1 :]) and row.labels[:level] == above.labels[:level]:
                row.labels[level] = above.labels[level]
    return rows


def _from_the_top(marks: list[tuple[float, str]], count: int) -> list[str]:
    return [next((label for place, label in reversed(marks) if place <= row), "") for row in range(count)]


def _centred(marks: list[tuple[float, str]], count: int) -> list[str]:
    """Empty unless groups centred on their labels take up the rows exactly."""
    labels: list[str] = []
    for place, label in marks:
        size = round(2 * (place - len(labels))) + 1
        if size < 1:
            return []
        labels += [label] * size
    return labels if len(labels) == count else []


def _restarts(groups: list[str], rows: list[Entry]) -> int:
    """How often, within a group, a label comes again or the bands go back down."""
    count = len(rows) - len({(group, *row.labels[1:]) for group, row in zip(groups, rows, strict=True)})
    for (group, row), (next_group, next_row) in pairwise(zip(groups, rows, strict=True)):
        first = read_phrase(row.labels[-1])
        second = read_phrase(next_row.labels[-1])
        if group == next_group and first and second:
            falls = digits_of(second.edges[-1].number) < digits_of(first.edges[-1].number)
            count += falls or first.unit != second.unit
        elif group == next_group:
            count += bool(first) != bool(second)
    return count


def _heads_group(entries: list[Entry], number: int, opens_with_group: bool) -> bool:
    """Otherwise a line with no figure is a row whose figure is missing."""
    entry = entries[number]
    following = next((each for each in entries[number + 1 :] if not each.is_bare), None)
    if not entry.is_bare or following is None or is_band(entry.text):
        return False
    style = enumeration(entry.text)[0]
    next_style = enumeration(following.text)[0]
    stands_out = (entry.strong and not following.strong) or (entry.text.isupper() and not following.text.isupper())
    if stands_out or entry.text.endswith(":") or style != next_style or following.indent > entry.indent:
        return True
    repeated = sum(each.text == following.text for each in entries) > 1
    # Where the lines that head groups stand out, one that does not is a row.
    are_plain = not any(each.is_bare and (each.strong or each.text.endswith(":")) for each in entries)
    is_outer = entries[number + 1].is_bare and not are_plain
    return (opens_with_group and (are_plain or is_outer)) or repeated or is_band(enumeration(following.text)[1])


def _in_sections(entries: list[Entry], has_head: bool) -> list[Entry]:
    opens_with_group = has_head and bool(entries) and entries[0].is_bare
    rows: list[Entry] = []
    section: Entry | None = None
    first_row: Entry | None = None
    for number, entry in enumerate(entries):
        if _heads_group(entries, number, opens_with_group):
            section = entry
            first_row = None
            continue
        if entry.is_bare and not rows and not is_band(entry.text) and not has_head:
            continue
        if section and first_row and _leaves(entry, section, first_row):
            section = None
        first_row = first_row or entry
        rows.append(Entry([section.text if section else "", *entry.labels], entry.figures, unsure=entry.unsure))
    return rows


def _leaves(entry: Entry, section: Entry, first_row: Entry) -> bool:
    """A row that is numbered or indented like its group's own line, and unlike its rows, is not in the group."""
    style = enumeration(section.text)[0]
    if style and style == enumeration(entry.text)[0] != enumeration(first_row.text)[0]:
        return True
    return entry.indent <= section.indent < first_row.indent
