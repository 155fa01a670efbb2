"""How a version's first day sits among the decree's published versions."""

from collections.abc import Iterator
from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from common.language import show_day

from ..catalogue import Timeline
from ..engine import Place
from ..engine.term import DAY
from ..models import Decree, Status, TariffVersion
from .findings import Finding, Kind


def _published(version: TariffVersion) -> QuerySet[TariffVersion]:
    others = version.decree.versions.standing().exclude(pk=version.pk)
    return others.defer("document").order_by("valid_from")


def predecessor(version: TariffVersion) -> TariffVersion | None:
    """The published version that this one takes over from."""
    return _published(version).filter(valid_from__lte=version.valid_from).last()


def replaced_by(version: TariffVersion) -> TariffVersion | None:
    """The published version with the same first day, whose place this one takes when it is published."""
    return _published(version).filter(valid_from=version.valid_from).first()


def next_free_day(decree: Decree) -> date:
    """The first day to come that follows all of the decree's published versions."""
    starts = decree.versions.standing().values_list("valid_from", flat=True)
    return max([decree.jurisdiction.today(), *starts]) + DAY


def is_backdated(version: TariffVersion) -> bool:
    return version.valid_from < version.decree.jurisdiction.today() and predecessor(version) is not None


def date_findings(version: TariffVersion) -> Iterator[Finding]:
    place = Place("settings", field="valid_from")
    repealed = version.decree.repealed_from
    if version.valid_until and version.valid_until < version.valid_from:
        last_day = Place("settings", field="valid_until")
        yield Finding(Kind.DATE, last_day, _("Settings"), _("The last day is before the first."))
    if repealed and version.valid_from >= repealed:
        text = _("The decree is repealed from %(day)s, so this version would never apply.")
        yield Finding(Kind.DATE, place, _("Settings"), text % {"day": show_day(repealed)})


def _up_to_day_after(version: TariffVersion) -> tuple[date, date]:
    return version.valid_from + DAY, (version.valid_until or version.valid_from) + DAY


def last_day_notice(timeline: Timeline) -> str:
    """Empty unless the tariff is about to be left with no version in force, or has been."""
    last_day = timeline.runs_out_on()
    if last_day is None:
        return ""
    text = _("This tariff's last day is %(day)s. No version is published for the days after it.")
    return text % {"day": show_day(last_day)}


def date_notices(version: TariffVersion) -> Iterator[str]:
    """What the approver should know, though it may be just what is meant."""
    if version.status == Status.PUBLISHED:
        return
    if rival := replaced_by(version):
        text = _("It has the same first day as version %(number)s, and replaces it. Filed quotes keep their version.")
        yield text % {"number": rival.number}
    if version.valid_until and not _published(version).filter(valid_from__range=_up_to_day_after(version)).exists():
        text = _("After %(day)s no version is in force, and nothing can be quoted until another is published.")
        yield text % {"day": show_day(version.valid_until)}
    if is_backdated(version):
        yield _("Its first day has passed. Quotes and policies made since then keep their figures.")
    if later := _published(version).filter(valid_from__gt=version.valid_from).first():
        text = _("Version %(number)s takes over on %(day)s, and does not have the changes made here.")
        yield text % {"number": later.number, "day": show_day(later.valid_from)}
    earlier = predecessor(version)
    if earlier and version.based_on_id and earlier.pk != version.based_on_id:
        text = _("It takes over from version %(number)s, but is a copy of another. Compare the two before publishing.")
        yield text % {"number": earlier.number}
