"""What a line of text looks like: a row of a table, a heading, or prose."""

from dataclasses import replace

from . import words
from .aligned import cells_of
from .blocks import BARE_NUMBERING, Line, Piece, numbers_columns
from .figures import is_figure, read_figure, stands_for_figure
from .run_in import is_row

MOST_COLUMNS = 40
_LONGEST_LABEL_LINE = 110


def _is_numbered(line: Line) -> bool:
    texts = [piece.text for piece in line.pieces]
    if len(texts) < 2 or stands_for_figure(texts[1]) or BARE_NUMBERING.fullmatch(texts[1]):
        return False
    return bool(BARE_NUMBERING.fullmatch(texts[0])) and texts[1][0].isalpha()


def with_numbering_joined(lines: list[Line]) -> list[Line]:
    """Where “II” and a name head a group of rows, such numbers are no column: they join the words after them."""
    lines = [line for line in lines if not numbers_columns([piece.text for piece in line.pieces])]
    if not any(len(line.pieces) == 2 and _is_numbered(line) for line in lines):
        return lines
    joined = []
    for line in lines:
        if _is_numbered(line):
            number, name, *rest = line.pieces
            label = Piece(f"{number.text.strip('().')}. {name.text}", number.left, name.right)
            line = replace(line, pieces=[label, *rest])
        joined.append(line)
    return joined


def is_spaced(line: Line) -> bool:
    return any(is_figure(piece.text) for piece in line.pieces[1:]) or (
        len(line.pieces) > 1 and any(is_figure(piece.text) for piece in cells_of(line)[1:])
    )


def is_table_row(line: Line) -> bool:
    if len(line.pieces) > MOST_COLUMNS or words.PROVISION.opening(line.text):
        return False
    return is_spaced(line) or (len(line.pieces) <= 2 and is_row(line.text)) or has_rate_and_words(line)


def has_rate_and_words(line: Line) -> bool:
    """Such as “Up to 15 days ..... 10% of the annual premium”."""
    figure = read_figure(line.pieces[-1].text.partition("%")[0] + "%")
    return len(line.pieces) == 2 and "%" in line.pieces[-1].text and figure is not None


def is_unread_row(line: Line) -> bool:
    return len(line.pieces) > 1 and any(stands_for_figure(piece.text) for piece in line.pieces[1:])


def is_prose(line: Line) -> bool:
    """Or a title: anything that cannot be part of a table."""
    text = line.text
    if words.PROVISION.opening(text) or words.INSTRUMENT.opening(text) or words.TABLE.opening(text):
        return True
    longest = max(len(piece.text) for piece in line.pieces)
    is_sentence = text.endswith((".", ":")) and len(text.split()) > 6 and len(line.pieces) < 3
    return longest > _LONGEST_LABEL_LINE or is_sentence or len(line.pieces) > MOST_COLUMNS or line.printed[:1] == "#"


def shape(line: Line) -> list[bool]:
    """For each of its figures, whether it is a percentage."""
    return ["%" in piece.text for piece in cells_of(line)[1:] if stands_for_figure(piece.text)]
