"""Plain text and Markdown, and whatever is pasted: cells between tabs or bars, and lines of everything else."""

import html
import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from ..blocks import Block, Excerpt, Grid, Line, Piece, Row, Span, raised, tidy, visible

LONGEST_ROW = 2000
_TAG = re.compile(r"</?(?:b|i|u|em|strong|span|font|br|p|sub)\b[^<>]{0,200}>", re.IGNORECASE)
_SUPERSCRIPT = re.compile(r" ?<sup>([^<]{0,20})</sup>", re.IGNORECASE)
_STRONG = re.compile(r"\s*(?:#{1,6} |\*\*|<b>|<strong>)")
_EMPHASIS = re.compile(r"^#{1,6} |\*\*|(?<!\S)\*(?=\w[^*]*\*)|(?<=[^\d\s%])\*(?!\S)|^\s*[-•] (?=\D)")
_QUOTED_CELL = re.compile(r'(?<![^\t\n])"((?:[^"\t]|""){0,500})"(?![^\t\n])')
_RULE = re.compile(r"[-=+|:_\s─-╿]+")
_BAR = re.compile(r"[|│║]")
_GAP = re.compile(r"(?: ?[.·_]){3,}\s*| ?…[….\s]*|\s{2,}")


def text_blocks(text: str) -> list[Block]:
    text = visible(re.sub(r"\r\n?|[\f\v\u2028]", "\n", text))
    # A spreadsheet puts quotes around a cell that has several lines.
    text = _QUOTED_CELL.sub(lambda cell: cell[1].replace("\n", " ").replace('""', '"'), text)
    lines = _single_spaced(text.split("\n"))
    blocks: list[Block] = []
    for separator, run in groupby(zip(_separators(lines), lines, strict=True), key=lambda pair: pair[0]):
        printed = [line for _separator, line in run]
        blocks += [_grid(printed, separator)] if separator else _lines(printed)
    return blocks


def _single_spaced(lines: list[str]) -> list[str]:
    """Text that was copied from a PDF often has an empty line after each of its lines."""
    followers = [after for line, after in pairwise(lines) if line.strip() and not _separator(line)]
    if len(followers) < 4 or sum(not line.strip() for line in followers) < 0.7 * len(followers):
        return lines
    pairs = pairwise(["", *lines])
    return [line for before, line in pairs if line.strip() or not before.strip() or _separator(before)]


def _separator(line: str) -> str:
    if len(line) > LONGEST_ROW:
        return ""
    if "\t" in line.strip() or ("\t" in line and not _GAP.search(line.strip())):
        return "\t"
    return "|" if _BAR.search(line) else ""


def _separators(lines: list[str]) -> list[str]:
    """A line with one cell, or a rule, belongs to the table that is both above and below it."""
    found = [_separator(line) for line in lines]
    for number in range(1, len(lines) - 1):
        if lines[number].strip() and len(lines[number]) < 150 and found[number - 1] == found[number + 1]:
            found[number] = found[number] or found[number - 1]
    return found


def _unmarked(text: str) -> str:
    text = _SUPERSCRIPT.sub(lambda found: raised(found[1]), text)
    text = _TAG.sub(lambda tag: " " if "br" in tag[0].lower() else "", text)
    return html.unescape(_EMPHASIS.sub("", text))


def _is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line) and re.search(r"[-=_─━═]{3}|:-|-:", line))


def _grid(lines: list[str], separator: str) -> Grid:
    rows: list[Row] = []
    for line in lines:
        if _is_rule(line):
            if len(rows) == 1 and "+" not in line:
                rows[0].is_heading = True
            continue
        cells = line.split("\t") if separator == "\t" else _BAR.split(re.sub(r"^[|│║]|[|│║]$", "", line.strip()))
        rows.append(Row([tidy(_unmarked(cell)) for cell in cells], strong=bool(_STRONG.match(cells[0]))))
    return Grid(rows, [Excerpt(cells=[[Span(cell) for cell in row.cells] for row in rows])])


def _lines(lines: list[str]) -> Iterator[Line]:
    apart = True
    for printed in lines:
        if not printed.strip():
            apart = True
        elif not _is_rule(printed) and (pieces := _pieces(_unmarked(printed[:LONGEST_ROW].expandtabs()))):
            yield Line(pieces, printed.rstrip()[:LONGEST_ROW], bool(_STRONG.match(printed)), apart)
            apart = False


def _pieces(line: str) -> list[Piece]:
    edges = [0, *(edge for gap in _GAP.finditer(line) for edge in gap.span()), len(line)]
    pieces = []
    for left, right in zip(edges[::2], edges[1::2], strict=True):
        text = line[left:right]
        if text.strip():
            pieces.append(Piece(text.strip(), right - len(text.lstrip()), left + len(text.rstrip())))
    return pieces
