"""Tables whose cells are parted by a single space, as text copied from a PDF has them."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, islice

from . import words
from .blocks import Line, Row, enumeration, tidy
from .figures import is_band, is_currency, is_figure, read_figure, stands_for_figure

LONGEST_LABEL = 300
_MOST_GROUPED = 16
_MOST_TRIES = 3000
_IN_GROUPS = re.compile(r"[0-9] 0[0-9]{2}\b")


@dataclass(frozen=True)
class RunIn:
    label: str
    figures: tuple[str, ...]


def run_in(text: str) -> RunIn:
    """A line's words, and the figures with which it ends."""
    tokens = _with_signs(re.sub(r"(?<=[0-9%])[.;,]$", "", text).split(" "))
    start = len(tokens)
    while start and stands_for_figure(tokens[start - 1]):
        start -= 1
    while start < len(tokens) and _belongs_to_label(tokens, start):
        start += 1
    label = " ".join(tokens[:start]).rstrip(" :=-–—")
    if not any(map(is_figure, tokens[start:])) and not re.search("[0-9]", "".join(tokens[start:])):
        return RunIn(text, ())
    return RunIn(label, tuple(tokens[start:]))


def _with_signs(tokens: list[str]) -> list[str]:
    """A percent sign or a currency stays with its figure."""
    joined: list[str] = []
    for token in filter(None, tokens):
        figure = read_figure(joined[-1]) if joined else None
        follows = figure is not None and not figure.unit and (token in ("%", "‰") or is_currency(token))
        precedes = joined and figure is None and is_currency(joined[-1]) and is_figure(token)
        if follows or precedes:
            joined[-1] += f" {token}"
        else:
            joined.append(token)
    return joined


def _belongs_to_label(tokens: list[str], place: int) -> bool:
    token = tokens[place]
    figure = read_figure(token)
    if figure is None:
        return words.NO_FIGURE.are(token)
    before = tokens[place - 1] if place else ""
    if figure.unit in ("percent", "per_mille") and place == len(tokens) - 1:
        return False
    if re.fullmatch(r"0[0-9]{2}", token) or words.LINKING.are(before) or words.NUMBERING.are(before):
        return bool(before)
    return before in ("<", ">", "≤", "≥", "/") or (before in ("-", "–") and is_figure(tokens[place - 2]))


def _groupings(figures: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    """Each way of reading the spaces as parting either figures or thousands."""
    if not figures:
        yield ()
    for size in range(1, min(len(figures), 3) + 1):
        first = " ".join(figures[:size])
        if (size == 1 or is_figure(first)) and not re.match(r"0[0-9]{2}\b", first):
            yield from ((first, *rest) for rest in _groupings(figures[size:]))


def _unevenness(figures: tuple[str, ...]) -> tuple[int, float]:
    lengths = [len(re.sub(r"[^0-9]", "", figure)) for figure in figures]
    return max(lengths) - min(lengths), abs(sum(lengths) / len(lengths) - 5)


def _grouped(figures: tuple[str, ...], count: int | None = None) -> tuple[str, ...]:
    ways = list(_groupings(figures)) if len(figures) <= _MOST_GROUPED else []
    return min([way for way in ways if count in (None, len(way))] or [figures], key=_unevenness)


def _usual_count(rows: list[tuple[str, ...]]) -> int:
    counts = Counter(map(len, filter(None, rows)))
    return max(counts, key=lambda count: (counts[count], count), default=0)


def run_in_rows(lines: list[Line], above: str) -> list[Row]:
    """`above` is the line before them, whose headings may tell whether “12 500” is one figure or two."""
    read = [_numbered(run_in(line.text)) for line in lines]
    if not any(each.label for each in read if each.figures) and len(read) > 1:
        read = [RunIn(each.figures[0], each.figures[1:]) if len(each.figures) > 1 else each for each in read]
    tails = [each.figures for each in read]
    count = _usual_count(tails)
    is_proven = any(_IN_GROUPS.search(" ".join(tail)) for tail in tails)
    grouped_count = _usual_count([_grouped(tail) for tail in tails if tail])
    is_guessed = not is_proven and grouped_count < count and not split_headings(above, count)[0]
    if is_proven or is_guessed:
        count = grouped_count
        tails = [tail and _grouped(tail, count) for tail in tails]
    # With no usual number of figures, no row says which column is which.
    is_guessed = is_guessed or sum(len(tail) == count for tail in tails) <= sum(map(bool, tails)) / 2
    rows = []
    for line, each, tail in zip(lines, read, tails, strict=True):
        extra = max(len(tail) - count, 0)
        label = " ".join([each.label, *tail[:extra]])
        is_unsure = bool(tail) and (is_guessed or len(tail) < count or bool(extra and each.label))
        rows.append(Row([tidy(label), *map(tidy, tail[extra:])], line.strong or line.apart, is_unsure=is_unsure))
    return rows


def _numbered(row: RunIn) -> RunIn:
    """In “3 - 6 450” the line begins with its band."""
    if not row.label and len(row.figures) > 3 and row.figures[1] in ("-", "–"):
        return RunIn(" ".join(row.figures[:3]), row.figures[3:])
    return row


def is_row(text: str) -> bool:
    row = run_in(text) if len(text) < 2 * LONGEST_LABEL else RunIn(text, ())
    cites = words.PROVISION.opening(enumeration(text)[1]) or words.INSTRUMENT.opening(text)
    return bool(row.figures) and len(row.label) <= LONGEST_LABEL and not cites


def split_headings(text: str, count: int) -> list[str]:
    """The heading of the labels, which may be blank, and `count` more. They are all blank if that cannot be told."""
    tokens = text.split()
    if count == 1 or text.endswith(":") or len(tokens) > 10 * count:
        return [""] * (count + 1)
    capitals = [n for n, token in enumerate(tokens) if token[0].isupper() and (n == 0 or len(token) > 3)]
    repeated = [
        [n for n, each in enumerate(tokens) if each == token] for token in tokens if not words.LINKING.are(token)
    ]
    for starts in (*_band_starts(tokens, count), *repeated, capitals[-count:] if len(capitals) <= count + 1 else []):
        if len(starts) == count and not any(
            start and words.LINKING.are(tokens[start - 1]) and tokens[start - 1].islower() for start in starts
        ):
            return _cut(tokens, starts)
    return [""] * (count + 1)


def _cut(tokens: list[str], starts: list[int]) -> list[str]:
    return [" ".join(tokens[start:end]) for start, end in zip([0, *starts], [*starts, len(tokens)], strict=True)]


def _band_starts(tokens: list[str], count: int) -> Iterator[list[int]]:
    """Where each heading starts, if they are all bands. Each takes in the words that open it."""
    if sum(bool(re.search("[0-9]", token)) for token in tokens) >= count:
        for starts in map(list, islice(combinations(range(len(tokens)), count), _MOST_TRIES)):
            if all(map(is_band, _cut(tokens, starts)[1:])):
                yield starts
                return
