"""Who insures an object now, for whoever holds the certificate of a policy that was transferred."""

from dataclasses import dataclass
from datetime import date

from ..models import Cover, Ending
from ..models.policies import Standing


@dataclass(frozen=True)
class Successor:
    insurer: str
    standing: Standing
    starts: date
    until: date


def successor_of(cover: Cover) -> Successor | None:
    """Of the covers that took its place: the one in force, or else the next, or else the last."""
    if cover.ended != Ending.CANCELLED:
        return None
    policy = cover.policy
    later = Cover.objects.filter(policy__origin=policy.contract_id, policy__gt=policy.pk, route="")
    later = later.filter(insured_object=cover.insured_object_id).select_related("insurer", "jurisdiction")
    if not later.filter(term__continues=cover.term.whole_id).exists():
        return None
    # A transfer that was undone reversed the first fact of the policy that it had opened.
    later = later.exclude(policy__facts__reverses=1)
    ahead = later.with_days().filter(until__gte=cover.jurisdiction.today()).order_by("starts").first()
    found = ahead or later.latest_first().first()
    return Successor(found.insurer.name, found.standing, found.starts, found.until) if found else None
