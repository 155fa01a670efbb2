"""A manager adds, corrects and retires brokers and branches."""

from collections.abc import Collection, Sequence

from django.utils.translation import gettext as _

from accounts import rights
from accounts.models import User
from audit import log
from common.acts import NotAllowed, act

from ..models import BranchMember, Outlet, OutletKind, OutletName
from .finding import key_of


def add_outlet(
    kind: OutletKind,
    by: User,
    name: str,
    reference: str = "",
    other_names: Sequence[str] = (),
    members: Collection[User] = (),
) -> Outlet:
    with act():
        outlet = Outlet.objects.create(insurer=by.employer, kind=kind)
        return correct_outlet(outlet, by, name, reference, other_names, members)


@act()
def correct_outlet(
    outlet: Outlet,
    by: User,
    name: str,
    reference: str = "",
    other_names: Sequence[str] = (),
    members: Collection[User] = (),
) -> Outlet:
    """The name that it had stays among its other names, because policies and programs go by it."""
    stored = Outlet.objects.get(pk=outlet.pk)
    before = _described(stored)
    if not key_of(name):
        raise NotAllowed(_("This needs at least one letter or digit."), "name")
    _set_names(stored, name, [*other_names, stored.name])
    stored.name = name
    stored.reference = reference
    stored.save()
    BranchMember.objects.filter(branch=stored).delete()
    for member in members:
        assert member.insurer_id == stored.insurer_id, "A branch has only its own insurer's people."
        BranchMember.objects.update_or_create(user=member, defaults={"branch": stored})
    _log(stored, by, before)
    return stored


@act()
def set_retired(outlet: Outlet, retired: bool, by: User) -> None:
    stored = Outlet.objects.get(pk=outlet.pk)
    before = _described(stored)
    stored.retired = retired
    stored.save()
    _log(stored, by, before)


def _set_names(outlet: Outlet, name: str, others: Sequence[str]) -> None:
    texts = {key_of(name): name}
    for text in filter(key_of, others):
        texts.setdefault(key_of(text), text)
    owners = {"insurer_id": outlet.insurer_id, "kind": outlet.kind}
    if taken := OutletName.objects.filter(**owners, key__in=texts).exclude(outlet=outlet).first():
        message = _("“%(name)s” already means “%(record)s”. Correct that record, or choose another name.")
        field = "name" if taken.key == key_of(name) else "other_names"
        raise NotAllowed(message % {"name": texts[taken.key], "record": taken.outlet}, field)
    outlet.names.all().delete()
    OutletName.objects.bulk_create(OutletName(**owners, outlet=outlet, key=key, text=texts[key]) for key in texts)


def _described(outlet: Outlet) -> dict[str, tuple[object, object]]:
    """Each field's label and value, for the log."""
    return {
        "name": (outlet.get_kind_display(), outlet.name or None),
        "reference": (_("Reference"), outlet.reference or None),
        "other_names": (_("Other names"), outlet.other_names or None),
        "members": (_("Who works there"), sorted(outlet.members.values_list("user__username", flat=True)) or None),
        "retired": (_("Retired"), outlet.retired),
    }


def _log(outlet: Outlet, by: User, before: dict[str, tuple[object, object]]) -> None:
    changes = [
        rights.change(field, label, before[field][1], value)
        for field, (label, value) in _described(outlet).items()
        if value != before[field][1]
    ]
    if changes:
        log.record(log.Action.SETTING_CHANGED, by, outlet, changes=changes, kind=outlet.kind)
