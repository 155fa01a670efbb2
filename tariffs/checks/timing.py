"""How a version's first day sits among the decree's published versions."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from common.language import show_day

from ..engine import Place
from ..models import Decree, Status, TariffVersion
from .findings import Finding, Kind


def _published(version: TariffVersion) -> QuerySet[TariffVersion]:
    others = version.decree.versions.filter(status=Status.PUBLISHED).exclude(pk=version.pk)
    return others.defer("document").order_by("valid_from")


def predecessor(version: TariffVersion) -> TariffVersion | None:
    """The published version that this one takes over from."""
    return _published(version).filter(valid_from__lte=version.valid_from).last()


def next_free_day(decree: Decree) -> date:
    """The first day to come that follows all of the decree's published versions."""
    starts = decree.versions.filter(status=Status.PUBLISHED).values_list("valid_from", flat=True)
    return max([decree.jurisdiction.today(), *starts]) + timedelta(days=1)


def is_backdated(version: TariffVersion) -> bool:
    return version.valid_from < version.decree.jurisdiction.today() and predecessor(version) is not None


def date_findings(version: TariffVersion) -> Iterator[Finding]:
    place, repealed = Place("settings", field="valid_from"), version.decree.repealed_from
    if rival := _published(version).filter(valid_from=version.valid_from).first():
        text = _("Version %(number)s starts on the same day. Choose another first day.") % {"number": rival.number}
        yield Finding(Kind.DATE, place, _("Settings"), text)
    if repealed and version.valid_from >= repealed:
        text = _("The decree is repealed from %(day)s, so this version would never apply.")
        yield Finding(Kind.DATE, place, _("Settings"), text % {"day": show_day(repealed)})


def date_notices(version: TariffVersion) -> Iterator[str]:
    """What the approver should know, though it may be just what is meant."""
    if version.status == Status.PUBLISHED:
        return
    if is_backdated(version):
        yield _("Its first day has passed. Quotes and policies made since then keep their figures.")
    if later := _published(version).filter(valid_from__gt=version.valid_from).first():
        text = _("Version %(number)s takes over on %(day)s, and does not have the changes made here.")
        yield text % {"number": later.number, "day": show_day(later.valid_from)}
    earlier = predecessor(version)
    if earlier and version.based_on_id and earlier.pk != version.based_on_id:
        text = _("It takes over from version %(number)s, but is a copy of another. Compare the two before publishing.")
        yield text % {"number": earlier.number}
