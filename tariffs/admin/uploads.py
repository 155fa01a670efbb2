"""Keeps an uploaded file between its preview and its confirmation."""

import secrets
import time
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.core import signing
from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed

KEPT_SECONDS = 24 * 3600


def _folder() -> Path:
    folder = Path(settings.MEDIA_ROOT) / "previews"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _signer(owner: User) -> signing.Signer:
    return signing.Signer(salt=f"preview of {owner.pk}")


def keep(content: bytes, owner: User) -> str:
    """Gives a ticket that only the owner can use."""
    for path in _folder().iterdir():
        with suppress(FileNotFoundError):
            if path.stat().st_mtime < time.time() - KEPT_SECONDS:
                path.unlink()
    name = secrets.token_hex(16)
    (_folder() / name).write_bytes(content)
    return _signer(owner).sign(name)


def take(ticket: str, owner: User) -> bytes:
    try:
        path = _folder() / _signer(owner).unsign(ticket)
        content = path.read_bytes()
        path.unlink()
    except (signing.BadSignature, OSError):
        raise NotAllowed(_("This preview was already used, or has expired. Send the file again.")) from None
    return content
