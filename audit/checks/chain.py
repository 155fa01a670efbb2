"""The log's chain of digests, and the triggers that guard it."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.models import AuditEntry, WaitingEntry
from common import guards
from common.models import Counter

from ..log import LENGTH
from .base import Fault, Tally, pages
from .seals import Seals


def entry_name(sequence: int) -> str:
    return _("Log entry %(number)s") % {"number": sequence}


def _missing(first: int, last: int) -> Fault:
    if first == last:
        return Fault(entry_name(first), _("It is missing."))
    return Fault(entry_name(first), _("It is missing, and so are those up to %(number)s.") % {"number": last})


def check_triggers(_tally: Tally) -> Iterator[Fault]:
    for name in guards.missing():
        yield Fault(name, _("This trigger was dropped or disabled. Running “migrate” installs it again."))


def check_log(tally: Tally) -> Iterator[Fault]:
    sequence = 0
    digest = ""
    seals = Seals()
    for page in pages(AuditEntry.objects.all()):
        for entry in page:
            if entry.sequence != sequence + 1:
                yield _missing(sequence + 1, entry.sequence - 1)
            elif entry.digest != entry.digest_after(digest):
                yield Fault(entry_name(entry.sequence), _("It does not match its digest, or the entry before it."))
            sequence = entry.sequence
            digest = entry.digest
        tally.entries += len(page)
        yield from seals.compare(page)
    written = Counter.objects.filter(series=LENGTH).values_list("last", flat=True).first() or 0
    if written > sequence:
        yield _missing(sequence + 1, written)
    tally.head = f"{sequence}:{digest}"
    for page in pages(WaitingEntry.objects.all()):
        tally.waiting += len(page)
        yield from seals.compare([each.as_entry() for each in page])
    yield from seals.unlogged()


def check_head(sequence: int, digest: str) -> Iterator[Fault]:
    """Whoever rewrites the whole chain cannot keep a digest that was noted elsewhere."""
    if not AuditEntry.objects.filter(sequence=sequence, digest=digest).exists():
        yield Fault(entry_name(sequence), _("It is not the one that was noted: the log has been rewritten."))
