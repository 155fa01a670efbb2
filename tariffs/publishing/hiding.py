"""Hiding a tariff takes it off the public pages and the lists. No price, policy or document depends on it."""

from django.utils.translation import gettext as _

from accounts.models import Role, User
from accounts.rights import change
from audit import log
from common.acts import NotAllowed, act, require_reason

from ..authoring.drafts import require_role
from ..models import Decree


@act()
def set_hidden(decree: Decree, hidden: bool, reason: str, by: User | None) -> None:
    decree.refresh_from_db()
    require_role(by, decree.jurisdiction, Role.APPROVER)
    require_reason(reason)
    if decree.hidden == hidden:
        raise NotAllowed(_("The tariff is already hidden.") if hidden else _("The tariff is not hidden."))
    decree.hidden = hidden
    decree.save(update_fields=["hidden"])
    changes = [change("hidden", _("Hidden"), not hidden, hidden)]
    log.record(log.Action.DECREE_CHANGED, by, decree, reason=reason, changes=changes)
