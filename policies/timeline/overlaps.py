"""Tells both policies of the days on which an import found their object insured twice, and of when that is settled."""

from collections.abc import Sequence
from datetime import date
from itertools import product
from typing import NamedTuple

from audit import log
from common.acts import hold
from common.batches import add
from common.locks import insurer_lock
from common.period import Period

from ..identity.vacancies import names_on
from ..models import Cover, FlagKind, Overlap, Policy
from .dossier import Dossier, dossier_of
from .flags import flag_of_overlap, update_flags
from .index import update_row
from .state import PolicyTimeline


class DoubleCover(NamedTuple):
    """The keys of two policies, each with that of its term."""

    one: tuple[int, int]
    other: tuple[int, int]
    shared: Period


def _log(overlap: Overlap, policy: Policy) -> None:
    """It has no author, who would be one of the other insurer's people."""
    status = "settled" if overlap.is_settled else "found"
    log.record(log.Action.DOUBLE_COVER, None, policy, status=status, starts=overlap.starts, until=overlap.until)


def record_overlaps(found: Sequence[DoubleCover]) -> None:
    """Call it within an act that holds the locks of all their insurers."""
    policies = Policy.objects.in_bulk({side[0] for each in found for side in (each.one, each.other)})
    for each in found:
        for (key, term), (_key, other_term) in ((each.one, each.other), (each.other, each.one)):
            policy = policies[key]
            overlap = Overlap(
                policy=policy,
                term_id=term,
                other_term_id=other_term,
                starts=each.shared.starts,
                until=each.shared.until,
            )
            add(flag_of_overlap(add(overlap), policy))
            update_row(policy, {"has_overlaps": True, "flags": sorted({*policy.flags, FlagKind.DOUBLE_COVER.code})})
            _log(overlap, policy)


def _is_one_object(one: Cover, other: Cover) -> bool:
    shared = set(names_on(one)) & set(names_on(other))
    return any(name if isinstance(name, int) else name[1] for name in shared)


def _is_settled(overlap: Overlap, own: Sequence[Cover], theirs: Sequence[Cover], today: date) -> bool:
    """Some of its days were given up, and none is left from today on."""
    pairs = (pair for pair in product(own, theirs) if _is_one_object(*pair))
    shared = [one.period.intersection(other.period) for one, other in pairs]
    return not any(period.from_day(min(today, overlap.until)).days for period in shared)


def follow_overlaps(dossier: Dossier) -> None:
    """Call it once the policy's covers stand, and before its flags are brought up to date."""
    for overlap in dossier.overlaps:
        own = [cover for cover in dossier.covers if cover.term_id == overlap.term_id]
        theirs = list(Cover.objects.filter(term=overlap.other_term_id).select_related("policy"))
        is_settled = _is_settled(overlap, own, theirs, dossier.policy.jurisdiction.today())
        if is_settled == overlap.is_settled:
            continue
        other = theirs[0].policy
        # Out of the locks' order, since no caller can know. Two acts that meet here end in `Busy` for one of them.
        hold(insurer_lock(other.insurer_id))
        terms = (overlap.term_id, overlap.other_term_id)
        Overlap.objects.filter(term__in=terms, other_term__in=terms).update(is_settled=is_settled)
        overlap.is_settled = is_settled
        update_flags(PolicyTimeline(dossier_of(other)))
        _log(overlap, dossier.policy)
        _log(overlap, other)
