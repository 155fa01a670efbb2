"""Admitting an insurer to the register."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from audit import log
from common.acts import NotAllowed, act

from .models import Insurer, Jurisdiction, Licence, Role, User
from .rights import change


def _letters_and_digits(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _require_new(insurer: Insurer, places: Sequence[Jurisdiction]) -> None:
    """An insurer is never deleted, so one entered twice would stay."""
    if Insurer.objects.filter(code=insurer.code).exists():
        raise NotAllowed(_("Another insurer has this code."), "code")
    for other in Insurer.objects.filter(licences__jurisdiction__in=places):
        for name in ("name", "tax_id"):
            given = _letters_and_digits(getattr(insurer, name))
            if given and given == _letters_and_digits(getattr(other, name)):
                message = _("%(insurer)s is already in the register, with the code %(code)s.")
                raise NotAllowed(message % {"insurer": other, "code": other.code}, name)


@act()
def add_insurer(insurer: Insurer, places: Sequence[Jurisdiction], by: User) -> Insurer:
    """Store a new insurer, with a licence in each of these jurisdictions."""
    if not places or not all(by.supervises(place, Role.APPROVER) for place in places):
        raise NotAllowed(_("Choose one or more of your own jurisdictions."), "jurisdictions")
    _require_new(insurer, places)
    insurer.save()
    for place in places:
        licence = Licence.objects.create(insurer=insurer, jurisdiction=place)
        changes = [
            change("insurer", _("Insurer"), None, insurer.code),
            change("licence", _("Licence"), None, place.code),
        ]
        log.record(log.Action.PERMISSION_CHANGED, by, licence, changes=changes)
    return insurer
