"""Suspending an insurer in one jurisdiction. It writes no new business there, and still serves its policies."""

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common.acts import NotAllowed, act

from . import audit
from .models import Licence, Role, User
from .notifications import managers_of, notify
from .rights import change

_NEWS = {
    True: gettext_noop("The licence %(subject)s was suspended."),
    False: gettext_noop("The suspension of the licence %(subject)s was lifted."),
}


@act()
def set_suspended(licence: Licence, suspended: bool, reason: str, by: User | None) -> None:
    licence.refresh_from_db()
    if by and not by.supervises(licence.jurisdiction, Role.APPROVER):
        raise NotAllowed(_("Only an approver of this jurisdiction decides on a licence."))
    if licence.suspended == suspended:
        raise NotAllowed(_("The licence is already suspended.") if suspended else _("The licence is not suspended."))
    if not reason.strip():
        raise NotAllowed(_("Give the reason."), "reason")
    licence.suspended, licence.suspension_reason = suspended, reason if suspended else ""
    licence.save()
    changes = [change("suspended", _("Suspended"), not suspended, suspended)]
    audit.record(audit.Action.PERMISSION_CHANGED, by, licence, reason=reason, changes=changes)
    notify(managers_of(licence.insurer_id), _NEWS[suspended], licence, reverse("licences"))
