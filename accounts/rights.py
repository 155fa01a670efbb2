"""Who may grant which rights, and the audit entry that every change of rights leaves."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from audit import log
from common.acts import NotAllowed

from .models import AUTHORITY, INSURERS, Insurer, Invitation, Jurisdiction, Role, User

GRANTORS = (Role.MANAGER, Role.APPROVER)
Change = dict[str, Any]


@dataclass(frozen=True)
class Rights:
    role: str
    insurer: Insurer | None = None
    jurisdictions: tuple[Jurisdiction, ...] = ()
    is_superuser: bool = False

    @classmethod
    def of(cls, holder: User | Invitation) -> "Rights":
        return cls(holder.role, holder.insurer, tuple(holder.jurisdictions.all()), holder.is_superuser)


def insurers_under(by: User) -> QuerySet[Insurer]:
    """A manager sees all of an insurer's business, so an approver appoints one only where they supervise all of it."""
    if by.is_superuser:
        return Insurer.objects.all()
    if by.role != Role.APPROVER:
        return Insurer.objects.filter(pk=by.insurer_id or 0)
    licensed = Insurer.objects.filter(licences__jurisdiction__in=by.workplaces())
    return licensed.exclude(licences__jurisdiction__in=_elsewhere(by)).distinct()


def _elsewhere(by: User) -> QuerySet[Jurisdiction]:
    return Jurisdiction.objects.exclude(pk__in=by.workplaces())


def roles_granted_by(by: User) -> tuple[Role, ...]:
    if not by.has_role(*GRANTORS):
        return ()
    if by.role == Role.MANAGER:
        return INSURERS
    return (Role.POLICE, *AUTHORITY, *(INSURERS if by.is_superuser else [Role.MANAGER]))


def persons() -> QuerySet[User]:
    """An API key acts under an account of its own, which is nobody's to edit or reactivate."""
    return User.objects.filter(api_key=None)


def managed_by(by: User, holders: QuerySet[Any]) -> QuerySet[Any]:
    """Of some users or invitations, those whose every right `by` could have granted."""
    if by.is_superuser:
        return holders
    holders = holders.filter(role__in=roles_granted_by(by), is_superuser=False)
    of_insurers = Q(insurer__in=insurers_under(by))
    if by.insurer_id:
        return holders.filter(of_insurers)
    here, elsewhere = (holders.filter(jurisdictions__in=places) for places in (by.workplaces(), _elsewhere(by)))
    return holders.filter(of_insurers | (Q(insurer=None, pk__in=here) & ~Q(pk__in=elsewhere)))


def require_may_grant(by: User, rights: Rights) -> None:
    if rights.role not in roles_granted_by(by) or (rights.is_superuser and not by.is_superuser):
        raise NotAllowed(_("You may not give this role."), "role")
    if rights.role in INSURERS:
        if rights.insurer is None or not insurers_under(by).contains(rights.insurer):
            raise NotAllowed(_("Choose one of the insurers that you manage."), "insurer")
    elif not rights.jurisdictions or not set(rights.jurisdictions) <= set(by.workplaces()):
        raise NotAllowed(_("Choose one or more of your own jurisdictions."), "jurisdictions")


def change(field: str, label: object, before: object, after: object) -> Change:
    return {"field": field, "label": str(label), "from": before, "to": after}


def differences(before: Rights, after: Rights) -> list[Change]:
    def facts(rights: Rights) -> tuple[object, ...]:
        codes = [each.code for each in rights.jurisdictions]
        return rights.role or None, rights.insurer and rights.insurer.code, codes or None, rights.is_superuser

    labels = {
        "role": _("Role"),
        "insurer": _("Insurer"),
        "jurisdictions": _("Jurisdictions"),
        "is_superuser": _("Operator"),
    }
    pairs = zip(labels.items(), facts(before), facts(after), strict=True)
    return [change(field, label, old, new) for (field, label), old, new in pairs if old != new]


def log_change(
    holder: User | Invitation,
    by: User | None,
    changes: list[Change],
    reason: str = "",
    formerly: Iterable[Jurisdiction] = (),
) -> None:
    """Each authority reads only its own entries, so a change to its staff is filed with each that it concerns."""
    if holder.insurer:
        licensed = list(Jurisdiction.objects.filter(licences__insurer=holder.insurer))
        places = licensed if len(licensed) == 1 else []
    else:
        places = list(holder.jurisdictions.all())
    concerned: list[Jurisdiction | None] = [*dict.fromkeys([*places, *formerly])]
    log.append(
        log.entry(log.Action.PERMISSION_CHANGED, by, holder, jurisdiction=place, reason=reason, changes=changes)
        for place in concerned or [None]
    )
