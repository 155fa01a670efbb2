"""Sends every new certificate and renewal notice of an insurer that has chosen so.

It follows the audit log, whose entries appear in the order of their numbers. So it misses no document, however that
was issued, and adds nothing to the work of issuing.
"""

from django.utils.translation import gettext as _

from accounts import rights
from accounts.mail import reaches_people
from accounts.models import AuditEntry, User
from audit import log
from common import periodic
from common.acts import act
from common.locks import REGISTER

from ..models import AutomaticMailing, Document
from .sendable import MAILED_KINDS, holders_address, still_holds
from .sending import queue_document, require_mail_server

ENTRIES_AT_ONCE = 100


def _last_entry() -> int:
    return AuditEntry.objects.values_list("sequence", flat=True).first() or 0


def mails_automatically(insurer_id: int) -> bool:
    return AutomaticMailing.objects.filter(insurer=insurer_id).exists()


@act()
def choose_automatic_mailing(is_wanted: bool, by: User) -> None:
    """It applies to what is issued from now on."""
    insurer = by.employer
    if is_wanted == mails_automatically(insurer.pk):
        return
    if is_wanted:
        require_mail_server()
        AutomaticMailing.objects.create(insurer=insurer, followed_to=_last_entry())
    else:
        AutomaticMailing.objects.filter(insurer=insurer).delete()
    change = rights.change("automatic_mailing", _("Automatic e-mail"), not is_wanted, is_wanted)
    entry = log.entry(log.Action.SETTING_CHANGED, by, insurer, changes=[change])
    entry.insurer = insurer
    log.append([entry])


def mail_new_documents() -> None:
    """A periodic job. While the installation has no mail server, it keeps its place."""
    if not reaches_people():
        return
    last = _last_entry()
    for choice in AutomaticMailing.objects.filter(followed_to__lt=last):
        while choice.followed_to < last and not periodic.stopping.is_set():
            reached, documents = _next_documents(choice, last)
            if not _queue(choice, reached, documents):
                break
            choice.followed_to = reached


def _next_documents(choice: AutomaticMailing, last: int) -> tuple[int, list[Document]]:
    """The number of the entry that it read up to, and what is to be sent of that stretch."""
    issued = AuditEntry.objects.filter(
        action=log.Action.DOCUMENT_ISSUED,
        insurer=choice.insurer_id,
        sequence__range=(choice.followed_to + 1, last),
        at__gte=choice.since,
    )
    entries = dict(issued.order_by("sequence").values_list("sequence", "subject")[:ENTRIES_AT_ONCE])
    documents = Document.objects.filter(number__in=entries.values(), kind__in=MAILED_KINDS)
    related = documents.select_related("policy", "cover__jurisdiction")
    reached = max(entries) if len(entries) == ENTRIES_AT_ONCE else last
    return reached, [each for each in related if holders_address(each) and still_holds(each)]


@act(REGISTER.shared)
def _queue(choice: AutomaticMailing, reached: int, documents: list[Document]) -> bool:
    """False if another worker was here first, or the insurer has changed its mind."""
    unchanged = AutomaticMailing.objects.filter(pk=choice.pk, followed_to=choice.followed_to)
    if not unchanged.update(followed_to=reached):
        return False
    for document in documents:
        address = holders_address(document)
        if not document.mailings.filter(mail__to__iexact=address).exists():
            queue_document(document, address, None)
    return True
