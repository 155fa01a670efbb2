"""Keeps a file for a day, between one page and the next."""

import secrets
from contextlib import suppress
from datetime import timedelta

from django.core import signing
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed

FOLDER = "previews"
KEPT = timedelta(days=1)


def _signer(owner: User) -> signing.TimestampSigner:
    return signing.TimestampSigner(salt=f"preview of {owner.pk}")


def keep(content: bytes, owner: User) -> str:
    """Gives a ticket that only the owner can use."""
    stored = default_storage.save(f"{FOLDER}/{secrets.token_hex(16)}", ContentFile(content))
    for name in default_storage.listdir(FOLDER)[1]:
        with suppress(FileNotFoundError):
            if default_storage.get_modified_time(f"{FOLDER}/{name}") < timezone.now() - KEPT:
                default_storage.delete(f"{FOLDER}/{name}")
    return _signer(owner).sign(stored)


def take(ticket: str, owner: User, once: bool = True) -> bytes:
    try:
        name = _signer(owner).unsign(ticket, max_age=KEPT)
        with default_storage.open(name) as stored:
            content: bytes = stored.read()
    except (signing.BadSignature, OSError):
        raise NotAllowed(_("This preview was already used, or has expired. Send the file again.")) from None
    if once:
        default_storage.delete(name)
    return content
