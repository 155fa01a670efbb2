"""What a document is made of, whatever its format: lines of text, and grids of cells."""

import re
import unicodedata
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from common.acts import NotAllowed

MOST_CELLS = 5000
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_LEADER = re.compile(r"(?: ?[.…·_]){3,}|…+")
_ENUMERATOR = re.compile(r"(?:([0-9]{1,2}(?:\.[0-9]{1,2})*)|([a-z]|[ivx]{2,4})|([A-Z]|[IVX]{2,4}))(?:\.-|[.)])(?: |$)")
BARE_NUMBERING = re.compile(r"\(?(?:[0-9]{1,2}(?:\.[0-9]{1,2})*|[A-Za-z]|[IVXivx]{2,4})[.)]?")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Unreadable(NotAllowed):
    """A document from which no table can be taken. Its text says why."""


def visible(text: str) -> str:
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text).translate(_FULL_WIDTH))


def tidy(text: str) -> str:
    """One line, with no dot leaders, and with words that were hyphenated at a line's end made whole."""
    text = " ".join(_LEADER.sub(" ", visible(text)).split())
    return re.sub(r"(?<=[^\W\d]{2})- (?=[a-zà-ÿ]{2})", "", text)


def raised(text: str) -> str:
    """A superscript, kept apart from the digits beside it."""
    text = text.strip()
    return text.translate(RAISED) if text.strip("()").isalnum() else text


def enumeration(text: str) -> tuple[int, str]:
    """The style of a leading “1.”, “a)” or “II.”, which is 0 if there is none; and the text without it."""
    text = text.lstrip("(") if re.match(r"\(\w{1,3}\) ", text) else text
    found = _ENUMERATOR.match(text)
    if not found or re.match(r"[A-Z]\. ?[A-Z]\.", text):
        return 0, text
    return (found.lastindex or 0) + 3 * (found[1] or "").count("."), text[found.end() :]


def numbers_columns(cells: list[str]) -> bool:
    """A row that only reads (1), (2), (3)."""
    filled = [cell for cell in cells if cell]
    return len(filled) > 1 and filled == [f"({number})" for number in range(1, len(filled) + 1)]


@dataclass(frozen=True)
class Piece:
    """Words that stand together on a line, and how far from the margin they start and end."""

    text: str
    left: float
    right: float

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


@dataclass(frozen=True)
class Area:
    """A part of a PDF's page, in points."""

    page: int
    left: float
    top: float
    right: float
    bottom: float


@dataclass
class Line:
    pieces: list[Piece]
    printed: str = ""
    strong: bool = False
    # More than the usual space comes before it.
    apart: bool = False
    area: Area | None = None

    @property
    def text(self) -> str:
        return " ".join(piece.text for piece in self.pieces)


@dataclass(frozen=True)
class Span:
    """A cell as its table prints it."""

    text: str
    columns: int = 1
    rows: int = 1


@dataclass
class Excerpt:
    """The source of a table, to show beside what was read from it."""

    cells: list[list[Span]] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    area: Area | None = None


@dataclass
class Row:
    cells: list[str]
    strong: bool = False
    # The document itself marks it as a row of headings.
    is_heading: bool = False
    # Which of its figures is in which column could not be told for sure.
    is_unsure: bool = False
    indent: float = 0


@dataclass
class Grid:
    rows: list[Row]
    excerpts: list[Excerpt]
    # Merged cells are known, and repeat their text. Otherwise a blank may be the rest of a merged cell.
    knows_merges: bool = False

    def __post_init__(self) -> None:
        require_size(len(self.rows), self.width)

    @property
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)


Block = Line | Grid


def require_size(rows: int, columns: int) -> None:
    if rows * columns > MOST_CELLS:
        message = _("A table has more than %(limit)s cells. Import a table of that size from a spreadsheet.")
        raise Unreadable(message % {"limit": MOST_CELLS})


def grid_of(printed: list[list[Span]], headings: int = 0, area: Area | None = None) -> Grid:
    """Lay out cells that may span rows and columns. The first `headings` rows are marked as such."""
    places: list[dict[int, str]] = [{} for _row in printed]
    for number, spans in enumerate(printed):
        column = 0
        for span in spans:
            while column in places[number]:
                column += 1
            require_size(len(printed), column + span.columns)
            for row in places[number : number + span.rows]:
                row.update(dict.fromkeys(range(column, column + span.columns), tidy(span.text)))
            column += span.columns
    width = max((max(row, default=-1) + 1 for row in places), default=0)
    rows = [Row([row.get(n, "") for n in range(width)], is_heading=at < headings) for at, row in enumerate(places)]
    merges = any(span.columns > 1 or span.rows > 1 for spans in printed for span in spans)
    return Grid(rows, [Excerpt(cells=printed, area=area)], merges)
