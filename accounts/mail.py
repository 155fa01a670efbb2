"""E-mail in its reader's language. It leaves only once the act commits."""

import logging
from functools import partial
from typing import Any

from django.conf import settings
from django.core.mail import send_mass_mail
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import translation

from .models import User

Mail = tuple[str, str, None, list[str]]


def reaches_people() -> bool:
    return not settings.EMAIL_BACKEND.endswith(("console.EmailBackend", "dummy.EmailBackend"))


def send_after_commit(mails: list[Mail]) -> None:
    transaction.on_commit(partial(_send, mails))


def _send(mails: list[Mail]) -> None:
    try:
        send_mass_mail(mails)
    except (OSError, ValueError) as error:
        # The act stands, whatever the mail server says.
        logging.getLogger(__name__).error("E-mail could not be sent: %s", error)


def send(address: str, language: str, subject: object, template: str, **context: Any) -> None:
    if address:
        with translation.override(language):
            text = render_to_string(f"accounts/mail/{template}.txt", {"site": settings.SITE_URL, **context})
            send_after_commit([(str(subject), text, None, [address])])


def tell(user: User, news: object) -> None:
    """Tell someone of a change to their account, in case they did not make it."""
    send(user.email, user.language, news, "changed", user=user, news=news)
