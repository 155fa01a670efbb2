"""Cuts a history down to what a tariff's schemes need. An insurer learns no more of another's business than that."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from quotes.history_notes import HistoryNote, NotedClaims
from quotes.insured import History
from tariffs.engine import history as engine
from tariffs.engine.arithmetic import ZERO, plain
from tariffs.engine.carrying import BonusMalus
from tariffs.engine.failures import STOPS
from tariffs.engine.request import HistoryEntry, PastClaim, Risk
from tariffs.engine.spec import Scheme
from tariffs.engine.succession import Entries, reaches, state_entry

from .insured_periods import InsuredPeriod, KnownLoss, Stated

__all__ = [
    "InsuredPeriod",
    "KnownLoss",
    "Loss",
    "counts",
    "disclose",
    "entries_of",
    "note_of",
    "note_without_days",
    "why",
]

HistoryItem = InsuredPeriod | Stated
# A formula that reads one of these, or an answer, sees the claims one by one.
_OF_EACH_CLAIM = ("amount", "nth")


def disclose(years: Sequence[HistoryItem], schemes: Sequence[Scheme] | BonusMalus) -> History:
    bonus_malus = schemes if isinstance(schemes, BonusMalus) else BonusMalus(schemes)
    years = years[-engine.MOST_PERIODS :]
    if bonus_malus.counting and all(scheme.kind == "claim_count" for scheme in bonus_malus.counting):
        years = years[-_entries_needed(entries_of(years, bonus_malus), bonus_malus) :]
    notes = [
        _with_remarks(item, bonus_malus) if isinstance(item, InsuredPeriod) else _note_of_stated(item)
        for item in years
        if isinstance(item, InsuredPeriod) or item.declared or item.moved_by
    ]
    return History(entries_of(years, bonus_malus), notes)


def entries_of(years: Sequence[HistoryItem], schemes: BonusMalus) -> Entries:
    """As a rating request holds them."""
    return [
        _period(item, schemes) if isinstance(item, InsuredPeriod) else state_entry({**item.state}) for item in years
    ]


def _entries_needed(entries: Entries, schemes: BonusMalus) -> int:
    """The periods that are counted, and as many more as a formula needs to give the same result."""
    try:
        state = schemes.states(engine.read_history(entries))[-1]
    except STOPS:
        return len(entries)
    counted = max(scheme.periods for scheme in schemes.counting)
    for needed in range(counted, len(entries)):
        latest = entries[-needed:]
        if sum(engine.STATE not in entry for entry in latest) >= counted and reaches(schemes, latest, state):
            return needed
    return len(entries)


def _answers(loss: KnownLoss, schemes: BonusMalus) -> Risk:
    return {code: value for code, value in loss.answers.items() if schemes.reads(code) and schemes.takes(code, value)}


def counts(loss: KnownLoss, schemes: BonusMalus) -> bool:
    claim = engine.HistoryClaim(loss.amount, loss.paid, loss.cause, _answers(loss, schemes))
    try:
        return not (loss.denied or loss.waits or loss.excused) and any(
            schemes.counts(scheme, claim) for scheme in schemes.counting
        )
    except STOPS:
        # The rating will stop at it, and say why.
        return True


def _by_cause(schemes: BonusMalus) -> bool:
    return schemes.reads("cause") or any(scheme.causes for scheme in schemes.counting)


def _kind(loss: KnownLoss, schemes: BonusMalus) -> tuple[str, bool]:
    by_payment = schemes.reads("paid") or any(scheme.paid_only for scheme in schemes.counting)
    return loss.cause if _by_cause(schemes) else "at_fault", loss.paid or not by_payment


def _period(year: InsuredPeriod, schemes: BonusMalus) -> HistoryEntry:
    losses = [loss for loss in year.losses if counts(loss, schemes)]
    one_by_one = not year.pooled and any(map(schemes.reads, (*_OF_EACH_CLAIM, *schemes.questions)))
    period: HistoryEntry = {"claims": (_one_by_one if one_by_one else _by_kind)(losses, schemes)}
    if any(scheme.kind == "loss_ratio" for scheme in schemes.schemes):
        period["premium"] = plain(year.premium if year.premium == (kept := round(year.premium, 10)) else kept)
    if schemes.goes_by_days:
        period["days"] = year.days
    if schemes.reads("category") and year.category in schemes.known:
        period["category"] = year.category
    return period


def _one_by_one(losses: list[KnownLoss], schemes: BonusMalus) -> list[PastClaim]:
    with_amounts = schemes.reads("amount") or any(scheme.kind == "loss_ratio" for scheme in schemes.schemes)
    claims = []
    for loss in sorted(losses, key=lambda loss: loss.occurred_on)[: engine.MOST_CLAIMS]:
        cause, paid = _kind(loss, schemes)
        claim: PastClaim = {"cause": cause, "paid": paid}
        if with_amounts:
            claim["amount"] = plain(loss.amount)
        if answers := _answers(loss, schemes):
            claim["answers"] = answers
        claims.append(claim)
    return claims


def _by_kind(losses: list[KnownLoss], schemes: BonusMalus) -> list[PastClaim]:
    kinds: dict[tuple[str, bool], list[KnownLoss]] = {}
    for loss in losses:
        kinds.setdefault(_kind(loss, schemes), []).append(loss)
    ratios = [scheme.kind == "loss_ratio" for scheme in schemes.counting]
    claims = []
    for (cause, paid), alike in kinds.items():
        count = 1 if all(ratios) else min(sum(loss.count for loss in alike), engine.MOST_CLAIMS // len(kinds))
        # Only the period's total is needed, so the first claim of its kind carries it all.
        amounts = [sum((loss.amount for loss in alike), ZERO), *[ZERO] * (count - 1)]
        for amount in amounts:
            claim: PastClaim = {"cause": cause, "paid": paid}
            claims.append(claim | {"amount": plain(amount)} if any(ratios) else claim)
    return claims


def note_without_days(day: date) -> HistoryNote:
    written = day.isoformat()
    return {"starts": written, "until": written, "declared": False, "pooled": False, "claims": [], "no_days": True}


def _note_of_stated(stated: Stated) -> HistoryNote:
    note = note_without_days(stated.starts) | {"declared": stated.declared, "reached": list(stated.state.values())}
    if stated.moved_by:
        note["moved_by"] = stated.moved_by
    return note


def _with_remarks(year: InsuredPeriod, schemes: BonusMalus) -> HistoryNote:
    return {**note_of(year, schemes), **year.remarks}


def note_of(year: InsuredPeriod, schemes: BonusMalus) -> HistoryNote:
    by_cause = _by_cause(schemes)
    claims: list[NotedClaims] = []
    others = dict[tuple[str, str], int]()
    for loss in year.losses:
        reason = why(loss, schemes)
        cause = loss.cause if by_cause else ""
        if loss.number:
            claims.append({"number": loss.number, "count": 1, "why": reason, "cause": cause})
        elif counts(loss, schemes):
            others[reason, cause] = others.get((reason, cause), 0) + loss.count
    claims += [{"count": count, "why": reason, "cause": cause} for (reason, cause), count in others.items()]
    note: HistoryNote = {
        "starts": year.starts.isoformat(),
        "until": year.until.isoformat(),
        "declared": year.declared,
        "pooled": year.pooled,
        "claims": claims,
    }
    if year.inherited:
        note["inherited"] = True
    if schemes.goes_by_days:
        note["days"] = year.days
    return note


def why(loss: KnownLoss, schemes: BonusMalus) -> str:
    if loss.denied:
        return "denied"
    if loss.excused:
        return loss.excused
    if loss.waits and counts(replace(loss, waits=False), schemes):
        return "waits"
    if not counts(loss, schemes):
        if counts(replace(loss, paid=True), schemes):
            return "unpaid"
        claim = engine.HistoryClaim(loss.amount, True, loss.cause)
        return "let_off" if any(engine.counts(scheme, claim) for scheme in schemes.counting) else "exempt"
    if loss.unproven and _by_cause(schemes):
        return "unproven"
    if any(schemes.reads(code) and not schemes.takes(code, loss.answers.get(code)) for code in schemes.questions):
        return "unanswered"
    return "late" if loss.late else "after_window" if loss.after_window else "counted"


# As release 0.1.0 named them.
Loss = KnownLoss
Stretch = InsuredPeriod
