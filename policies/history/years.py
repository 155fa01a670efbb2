"""Turns the terms that a holder was insured for into the yearly periods that a tariff rates."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from tariffs.engine.spec import Scheme

from .disclosure import Loss, Stretch, counts

YEAR_DAYS = 365
# These look at the latest periods alone.
_FORGETFUL = ("claim_count", "loss_ratio")


def _came_too_late(loss: Loss, following: Stretch) -> bool:
    return bool(loss.known_at and following.priced_at and loss.known_at > following.priced_at)


def with_late_claims(stretches: list[Stretch], schemes: Sequence[Scheme]) -> list[Stretch]:
    """Where only the latest claims count, one that came too late for a renewal counts at the next instead.

    A scheme that goes by the notice lets it do so only if it was presented in that later period.
    """
    by_notice = any(scheme.period_of == "notice" for scheme in schemes)
    if all(scheme.kind == "claim_count" for scheme in schemes):
        for stretch, following in pairwise(stretches):
            for loss in [loss for loss in stretch.losses if _came_too_late(loss, following)]:
                if by_notice and loss.presented_on and loss.presented_on < following.starts:
                    continue
                stretch.losses.remove(loss)
                if loss.before_proof and not _came_too_late(loss.before_proof, following):
                    stretch.losses.append(loss.before_proof)
                    loss = replace(loss, before_proof=None)
                following.losses.append(replace(loss, late=True))
    return stretches


def as_years(stretches: Iterable[Stretch], schemes: Sequence[Scheme]) -> list[Stretch]:
    """Short terms add up to years. What is left over earns nothing, and its claims still count."""
    joined: list[Stretch] = []
    for stretch in stretches:
        if joined and joined[-1].days < YEAR_DAYS and stretch.days < YEAR_DAYS:
            joined[-1] = joined[-1].joined(stretch)
        else:
            joined.append(stretch)
    years: list[Stretch] = []
    for stretch in joined:
        counted = any(counts(loss, schemes) for loss in stretch.losses)
        if stretch.days >= YEAR_DAYS or (counted and not (years and any(s.kind in _FORGETFUL for s in schemes))):
            years.append(stretch)
        elif years and stretch.losses:
            # As a period of its own it would push out the year before, and one more claim could lower the price.
            years[-1] = replace(years[-1], until=stretch.until, losses=[*years[-1].losses, *stretch.losses])
    return years
