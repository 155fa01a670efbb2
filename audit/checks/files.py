"""Every stored PDF against its hash, and that hash against the log."""

import hashlib
from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.audit import Action
from accounts.models import AuditEntry
from policies.models import StoredPdf

from .base import Fault, Tally, pages


def check_pdfs(tally: Tally) -> Iterator[Fault]:
    printed = AuditEntry.objects.filter(action=Action.DOCUMENT_PRINTED)
    for page in pages(StoredPdf.objects.select_related("document").defer("document__content")):
        numbers = [stored.document.number for stored in page]
        logged = dict(printed.filter(subject__in=numbers).values_list("subject", "details"))
        for number, stored in zip(numbers, page, strict=True):
            if logged.get(number) != {"sha256": stored.sha256}:
                yield Fault(number, _("The hash of its PDF is not the one logged when it was first printed."))
            elif cause := _damage(stored):
                yield Fault(number, cause)
        tally.pdfs += len(page)
    for number in printed.exclude(subject__in=StoredPdf.objects.values("document__number")).values_list("subject"):
        yield Fault(number[0], _("Its PDF is missing."))


def _damage(stored: StoredPdf) -> str:
    try:
        with stored.file.open("rb") as stream:
            digest = hashlib.sha256(stream.read()).hexdigest()
    except OSError:
        return _("Its PDF is missing.")
    return "" if digest == stored.sha256 else _("Its PDF does not match its hash.")
