"""How an authority presents itself: on its documents and, if it heads the site, on every page and e-mail."""

import hashlib
from dataclasses import dataclass

from django.utils.translation import gettext as _

from audit import log
from common.acts import NotAllowed, act

from .models import Crest, Jurisdiction, Role, User
from .rights import change


@dataclass(frozen=True)
class Presentation:
    authority: str
    contact: str = ""
    default_language: str = ""
    # A PNG to take the present crest's place.
    new_crest: bytes | None = None
    remove_crest: bool = False
    # None leaves it as it is.
    heads_site: bool | None = None


def site_head() -> Jurisdiction | None:
    return Jurisdiction.objects.filter(heads_site=True).first()


def may_choose_site_head(user: User) -> bool:
    """The site is every jurisdiction's, so only someone who answers for them all puts a name on it."""
    return user.has_role(Role.APPROVER) and not Jurisdiction.objects.exclude(pk__in=user.workplaces()).exists()


def _crest_after(place: Jurisdiction, presentation: Presentation) -> str | None:
    if png := presentation.new_crest:
        crest, _is_new = Crest.objects.get_or_create(sha256=hashlib.sha256(png).hexdigest(), defaults={"png": png})
        return crest.sha256
    return None if presentation.remove_crest else place.crest_id


def _save(place: Jurisdiction, values: dict[str, object], by: User) -> None:
    changes = []
    for name, value in values.items():
        if value != getattr(place, name):
            label = getattr(place._meta.get_field(name), "verbose_name", name)
            changes.append(change(name, label, getattr(place, name), value))
            setattr(place, name, value)
    if changes:
        place.save(update_fields=list(values))
        log.record(log.Action.SETTING_CHANGED, by, place, jurisdiction=place, changes=changes)


@act()
def present_authority(place: Jurisdiction, presentation: Presentation, by: User) -> None:
    place.refresh_from_db()
    if not by.supervises(place, Role.APPROVER):
        raise NotAllowed(_("This needs the role “%(role)s” in this jurisdiction.") % {"role": Role.APPROVER.label})
    heads_site = place.heads_site if presentation.heads_site is None else presentation.heads_site
    if heads_site != place.heads_site:
        if not may_choose_site_head(by):
            raise NotAllowed(_("Only the operator, or an approver of every jurisdiction, chooses who heads the site."))
        if heads_site and (former := site_head()):
            _save(former, {"heads_site": False}, by)
    values: dict[str, object] = {
        "authority": presentation.authority,
        "contact": presentation.contact,
        "default_language": presentation.default_language,
        "crest_id": _crest_after(place, presentation),
        "heads_site": heads_site,
    }
    _save(place, values, by)
