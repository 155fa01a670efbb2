"""Carries a history from one version of a tariff into a later one, which must not judge its periods again."""

from datetime import date
from decimal import Decimal

from .arithmetic import plain, tidy
from .carrying import BonusMalus, State
from .classes import Standing
from .failures import STOPS
from .history import STATE, held_to_limits, read_history
from .request import HistoryEntry, PastClaim

Entries = list[HistoryEntry]


def written(standing: Standing) -> str:
    if not isinstance(standing, Decimal):
        return standing
    return plain(standing if -int(standing.as_tuple().exponent) <= 10 else tidy(standing))


def state_entry(state: State) -> HistoryEntry:
    return {STATE: {code: written(standing) for code, standing in state.items()}, "claims": []}


def moved(state: State, later: BonusMalus, since: date, day: date) -> State:
    """A state under the version of `since`, in the classes of the version of `day`. A new scheme has none."""
    carried = {}
    for scheme in later.carried:
        if scheme.code in state:
            is_moved = scheme.code in later.moves and since.isoformat() < scheme.moved_on <= day.isoformat()
            standing = later.moves[scheme.code](state[scheme.code]) if is_moved else state[scheme.code]
            if isinstance(standing, Decimal):
                standing = held_to_limits(scheme, standing)
            carried[scheme.code] = later.read_standing(scheme, written(standing))
    return carried


def reaches(schemes: BonusMalus, entries: Entries, state: State) -> bool:
    """Whether these schemes come to that state by themselves, so that there is no need to say it."""
    try:
        return schemes.states(read_history(entries))[-1].items() >= state.items()
    except STOPS:
        return False


def carried_over(entries: Entries, earlier: BonusMalus, later: BonusMalus, since: date, day: date) -> Entries:
    """A request's history under the version of `since`, for the version of `day`. It raises what a rating stops at."""
    if not entries:
        return []
    state = moved(earlier.states(read_history(entries))[-1], later, since, day)
    periods = [_as_known_to(later, entry) for entry in entries if STATE not in entry]
    return periods if reaches(later, periods, state) else [*periods, state_entry(state)]


def _as_known_to(schemes: BonusMalus, period: HistoryEntry) -> HistoryEntry:
    kept = period.copy()
    if "category" in kept and kept["category"] not in schemes.known:
        del kept["category"]
    kept["claims"] = [_claim_as_known_to(schemes, claim) for claim in period.get("claims") or []]
    return kept


def _claim_as_known_to(schemes: BonusMalus, claim: PastClaim) -> PastClaim:
    kept = claim.copy()
    given = kept.pop("answers", None) or {}
    if answers := {code: value for code, value in given.items() if schemes.takes(code, value)}:
        kept["answers"] = answers
    return kept
