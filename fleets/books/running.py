"""Imports a checked book or takes it back, a short act at a time, and tells those concerned once it has ended."""

from collections.abc import Callable, Iterator
from functools import partial

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext_noop

from accounts.notifications import inspectors_of, managers_of, notify
from audit import log
from common.acts import NotAllowed, act, give_way
from common.inserts import update
from policies.importing.sold import SoldPolicy
from policies.importing.taking_back import locks_to_take_back, take_back
from policies.models import FlagKind, Overlap
from policies.timeline.opening import TERMS_AN_ACT

from ..checking import read_file
from ..locks import fleet_lock
from ..models import FleetFile, Stage
from ..progress import advance
from .checking import check_book
from .models import BookRow, Outcome
from .rows import counts_of, importer_of, take_result

UNDONE_AN_ACT = 20
_RESULT = ("outcome", "message", "findings", "kinds", "premium", "currency", "policy", "sold")


def _in_lots(book: FleetFile, outcomes: list[Outcome], size: int) -> Iterator[list[BookRow]]:
    """Each lot changes its rows' outcomes in its own act, so a run that is resumed finds those that are left."""
    waiting = book.book_rows.filter(outcome__in=outcomes)
    after = 0
    while rows := list(waiting.filter(row__gt=after)[:size]):
        yield rows
        after = rows[-1].row
        if len(rows) == size:
            give_way()


def import_rows(book: FleetFile) -> None:
    importer = importer_of(book)
    for rows in _in_lots(book, [Outcome.READY], TERMS_AN_ACT):
        sold = [SoldPolicy.restored(row.sold or {}) for row in rows]
        with act(fleet_lock(book.batch), *importer.locks_for(sold)):
            # First, so that a run which has been taken over enters nothing.
            advance(book)
            for row, result in zip(rows, importer.enter(sold), strict=True):
                take_result(row, result)
            update(BookRow, rows, _RESULT)
            entered = sum(row.outcome == Outcome.IMPORTED for row in rows)
            advance(book, done=book.done + len(rows), filed_count=book.filed_count + entered)
    end_stage(book)


def undo_rows(book: FleetFile) -> None:
    """The authority also voids what the insurer had undone."""
    assert book.by is not None
    outcomes = [Outcome.IMPORTED] if book.by.insurer_id else [Outcome.IMPORTED, Outcome.UNDONE]
    for rows in _in_lots(book, outcomes, UNDONE_AN_ACT):
        policies = [row.policy for row in rows if row.policy]
        with act(fleet_lock(book.batch), *locks_to_take_back(policies)):
            advance(book, done=min(book.done + len(rows), book.total))
            for row, policy in zip(rows, policies, strict=True):
                try:
                    take_back(policy, book.by, book.reason)
                except NotAllowed as refusal:
                    row.message = str(refusal)
                else:
                    row.outcome = Outcome.UNDONE
                    row.message = ""
            update(BookRow, rows, ("outcome", "message"))
    end_stage(book)


def end_stage(book: FleetFile, problem: str = "") -> None:
    """Also where the work was stopped by a `problem`: whatever was done until then is reported."""
    is_import = book.stage == Stage.IMPORTING
    counts = counts_of(book)
    overlapped = _insurers_overlapped(book) if is_import else []
    stored_file = book.file.name
    with act(fleet_lock(book.batch)):
        is_undone = not (is_import or counts["outcomes"][Outcome.IMPORTED])
        stage = Stage.UNDONE if is_undone else Stage.IMPORTED
        # The file and the samples of its columns name people, and are of no more use.
        advance(book, stage=stage, counts=counts, problem=problem, file="", survey={}, matching={})
        book.book_rows.filter(outcome=Outcome.READY).update(sold=None)
        if stored_file:
            transaction.on_commit(partial(book.file.storage.delete, stored_file))
        facts = {"status": "imported" if is_import else "taken_back", "rows": counts["outcomes"], "sha256": book.digest}
        log.record(log.Action.BOOK_IMPORTED, book.by, book, reason=book.reason, found=counts["findings"], **facts)
        if book.filed_count:
            _tell(book, is_import, overlapped)


def _insurers_overlapped(book: FleetFile) -> list[int]:
    overlaps = Overlap.objects.filter(policy__in=book.book_rows.filter(outcome=Outcome.IMPORTED).values("policy"))
    insurers = overlaps.order_by().values_list("other_term__policy__insurer", flat=True).distinct()
    return [insurer for insurer in insurers if insurer != book.insurer_id]


def _tell(book: FleetFile, is_import: bool, overlapped: list[int]) -> None:
    """One notification for each reader, however many rows there are."""
    if not is_import and book.by and not book.by.insurer_id:
        news = gettext_noop("The authority has voided an import of policies of %(subject)s.")
    elif not is_import:
        news = gettext_noop("An import of policies of %(subject)s has been taken back.")
    elif book.counts["undercut"]:
        news = gettext_noop("%(subject)s has imported policies. Some look like new business at an unlawful price.")
    elif book.counts["reported"]:
        news = gettext_noop("%(subject)s has imported policies. Some of them are reported.")
    else:
        news = gettext_noop("%(subject)s has imported policies. None of them is reported.")
    readers = {*inspectors_of(book.jurisdiction_id), *managers_of(book.insurer_id)}
    notify(readers, news, book.insurer, book.get_absolute_url())
    news = gettext_noop("Another insurer's import covers objects that you insure too, under the tariff %(subject)s.")
    notify(
        managers_of(*overlapped), news, book.decree.code, reverse("flags", query={"kind": FlagKind.DOUBLE_COVER.value})
    )


WORK: dict[Stage, Callable[[FleetFile], None]] = {
    Stage.READING: read_file,
    Stage.CHECKING: check_book,
    Stage.IMPORTING: import_rows,
    Stage.UNDOING: undo_rows,
}
# For whoever asked: by the stage that was worked on, and the one that it led to.
NEWS: dict[tuple[str, str], str] = {
    (Stage.READING, Stage.UNREADABLE): gettext_noop("The file %(subject)s could not be read."),
    (Stage.CHECKING, Stage.UNREADABLE): gettext_noop("The file %(subject)s could not be read."),
    (Stage.CHECKING, Stage.MATCHING): gettext_noop("The file %(subject)s has figures for you to confirm."),
    (Stage.CHECKING, Stage.CHECKED): gettext_noop(
        "The file %(subject)s is checked. Nothing is imported until you confirm."
    ),
}
