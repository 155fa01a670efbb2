"""The lines of a rating's explanation, in a phrasebook's words. Every answer passes here, so calls are few."""

from decimal import Decimal

from ..engine import Rating
from ..engine.arithmetic import ZERO, plain, tidy
from ..engine.explanation import Line
from ..engine.tables import Read
from .answer_types import WordedLine
from .phrasebook import MOST_REMEMBERED, Phrasebook
from .words import say


def worded_lines(lines: list[Line], rating: Rating, book: Phrasebook, reference: str) -> list[WordedLine]:
    worded = []
    known_reads = book.reads
    for line in lines:
        blank, kind = book.blank_line(line.number, line.item, reference)
        shown = blank.copy()
        if line.amount is not ZERO:
            shown["amount"] = plain(line.amount)
        if (most := line.maximum_amount) is not None and line.role != "levy":
            shown["maximum_amount"] = "0" if most is ZERO else plain(most)
        figure = line.figure
        basis = line.basis
        details = []
        if line.role == "value":
            shown["value"] = _value_words(line, rating, book)
        elif kind == "base":
            details = _inputs(line, rating, book)
        elif basis is not None and kind != "rounding":
            details = [book.figure(str(basis)).join(book.operation(kind, str(figure)))]
        for read in line.reads:
            lookup, cell, values = read
            gives_rate = basis is None and cell.figure != figure and not isinstance(figure, str)
            key = (lookup, line.item, gives_rate, str(values[0]) if len(values) == 1 else tuple(map(str, values)))
            if (words := known_reads.get(key)) is None:
                if len(known_reads) >= MOST_REMEMBERED:
                    known_reads.clear()
                words = known_reads[key] = _read_words(read, line.item, gives_rate, book)
            if words and words not in details:
                details.append(words)
        shown["detail"] = "; ".join(details)
        worded.append(shown)
    return worded


def _value_words(line: Line, rating: Rating, book: Phrasebook) -> str:
    figure = line.figure
    if isinstance(figure, bool):
        return say(figure)
    is_number = isinstance(figure, Decimal)
    written = str(figure) if is_number else figure
    if is_number and not written.isdigit():
        written = plain(tidy(figure))
    for lookup, _cell, _values in rating.explanation.reads:
        if (names := book.value_names(line.number, lookup)) and written in names:
            return names[written]
    return book.figure(written) if is_number else written


def _inputs(line: Line, rating: Rating, book: Phrasebook) -> list[str]:
    """The quantities that an amount was multiplied by."""
    if not (codes := book.quantities(line.number)):
        return []
    in_reads = {axis.name for lookup, _cell, _values in line.reads for axis in lookup.index.table.axes}
    used = [code for code in codes if code not in in_reads and code in rating.answers]
    entries = (book.quantity(code, str(rating.answers[code])) for code in used)
    return [f"{entry['label']}: {entry['value']}" for entry in entries]


def _read_words(read: Read, item: str | None, gives_rate: bool, book: Phrasebook) -> str:
    lookup, cell, values = read
    parts = []
    for position, key, whole, axis, heading in book.headings(lookup, cell.key):
        value = values[position]
        if isinstance(value, Decimal) and plain(value) != key:
            parts.append(f"{axis}: {book.figure(str(value))} ({heading})")
        elif item is None or value != item:
            parts.append(whole)
    if cell.share:
        parts.append(book.working(lookup, cell.key))
    elif gives_rate:
        parts.append(book.rate(lookup, cell.key))
    return "; ".join(parts)
