"""Suspending or withdrawing an insurer's licence. It writes no new business there, and still serves its policies."""

from datetime import date, timedelta

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from audit import log
from common.acts import NotAllowed, act, hold, require_reason
from common.language import show_day
from common.locks import insurer_lock

from .models import Licence, LicenceWithdrawal, Role, User
from .notifications import managers_of, notify
from .rights import Change, change

# A day further from today than this is taken for a slip of the hand.
FURTHEST_WITHDRAWAL = timedelta(days=366)
_NEWS = {
    True: gettext_noop("The licence %(subject)s was suspended."),
    False: gettext_noop("The suspension of the licence %(subject)s was lifted."),
}


class LicenceStatus(models.TextChoices):
    LICENSED = "licensed", gettext_lazy("Licensed")
    SUSPENDED = "suspended", gettext_lazy("Suspended")
    WITHDRAWN = "withdrawn", gettext_lazy("Licence withdrawn")

    @property
    def tone(self) -> str:
        return {"licensed": "good", "suspended": "warn"}.get(self.value, "bad")


def withdrawal_of(licence: Licence) -> LicenceWithdrawal | None:
    return getattr(licence, "withdrawal", None)


def status_of(licence: Licence) -> LicenceStatus:
    """Until the day of its withdrawal, a licence is suspended."""
    withdrawal = withdrawal_of(licence)
    if withdrawal and withdrawal.day <= licence.jurisdiction.today():
        return LicenceStatus.WITHDRAWN
    return LicenceStatus.SUSPENDED if licence.suspended else LicenceStatus.LICENSED


def _open_decision(licence: Licence, by: User | None) -> None:
    """The insurer's lock lets a sale that is under way end first, so none is stored after the decision."""
    hold(insurer_lock(licence.insurer_id))
    licence.refresh_from_db()
    if by and not by.supervises(licence.jurisdiction, Role.APPROVER):
        raise NotAllowed(_("Only an approver of this jurisdiction decides on a licence."))


def _record(licence: Licence, decided: Change, news: str, reason: str, by: User | None) -> None:
    licence.save()
    log.record(log.Action.PERMISSION_CHANGED, by, licence, reason=reason, changes=[decided])
    notify(managers_of(licence.insurer_id), news, licence, reverse("licences"))


@act()
def set_suspended(licence: Licence, suspended: bool, reason: str, by: User | None) -> None:
    _open_decision(licence, by)
    if withdrawal_of(licence):
        raise NotAllowed(_("The licence is withdrawn. Undo the withdrawal first."))
    if licence.suspended == suspended:
        raise NotAllowed(_("The licence is already suspended.") if suspended else _("The licence is not suspended."))
    require_reason(reason)
    licence.suspended = suspended
    licence.suspension_reason = reason if suspended else ""
    _record(licence, change("suspended", _("Suspended"), not suspended, suspended), _NEWS[suspended], reason, by)


@act()
def withdraw_licence(licence: Licence, day: date, reason: str, by: User | None) -> None:
    """Sales stop at once, whatever the day. What was sold before this act stays valid."""
    _open_decision(licence, by)
    if withdrawal_of(licence):
        raise NotAllowed(_("The licence is withdrawn. Undo the withdrawal first."))
    require_reason(reason)
    today = licence.jurisdiction.today()
    if abs(day - today) > FURTHEST_WITHDRAWAL:
        days = {"first": show_day(today - FURTHEST_WITHDRAWAL), "last": show_day(today + FURTHEST_WITHDRAWAL)}
        raise NotAllowed(_("Choose a day from %(first)s to %(last)s.") % days, "day")
    LicenceWithdrawal.objects.create(
        licence=licence, day=day, was_suspended=licence.suspended, earlier_reason=licence.suspension_reason
    )
    licence.suspended = True
    licence.suspension_reason = reason
    decided = change("withdrawn", _("Licence withdrawn"), None, day.isoformat())
    _record(licence, decided, gettext_noop("The licence %(subject)s was withdrawn."), reason, by)


@act()
def undo_withdrawal(licence: Licence, reason: str, by: User | None) -> None:
    """The licence is again as it was. Policies that were transferred meanwhile stay where they are."""
    _open_decision(licence, by)
    withdrawal = withdrawal_of(licence)
    if withdrawal is None:
        raise NotAllowed(_("The licence is not withdrawn."))
    require_reason(reason)
    licence.suspended = withdrawal.was_suspended
    licence.suspension_reason = withdrawal.earlier_reason
    decided = change("withdrawn", _("Licence withdrawn"), withdrawal.day.isoformat(), None)
    _record(licence, decided, gettext_noop("The withdrawal of the licence %(subject)s was undone."), reason, by)
    withdrawal.delete()
    licence.refresh_from_db()
