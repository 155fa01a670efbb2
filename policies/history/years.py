"""Turns the terms that a holder was insured for into the yearly periods that a tariff rates."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby, pairwise

from tariffs.engine.carrying import BonusMalus
from tariffs.engine.spec.schemes import YEAR_DAYS
from tariffs.engine.term import add_months, last_day_of_year_from

from .disclosure import counts
from .insured_periods import InsuredPeriod, KnownLoss, by_twelve_months, overlap, split_at

__all__ = ["YEAR_DAYS", "as_periods"]

# These look at the latest periods alone.
_FORGETFUL = ("claim_count", "loss_ratio")


def as_periods(
    periods: Iterable[InsuredPeriod],
    schemes: BonusMalus,
    edges: Sequence[date],
    at_once: bool,
    window_on: Callable[[date], int],
    renewed_on: date,
    today: date,
) -> list[InsuredPeriod]:
    """No period runs across one of the `edges`. `at_once` says that they are of several objects."""

    def sections(periods: Iterable[InsuredPeriod]) -> list[list[InsuredPeriod]]:
        in_order = sorted(periods, key=lambda each: each.starts)
        return [list(group) for _edge, group in groupby(in_order, lambda each: bisect_right(edges, each.starts))]

    for edge in edges:
        periods = [piece for period in periods for piece in split_at(period, edge)]
    together = at_once or schemes.goes_by_days
    pieces = [piece for section in sections(periods) for piece in _within_a_year(section, together)]
    _move_late_claims(pieces, schemes)
    # A year that has not begun has had no chance of a claim, so it earns nothing.
    pieces = [piece for piece in pieces if piece.starts <= today]
    _move_claims_after_window(pieces, window_on, renewed_on)
    return pieces if schemes.goes_by_days else [year for each in sections(pieces) for year in _as_years(each, schemes)]


def _within_a_year(periods: list[InsuredPeriod], together: bool) -> list[InsuredPeriod]:
    if together or overlap(periods):
        return by_twelve_months(periods)
    cut = (by_twelve_months([each]) if each.until > last_day_of_year_from(each.starts) else [each] for each in periods)
    return [piece for pieces in cut for piece in pieces]


def _came_too_late(loss: KnownLoss, following: InsuredPeriod) -> bool:
    return bool(loss.known_at and following.priced_at and loss.known_at > following.priced_at)


def _move_late_claims(periods: list[InsuredPeriod], schemes: BonusMalus) -> None:
    """Where only the latest claims count, one that came too late for a renewal counts at the next instead.

    A scheme that goes by the notice lets it do so only if it was presented in that later period.
    """
    by_notice = any(scheme.period_of == "notice" for scheme in schemes.counting)
    if all(scheme.kind == "claim_count" for scheme in schemes.counting):
        for period, following in pairwise(periods):
            for loss in [loss for loss in period.losses if _came_too_late(loss, following)]:
                if by_notice and loss.presented_on and loss.presented_on < following.starts:
                    continue
                period.losses.remove(loss)
                if loss.before_proof and not _came_too_late(loss.before_proof, following):
                    period.losses.append(loss.before_proof)
                    loss = replace(loss, before_proof=None)
                following.losses.append(replace(loss, late=True))


def _move_claims_after_window(periods: list[InsuredPeriod], window_on: Callable[[date], int], renewed_on: date) -> None:
    """An accident in the last months before a renewal counts at the one after."""
    for period, following in zip(periods, [*periods[1:], None], strict=False):
        renewal = following.starts if following else renewed_on
        if months := window_on(renewal):
            for loss in [loss for loss in period.losses if loss.occurred_on >= add_months(renewal, -months)]:
                period.losses.remove(loss)
                (following or period).losses.append(replace(loss, after_window=True, waits=following is None))


def _as_years(periods: Iterable[InsuredPeriod], schemes: BonusMalus) -> list[InsuredPeriod]:
    """Short terms add up to years. What is left over earns nothing, and its claims still count."""
    joined: list[InsuredPeriod] = []
    for period in periods:
        if joined and joined[-1].days < YEAR_DAYS and period.days < YEAR_DAYS:
            joined[-1] = joined[-1].joined(period)
        else:
            joined.append(period)
    years: list[InsuredPeriod] = []
    is_forgetful = any(scheme.kind in _FORGETFUL for scheme in schemes.schemes)
    for period in joined:
        counted = any(counts(loss, schemes) for loss in period.losses)
        if period.days >= YEAR_DAYS or (counted and not (years and is_forgetful)):
            years.append(period)
        elif years and period.losses:
            # As a period of its own it would push out the year before, and one more claim could lower the price.
            years[-1] = replace(years[-1], until=period.until, losses=[*years[-1].losses, *period.losses])
    return years
