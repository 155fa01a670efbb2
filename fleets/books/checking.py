"""Says what importing a book would do, a chunk of rows at a time. Nothing enters the register."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import dropwhile

from django.utils.translation import gettext as _

from accounts.models import NumberKind
from common.acts import NotAllowed, act
from common.batches import add_all, batch
from policies.identity.details import object_label
from policies.identity.numbers import Formats
from policies.importing.entering import Importer
from policies.importing.findings import Finding, FindingKind
from policies.importing.known import differing_parts, is_one_number
from policies.importing.sold import SoldPolicy
from policies.timeline.imports import own_key
from quotes.insured import Insured

from ..checking import begin_check
from ..locks import fleet_lock
from ..models import FleetFile, Stage
from ..pricing import in_batches
from ..progress import advance
from ..reading import Entry
from .models import BookRow, Outcome
from .reading import BookReader
from .rows import counts_of, importer_of, note_findings, take_result

_OBJECT_KEYS = ("mark_key", "chassis_key")
Read = tuple[BookRow, SoldPolicy]


def check_book(book: FleetFile) -> None:
    """It goes on from the last chunk that was saved."""
    reader = begin_check(book)
    if reader is None:
        return
    last_saved = book.book_rows.values_list("row", flat=True).last() or 0
    checker = _Checker(book, BookReader(reader), importer_of(book))
    for entries in in_batches(dropwhile(lambda entry: entry.row <= last_saved, reader.entries())):
        rows = checker.rows_for(entries)
        with act(fleet_lock(book.batch)), batch({BookRow: len(rows)}):
            advance(book, done=book.done + len(rows))
            add_all(rows)
    counts = counts_of(book)
    with act(fleet_lock(book.batch)):
        advance(book, stage=Stage.CHECKED, counts=counts, row_count=book.done)


class _EarlierRows:
    """The file's rows that are to be imported and share a key with some others. They are not kept in memory."""

    def __init__(self, book: FleetFile, rows: Sequence[BookRow]) -> None:
        self._found: dict[tuple[str, str], list[Read]] = defaultdict(list)
        stored: dict[int, BookRow] = {}
        for name in ("own_key", *_OBJECT_KEYS):
            keys = {getattr(row, name) for row in rows} - {""}
            stored |= {row.row: row for row in book.book_rows.filter(**{f"{name}__in": keys}).order_by()}
        for _number, row in sorted(stored.items()):
            if row.sold:
                self.note(row, SoldPolicy.restored(row.sold))

    def note(self, row: BookRow, sold: SoldPolicy) -> None:
        for name in ("own_key", *_OBJECT_KEYS):
            if key := getattr(row, name):
                self._found[name, key].append((row, sold))

    def sharing(self, row: BookRow, *names: str) -> list[Read]:
        found = {each[0].row: each for name in names for each in self._found.get((name, getattr(row, name)), ())}
        return list(found.values())


class _Checker:
    def __init__(self, book: FleetFile, reader: BookReader, importer: Importer) -> None:
        self._book = book
        self._reader = reader
        self._importer = importer
        self._formats = Formats.of(book.jurisdiction_id)

    def rows_for(self, entries: Sequence[Entry]) -> list[BookRow]:
        rows = [self._row(entry) for entry in entries]
        read = [(row, SoldPolicy.restored(row.sold)) for row in rows if row.sold]
        earlier = _EarlierRows(self._book, rows)
        for (row, sold), result in zip(read, self._importer.foresee([sold for _row, sold in read]), strict=True):
            take_result(row, result)
            if row.outcome == Outcome.READY and not _repeats(row, sold, earlier):
                note_findings(row, [*row.findings, *_overlaps(row, sold, earlier)])
                earlier.note(row, sold)
        return rows

    def _row(self, entry: Entry) -> BookRow:
        row = BookRow(book=self._book, row=entry.row, own_number=entry.filing.get("own_number", ""))
        row.label = object_label(Insured.among(entry.filing))
        try:
            sold = self._reader.sold(entry)
        except NotAllowed as refusal:
            row.outcome = Outcome.SKIPPED if entry.skipped else Outcome.REFUSED
            row.message = str(refusal)
            return row
        row.sold = sold.as_json()
        row.own_key = own_key(sold.own_number)
        for number in self._formats.of_object(sold.insured):
            setattr(row, "chassis_key" if number.kind == NumberKind.CHASSIS else "mark_key", number.key)
        return row


def _repeats(row: BookRow, sold: SoldPolicy, earlier: _EarlierRows) -> bool:
    """If it does, it is marked so."""
    for other, as_sold in earlier.sharing(row, "own_key"):
        parts = differing_parts(sold.digests, as_sold.digests)
        if parts and not is_one_number(sold.own_number, as_sold.own_number):
            continue
        if parts:
            message = _(
                "Row %(row)s has the same number, with different details: %(parts)s. Each policy needs its own."
            )
        else:
            message = _("It is the same as row %(row)s.")
        row.outcome = Outcome.REFUSED if parts else Outcome.REPEATED
        row.message = message % {"row": other.row, "parts": parts}
        row.sold = None
        note_findings(row, [])
        return True
    return False


def _overlaps(row: BookRow, sold: SoldPolicy, earlier: _EarlierRows) -> Iterator[Finding]:
    for other, as_sold in earlier.sharing(row, *_OBJECT_KEYS):
        starts = max(sold.starts, as_sold.starts)
        until = min(sold.until, as_sold.until)
        if starts <= until:
            yield {
                "kind": FindingKind.OVERLAP,
                "starts": starts.isoformat(),
                "until": until.isoformat(),
                "row": other.row,
            }
