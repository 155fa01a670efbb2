"""What anyone may be told of a cover: who answers for it, and nothing of whom it belongs to."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models import Jurisdiction
from policies.identity.numbers import Number
from policies.models import Cover, FlagKind, MovementKind
from policies.timeline.imports import is_suspect_on

from .answering import DayOfCover
from .finding import CoverRow


class Caveat(models.TextChoices):
    PART_OF_DAY = "part_of_day", _("The cover holds for only part of that day. The hour of an accident decides.")
    BACKDATED = "backdated", _("Backdated: this cover was recorded after its first day.")
    IMPORTED_LATER = "imported_later", _("This cover was not yet in the register then. The insurer imported it later.")
    ENDED_LATER = "ended_later", _("This cover was ended or changed afterwards. It still answers to victims.")
    OTHER_NUMBER = "other_number", _("The register knows this object, and its cover is under another number.")
    TRIP = "trip", _("The cover is for one declared trip.")
    DEMO = "demo", _("Demonstration data, which is invented. It gives no cover.")


@dataclass(frozen=True)
class FoundCover:
    """`holds` is false for one that answers on the day, but not at the hour that was asked about."""

    insurer: str
    claims_contact: str
    jurisdiction: Jurisdiction
    category: str
    from_hour: time | None
    until_hour: time | None
    flags: list[Caveat]
    holds: bool


def found_covers(rows: Sequence[CoverRow], numbers: Sequence[Number], day: date, hour: time | None) -> list[FoundCover]:
    """One for each policy and insurer that answers at some time of the day."""
    that_day = DayOfCover(day, rows)
    groups = defaultdict(list)
    for row in sorted(rows):
        if that_day.answers([row], None):
            groups[row.policy_id, row.insurer_id].append(row)
    return [_found(group, numbers, that_day, hour) for group in groups.values()]


def _found(rows: list[CoverRow], numbers: Sequence[Number], that_day: DayOfCover, hour: time | None) -> FoundCover:
    day = that_day.day
    row = max(rows, key=lambda row: (row.holds_at(day, hour), that_day.answers([row], hour), row.pk))
    covers = Cover.objects.select_related("insurer", "jurisdiction", "quote__version")
    cover = covers.defer("quote__version__document").get(pk=row.pk)
    from_hour = that_day.first_hour(rows)
    until_hour = that_day.last_hour(rows)
    applies = {
        Caveat.PART_OF_DAY: hour is None and (from_hour or until_hour),
        Caveat.BACKDATED: _is_backdated(cover) or _was_reinstated_after(cover, day),
        Caveat.IMPORTED_LATER: _was_imported_after(cover, day, hour),
        Caveat.ENDED_LATER: not row.holds_at(day, None),
        Caveat.OTHER_NUMBER: not any(each.bears(number) for each in rows for number in numbers),
        Caveat.TRIP: cover.route,
        Caveat.DEMO: cover.insurer.is_demo,
    }
    return FoundCover(
        insurer=cover.insurer.name,
        claims_contact=cover.insurer.contact_for_claims,
        jurisdiction=cover.jurisdiction,
        category=cover.quote.category_label,
        from_hour=from_hour,
        until_hour=until_hour,
        flags=[caveat for caveat, does_apply in applies.items() if does_apply],
        holds=that_day.answers(rows, hour),
    )


def _is_backdated(cover: Cover) -> bool:
    """Whether the object came into its term from a day that was already past."""
    in_term = Cover.objects.filter(term=cover.term_id, insured_object=cover.insured_object_id).with_days()
    first_day = cover.starts if cover.route else min([cover.starts, *in_term.values_list("starts", flat=True)])
    flags = cover.policy.flag_rows.filter(kind__in=(FlagKind.BACKDATED, FlagKind.BACKDATED_CHANGE), day=first_day)
    # A cover that was itself undone has no days, and still answers as the backdated one that it was.
    return (flags.filter(undone=False) if cover.days > 0 else flags).exists()


def _was_imported_after(cover: Cover, day: date, hour: time | None) -> bool:
    """Only an import that may have been made for that day's sake: an insurer's first book covers the past too."""
    if not cover.policy.is_imported:
        return False
    opening = cover.policy.facts.get(place=1)
    return is_suspect_on(opening, day) and opening.was_recorded_after(day, hour or time.min)


def _was_reinstated_after(cover: Cover, day: date) -> bool:
    """Whether the policy stood cancelled on that day, and was brought back later."""
    facts = {fact.place: fact for fact in cover.policy.facts.all()}
    undoings = ((facts[fact.reverses], fact) for fact in facts.values() if fact.reverses)
    return any(
        undone.kind == MovementKind.CANCELLATION and max(undone.starts, undone.recorded_on) <= day < fact.recorded_on
        for undone, fact in undoings
    )
