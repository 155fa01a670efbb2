"""Queues a document for its holder. The worker draws its PDF, sends it, and logs how that ended."""

from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.core.validators import validate_email
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django_tasks import task

from accounts import outbox
from accounts.locks import insurers_act
from accounts.mail import reaches_people
from accounts.models import MailProblem, MailState, OutgoingMail, User
from accounts.notifications import managers_of
from audit import log
from common.acts import NotAllowed

from ..models import Document, Mailing
from .message import message_with
from .sendable import MAILED_KINDS, holders_address, still_holds

MOST_MAILINGS_OF_A_DOCUMENT = 10
_FAILED = gettext_noop("A document of %(subject)s could not be sent to its policyholder.")
_SOME_FAILED = gettext_noop("Some documents could not be sent to their policyholders.")


def require_mail_server() -> None:
    if not reaches_people():
        raise NotAllowed(_("This installation sends no e-mail. Ask its operator to set that up."))


@insurers_act
def mail_document(document: Document, by: User, address: str = "") -> Mailing:
    """To the holder's recorded address, unless another is given."""
    require_mail_server()
    if document.kind not in MAILED_KINDS:
        raise NotAllowed(_("Only certificates and renewal notices are sent by e-mail."))
    if not still_holds(document):
        raise NotAllowed(_("This document is no longer valid, so it cannot be sent."))
    address = address or holders_address(document)
    if not address:
        raise NotAllowed(_("The policy records no e-mail address for its holder. Enter one."), "to")
    try:
        validate_email(address)
    except ValidationError as error:
        raise NotAllowed(error.messages[0], "to") from None
    if document.mailings.filter(mail__ended_at=None, mail__to__iexact=address).exists():
        raise NotAllowed(_("This document is already waiting to be sent to that address."), "to")
    if document.mailings.count() >= MOST_MAILINGS_OF_A_DOCUMENT:
        raise NotAllowed(_("A document can be sent at most %(limit)s times.") % {"limit": MOST_MAILINGS_OF_A_DOCUMENT})
    return queue_document(document, address, by)


def queue_document(document: Document, address: str, by: User | None) -> Mailing:
    """Call it within an act."""
    mail = OutgoingMail.objects.create(to=address)
    mailing = Mailing.objects.create(
        insurer_id=document.insurer_id, jurisdiction_id=document.jurisdiction_id, document=document, mail=mail, by=by
    )
    log.record(log.Action.MAILING_QUEUED, by, document, to=address)
    _task_for(mailing).enqueue(mail.pk)
    return mailing


def _task_for(mailing: Mailing) -> Any:
    """Automatic mail comes in thousands, and goes after any that somebody is waiting for."""
    return deliver_document if mailing.by_id else deliver_document.using(priority=-10)


@dataclass
class _DocumentLetter:
    mail: OutgoingMail
    mailing: Mailing

    def write(self) -> EmailMessage:
        if not still_holds(self.mailing.document):
            raise outbox.Outdated
        return message_with(self.mailing.document, self.mail.to)

    def report(self) -> None:
        document = self.mailing.document
        mail = self.mail
        if mail.state == MailState.SENT:
            log.record(log.Action.MAILING_SENT, None, document, to=mail.to)
            return
        log.record(log.Action.MAILING_FAILED, None, document, to=mail.to, problem=mail.problem)
        if mail.problem != MailProblem.OUTDATED:
            self._tell_the_insurer()

    def _tell_the_insurer(self) -> None:
        """The sender, or the managers if that was the site or an API key."""
        sender = self.mailing.by
        policy = self.mailing.document.policy
        if sender and sender.is_active:
            outbox.alert(sender, _FAILED, policy, policy.get_absolute_url())
            return
        for manager in managers_of(policy.insurer_id):
            outbox.alert(manager, _SOME_FAILED, "", f"{reverse('mailings')}?state={MailState.FAILED}")


@task(queue_name=outbox.QUEUE)
def deliver_document(mail_id: int) -> None:
    mailing = Mailing.objects.select_related("mail", "document").get(mail=mail_id)
    outbox.attempt(_DocumentLetter(mailing.mail, mailing), _task_for(mailing))
