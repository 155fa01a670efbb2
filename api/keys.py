"""Creates, revokes and recognises insurers' keys."""

import hashlib
import secrets

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Insurer, Role, User
from audit import log
from common.acts import NotAllowed, act
from common.bookkeeping import unless_busy
from common.compiled import compiled

from .models import ApiKey

MOST_KEYS = 20


def _digest(secret: str) -> str:
    # The secret is 256 random bits, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@act()
def create_key(name: str, by: User) -> tuple[ApiKey, str]:
    """The key, and its secret, which cannot be had again."""
    insurer = None if by.role == Role.POLICE else by.employer
    names = list(ApiKey.objects.kept_by(by).filter(revoked_at=None).values_list("name", flat=True))
    if name in names:
        raise NotAllowed(_("A key in use already has this name. Choose another, or revoke that key."), "name")
    if len(names) >= MOST_KEYS:
        raise NotAllowed(_("You can have %(limit)s keys in use. Revoke one first.") % {"limit": MOST_KEYS})
    prefix = f"trf_{secrets.token_hex(6)}"
    secret = f"{prefix}_{secrets.token_hex(32)}"
    actor = User.objects.create_user(
        prefix, first_name=f"API: {name}", role=Role.CLERK if insurer else Role.POLICE, insurer=insurer, is_active=False
    )
    key = ApiKey.objects.create(
        insurer=insurer, name=name, prefix=prefix, digest=_digest(secret), actor=actor, created_by=by
    )
    log.record(log.Action.PERMISSION_CHANGED, by, key, change="created", name=name)
    return key, secret


@act()
def revoke_key(key: ApiKey, by: User) -> None:
    if ApiKey.objects.filter(pk=key.pk, revoked_at=None).update(revoked_at=timezone.now()):
        log.record(log.Action.PERMISSION_CHANGED, by, key, change="revoked", name=key.name)


@compiled
def _keys_in_use(digest: str) -> QuerySet[ApiKey]:
    return ApiKey.objects.select_related("actor__insurer").filter(digest=digest, revoked_at=None).order_by()


def key_of(secret: str) -> ApiKey | None:
    return next(iter(_keys_in_use(_digest(secret))), None)


def note_use(key: ApiKey) -> None:
    """Only the day is kept, so that most calls write nothing. If a writer is in the way, a later call notes it."""
    if key.last_used_on != (today := timezone.now().date()):
        unless_busy(lambda: ApiKey.objects.filter(pk=key.pk).update(last_used_on=today))


def is_suspended(insurer: Insurer) -> bool:
    return not insurer.licensed_in()
