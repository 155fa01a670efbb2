"""Which jurisdictions' registers a look-up reads, and closing one to the public."""

from collections.abc import Collection
from typing import NamedTuple

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from accounts import rights
from accounts.models import Jurisdiction, Role, User
from audit import log
from common.acts import NotAllowed, act
from policies.models import Policy


class Closed(NotAllowed):
    def __init__(self) -> None:
        super().__init__(_("This look-up is not open to the public. Ask the police or the insurance authority."))


class Places(NamedTuple):
    searched: list[Jurisdiction]
    closed: list[Jurisdiction]


def places_for(official: User | None, code: str = "") -> Places:
    """The one named, or else an official's own, or else all. Those with no policy are left out, if any has one."""
    own = set(official.jurisdictions_served().values_list("pk", flat=True)) if official else set()
    every = Jurisdiction.objects.annotate(in_use=Exists(Policy.objects.filter(jurisdiction=OuterRef("pk"))))
    wanted = list(every.filter(code__iexact=code) if code else every)
    if own and not code:
        wanted = [each for each in wanted if each.pk in own]
    wanted = [each for each in wanted if each.in_use] or wanted
    closed: list[Jurisdiction] = [each for each in wanted if each.look_up_closed and each.pk not in own]
    return Places([each for each in wanted if each not in closed], closed)


@act()
def open_look_up_in(opened: Collection[Jurisdiction], by: User) -> None:
    """Of the jurisdictions where `by` approves, these answer the public and the others do not."""
    if not by.has_role(Role.APPROVER):
        raise NotAllowed(_("Only an approver may do this."))
    for jurisdiction in by.workplaces():
        is_closed = jurisdiction not in opened
        if jurisdiction.look_up_closed != is_closed:
            jurisdiction.look_up_closed = is_closed
            jurisdiction.save(update_fields=["look_up_closed"])
            change = rights.change("look_up_closed", _("Look-up closed to the public"), not is_closed, is_closed)
            log.record(log.Action.SETTING_CHANGED, by, jurisdiction, jurisdiction=jurisdiction, changes=[change])
