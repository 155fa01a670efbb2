"""Every stored PDF and attachment against its hash, a PDF's hash against the log, and the keys that sign."""

from collections.abc import Iterator
from pathlib import PurePath

from django.db.models import F, Q
from django.utils.translation import gettext as _

from common.attachments import is_intact
from common.digests import file_sha256
from policies.documents.key_expiry import expiry_warning, keys_in_use
from policies.documents.printing import FULL_SIZE, WINDSCREEN, Size
from policies.models import ClaimEvent
from policies.models.documents import Print
from quotes.models import Offer, ReviewMessage

from ..log.chaining import logged_details
from .base import Fault, Tally, pages


def check_pdfs(tally: Tally) -> Iterator[Fault]:
    for size in (FULL_SIZE, WINDSCREEN):
        yield from _check_prints(size, tally)


def _check_prints(size: Size, tally: Tally) -> Iterator[Fault]:
    for page in pages(size.model.objects.select_related("document").defer("document__content")):
        numbers = [stored.document.number for stored in page]
        logged = logged_details(size.action, subject__in=numbers)
        for number, stored in zip(numbers, page, strict=True):
            if logged.get(number) != {"sha256": stored.sha256}:
                yield Fault(
                    number + size.suffix, _("The hash of its PDF is not the one logged when it was first printed.")
                )
            elif cause := _damage(stored):
                yield Fault(number + size.suffix, cause)
        tally.pdfs += len(page)
    for number in logged_details(size.action, ~Q(subject__in=size.model.objects.values("document__number"))):
        yield Fault(number + size.suffix, _("Its PDF is missing."))


def _damage(stored: Print) -> str:
    try:
        with stored.file.open("rb") as stream:
            digest = file_sha256(stream)
    except OSError:
        return _("Its PDF is missing.")
    return "" if digest == stored.sha256 else _("Its PDF does not match its hash.")


def check_signing_keys(_tally: Tally) -> Iterator[Fault]:
    for key in keys_in_use():
        if key.has_expired:
            yield Fault(key.fingerprint, expiry_warning(key))


def check_attachments(_tally: Tally) -> Iterator[Fault]:
    owners = {
        ClaimEvent: "claim__number",
        ReviewMessage: "review__quote__number",
        Offer: "tender__review__quote__number",
    }
    for model, owner in owners.items():
        for page in pages(model._default_manager.exclude(attachment="").annotate(owner=F(owner))):
            for record in page:
                if not is_intact(record.attachment):
                    cause = _("The attachment %(name)s is missing, or does not match its hash.")
                    yield Fault(record.owner, cause % {"name": PurePath(record.attachment.name).name})
