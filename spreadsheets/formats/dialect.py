"""Works out from a text file's first lines how its cells are separated."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby

# In order of preference: commas also occur inside numbers and names, so they lose a tie.
SEPARATORS = "\t;|,"

_QUOTED_CELL = re.compile(r'(?:^|(?<=[\t;|,\r\n])) *"(?:[^"]|"")*+"')
_QUOTED_LINE = re.compile(r'"((?:[^"]|"")*+)"[;, ]*[\r\n]*')
_PADDING_TABS = re.compile(r"(?<=[;|,])\t++|(?<!\t)\t++(?=[;|,])")
_NUMBER_WITH_COMMA = re.compile(r"-?[0-9.]+,[0-9]+")


@dataclass(frozen=True)
class Dialect:
    separator: str | None  # None for a single column
    width: int = 1
    quoted_lines: bool = False  # every line was saved as one quoted cell


def unquote_line(line: str) -> str:
    match = _QUOTED_LINE.fullmatch(line)
    return match[1].replace('""', '"') + "\n" if match else line


def sniff(lines: list[str], declared: str | None = None) -> Dialect:
    separators = declared or SEPARATORS
    lines = [line for line in lines if line.strip(SEPARATORS + " \r\n")] or lines
    unquoted = [unquote_line(line) for line in lines]
    quoted_count = sum(inner != line for inner, line in zip(unquoted, lines, strict=True))
    # In an ordinary file, a row such as `"a, b",,` also looks quoted, but its header does not.
    if quoted_count * 2 > len(lines) and not any(map(_has_two_cells, lines)):
        inner = _best_fit(unquoted, separators)
        # One comma under a heading that has none is a column of names, not a quoted table.
        if inner.separator and (inner.width > 2 or inner.separator in unquoted[0]):
            return Dialect(inner.separator, inner.width, quoted_lines=True)
    dialect = _best_fit(lines, separators)
    return dialect if dialect.separator or not declared else Dialect(declared)


def _has_two_cells(line: str) -> bool:
    return not _QUOTED_LINE.fullmatch(line) and bool(re.search(r"[\t;|,]\S", line.strip(SEPARATORS + " \r\n")))


def _best_fit(lines: list[str], separators: str) -> Dialect:
    """The separator found in the longest unbroken run of lines, most evenly."""
    bare = _PADDING_TABS.sub("", _QUOTED_CELL.sub("_", "".join(lines))).splitlines()
    best = Dialect(None)
    best_score = 0
    for separator in separators:
        counts = [line.count(separator) for line in bare]
        run = max((list(group) for found, group in groupby(counts, bool) if found), key=len, default=[])
        if run:
            usual, agreeing = Counter(run).most_common(1)[0]
            if len(run) + agreeing > best_score:
                best = Dialect(separator, usual + 1)
                best_score = len(run) + agreeing
    if best.separator == "," and "," not in bare[0]:
        with_commas = [line.strip() for line in bare if "," in line]
        if all(map(_NUMBER_WITH_COMMA.fullmatch, with_commas)):
            return Dialect(None)
    return best
