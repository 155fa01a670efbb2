"""Hands queued e-mail to the mail server: a task for each message, tried again after longer and longer waits."""

import logging
import smtplib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Protocol
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_noop
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from common import periodic
from common.acts import act
from common.locks import REGISTER, Busy

from .models import MailProblem, MailState, Notification, OutgoingMail, User

QUEUE = "mail"
WAITS = tuple(timedelta(minutes=minutes) for minutes in (1, 2, 5, 15, 60, 3 * 60, 8 * 60, 12 * 60))
MOST_ATTEMPTS = len(WAITS) + 1
ATTEMPTS_BEFORE_ALARM = 3
# No attempt takes this long, unless its worker died.
LOST_AFTER = timedelta(minutes=10)
_TRIES_TO_RECORD = 10
_ALARM = gettext_noop("E-mail is not leaving the site. See what is waiting, and why.")
logger = logging.getLogger(__name__)


class Outdated(Exception):
    """What a message was to carry no longer holds."""


@dataclass(frozen=True)
class Failure:
    problem: MailProblem
    reply: str = ""
    is_final: bool = False


class Letter(Protocol):
    """What differs from one kind of message to another."""

    mail: OutgoingMail

    def write(self) -> EmailMessage:
        """It is called outside any transaction, and may take its time."""

    def report(self) -> None:
        """Tell whoever needs to know how it ended. It is called within the act that records that."""


def attempt(letter: Letter, task: Any) -> None:
    """`task` is the caller itself. It takes the mail's key, and is queued again for a further attempt."""
    mail = letter.mail
    waiting = OutgoingMail.objects.filter(pk=mail.pk, ended_at=None, attempts=mail.attempts)
    mail.attempts += 1
    # Counted first, so that a message that kills its worker is given up too.
    if waiting.update(attempts=mail.attempts):
        failure = _send(letter) if mail.attempts <= MOST_ATTEMPTS else Failure(MailProblem.UNWRITTEN)
        _insist(lambda: _record(letter, failure, task))


def _insist(record: Callable[[], None]) -> None:
    """A message whose sending went unrecorded would be sent again."""
    for _try in range(_TRIES_TO_RECORD - 1):
        with suppress(Busy):
            return record()
    record()


def _send(letter: Letter) -> Failure | None:
    mail = letter.mail
    try:
        message = letter.write()
    except Outdated:
        return Failure(MailProblem.OUTDATED, is_final=True)
    except Exception as error:
        logger.exception("E-mail %s could not be prepared.", mail.pk)
        return Failure(MailProblem.UNWRITTEN, type(error).__name__)
    # The same at every attempt, so that a mailbox can tell a repeat.
    name = salted_hmac("mail", f"{mail.pk} {mail.queued_at.timestamp()}").hexdigest()
    message.extra_headers["Message-ID"] = f"<{name}@{urlsplit(settings.SITE_URL).hostname}>"
    server = get_connection()
    try:
        server.open()
        server.send_messages([message])
    except (OSError, ValueError) as error:
        logger.error("E-mail %s could not be sent: %s", mail.pk, error)
        return _failure(error)
    finally:
        # A rude goodbye does not take back a message that the server has accepted.
        with suppress(OSError):
            server.close()
    return None


def _failure(error: Exception) -> Failure:
    """A refusal of our own password or sender is the operator's to mend, so the message waits for that."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, words = next(iter(error.recipients.values()))
        return Failure(MailProblem.ADDRESS, _reply(code, words), is_final=code >= 500)
    if isinstance(error, smtplib.SMTPDataError):
        return Failure(MailProblem.MESSAGE, _reply(error.smtp_code, error.smtp_error), is_final=error.smtp_code >= 500)
    if isinstance(error, smtplib.SMTPResponseException):
        return Failure(MailProblem.SERVER, _reply(error.smtp_code, error.smtp_error))
    if isinstance(error, OSError):
        return Failure(MailProblem.SERVER, str(error))
    return Failure(MailProblem.UNWRITTEN, str(error))


def _reply(code: int, words: bytes | str) -> str:
    return f"{code} {words.decode(errors='replace') if isinstance(words, bytes) else words}"


@act(REGISTER.shared)
def _record(letter: Letter, failure: Failure | None, task: Any) -> None:
    mail = letter.mail
    mail.problem = failure.problem if failure else ""
    mail.reply = "".join(filter(str.isprintable, failure.reply))[:200] if failure else ""
    if failure and not failure.is_final and mail.attempts < MOST_ATTEMPTS:
        mail.state = MailState.DELAYED
    else:
        mail.state = MailState.FAILED if failure else MailState.SENT
        mail.ended_at = timezone.now()
        mail.text = ""
    outcome = {name: getattr(mail, name) for name in ("state", "problem", "reply", "ended_at", "text")}
    if not OutgoingMail.objects.filter(pk=mail.pk).update(**outcome):
        return
    if mail.ended_at:
        letter.report()
    else:
        task.using(run_after=timezone.now() + WAITS[mail.attempts - 1]).enqueue(mail.pk)
    if mail.attempts >= ATTEMPTS_BEFORE_ALARM and mail.problem in (MailProblem.SERVER, MailProblem.UNWRITTEN):
        for operator in User.objects.filter(is_superuser=True, is_active=True):
            alert(operator, _ALARM, "", reverse("outgoing_mail"))


def alert(user: User, template: str, subject: object, url: str) -> None:
    """A notification in the site alone, since e-mail is what failed. It is not repeated while it is unread."""
    news = {"user": user, "template": template, "subject": str(subject)[:120], "url": url}
    if not Notification.objects.filter(**news, read=False).exists():
        Notification.objects.create(**news)


def send_waiting() -> None:
    """A periodic job, so that no mail waits for the worker's long tasks, nor they for a slow mail server."""
    due = DBTaskResult.objects.ready().filter(queue_name=QUEUE)
    worker = Worker(
        queue_names=[QUEUE],
        interval=0,
        batch=True,
        backend_name="default",
        startup_delay=False,
        max_tasks=None,
        worker_id=QUEUE,
        excluded_queue_names=[],
    )
    while not periodic.stopping.is_set() and due.exists():
        with transaction.atomic():
            queued = due.get_locked()
            if queued is None:
                return
            queued.claim(worker.worker_id)
        worker.run_task(queued)


def queue_lost_again() -> None:
    """A periodic job, for attempts whose worker died or lost the database."""
    begun = DBTaskResult.objects.filter(queue_name=QUEUE, started_at__lt=timezone.now() - LOST_AFTER)
    lost = begun.filter(status__in=["RUNNING", "FAILED"])
    if lost.exists():
        lost.update(status="READY", started_at=None, finished_at=None)
