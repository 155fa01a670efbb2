"""What every change to a draft shares: who may make it, and the record that it leaves."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import Jurisdiction, Role, User
from audit import log
from common.acts import NotAllowed

from ..models import Status, TariffVersion

Change = dict[str, Any]


def require_role(by: User | None, jurisdiction: Jurisdiction, role: Role) -> None:
    """Nobody (`None`) is the installation itself: a command, or the demo."""
    if by and not by.supervises(jurisdiction, role):
        raise NotAllowed(_("This needs the role “%(role)s” in this jurisdiction.") % {"role": role.label})


def reload(version: TariffVersion) -> None:
    """Call it within an act: what was read before the lock may be stale."""
    try:
        version.refresh_from_db()
    except TariffVersion.DoesNotExist:
        raise NotAllowed(_("This draft was discarded.")) from None


def why_frozen(version: TariffVersion) -> str:
    if version.status == Status.PUBLISHED:
        return _("A published version never changes. Amend it to make a new draft.")
    return _("This version is in review and cannot change. Take it back from review first.")


def require_draft(version: TariffVersion, by: User | None) -> None:
    reload(version)
    require_role(by, version.decree.jurisdiction, Role.EDITOR)
    if not version.is_draft:
        raise NotAllowed(why_frozen(version))


def record_change(version: TariffVersion, by: User | None, what: str, changes: Iterable[Change], reason: str) -> None:
    """Log a change, whose author may then no longer approve the version."""
    if by:
        version.authors.add(by)
    reason = reason or version.purpose
    log.record(log.Action.DRAFT_CHANGED, by, version, reason=reason, what=what, changes=list(changes))


def fingerprint(*facts: Any) -> str:
    return hashlib.sha256(json.dumps(facts, sort_keys=True, default=str).encode()).hexdigest()
