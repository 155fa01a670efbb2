"""E-mail in its reader's language. It is queued with its act, so it leaves only once that commits."""

import base64
import json
from dataclasses import dataclass
from typing import Any

from cryptography.fernet import Fernet, MultiFernet
from django.conf import settings
from django.core.mail import EmailMessage, EmailMultiAlternatives
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_noop
from django_tasks import task

from . import outbox
from .mail_letterhead import add_letterhead
from .models import Invitation, MailProblem, MailState, OutgoingMail, User

Mail = tuple[str, str, None, list[str]]
_INVITATION_FAILED = gettext_noop("The invitation to %(subject)s could not be sent.")
_ADDRESS_REFUSED = gettext_noop("The mail server refuses your address, %(subject)s. Check it in your account.")


def reaches_people() -> bool:
    return not settings.EMAIL_BACKEND.endswith(("console.EmailBackend", "dummy.EmailBackend"))


def _has_a_server() -> bool:
    return reaches_people() and not settings.EMAIL_BACKEND.endswith("locmem.EmailBackend")


def _cipher() -> MultiFernet:
    secrets = [settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS]
    keys = [salted_hmac("queued mail", "", secret, algorithm="sha256").digest() for secret in secrets]
    return MultiFernet(Fernet(base64.urlsafe_b64encode(key)) for key in keys)


def _message(subject: str, body: str, address: str) -> EmailMessage:
    message = EmailMultiAlternatives(subject, body, to=[address])
    add_letterhead([message])
    return message


def queue(
    address: str, subject: str, body: str, owner: User | None = None, invitation: Invitation | None = None
) -> None:
    """With no mail server to wait for, the message is written out as the act commits."""
    subject = " ".join(subject.split())
    if not _has_a_server():
        transaction.on_commit(lambda: _message(subject, body, address).send(), robust=True)
        return
    text = _cipher().encrypt(json.dumps([subject, body]).encode()).decode()
    with transaction.atomic():
        mail = OutgoingMail.objects.create(to=address, text=text, owner=owner, invitation=invitation)
        deliver.enqueue(mail.pk)


def send_after_commit(mails: list[Mail]) -> None:
    for subject, body, _sender, addresses in mails:
        for address in addresses:
            queue(address, subject, body)


def send(address: str, language: str, subject: object, template: str, **context: Any) -> None:
    """A failure is told to the `user` that the message is about, or to whoever made its `invitation`."""
    if address:
        invitation = context.get("invitation")
        owner = invitation.invited_by if invitation else context.get("user")
        with translation.override(language):
            text = render_to_string(f"accounts/mail/{template}.txt", {"site": settings.SITE_URL, **context})
            queue(address, str(subject), text, owner, invitation)


def tell(user: User, news: object) -> None:
    """Tell someone of a change to their account, in case they did not make it."""
    send(user.email, user.language, news, "changed", user=user, news=news)


@dataclass
class _TextLetter:
    mail: OutgoingMail

    def write(self) -> EmailMessage:
        subject, body = json.loads(_cipher().decrypt(self.mail.text))
        return _message(subject, body, self.mail.to)

    def report(self) -> None:
        mail = self.mail
        if mail.state != MailState.FAILED or mail.owner is None:
            return
        if mail.invitation_id:
            outbox.alert(mail.owner, _INVITATION_FAILED, mail.to, reverse("team"))
        elif mail.problem == MailProblem.ADDRESS and mail.to == mail.owner.email:
            outbox.alert(mail.owner, _ADDRESS_REFUSED, mail.to, reverse("account"))


@task(queue_name=outbox.QUEUE)
def deliver(mail_id: int) -> None:
    if mail := OutgoingMail.objects.filter(pk=mail_id).first():
        outbox.attempt(_TextLetter(mail), deliver)
