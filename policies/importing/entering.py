"""Enters sold policies, about a hundred to an act, or says what entering them would do."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from accounts.models import Insurer, User
from common.acts import NotAllowed, hold
from common.fonts import is_on_a_page
from common.locks import Lock, decree_lock, insurer_lock
from common.models import take_numbers
from common.period import Period
from quotes.filing import QuoteChecker, require_licence, store_quotes
from tariffs.models import Decree

from ..identity.linking import linker_of
from ..models import MovementKind, Policy, Term
from ..money.prices import is_monthly
from ..timeline.dossier import Dossier, require_upgraded
from ..timeline.opening import open_term, opening_terms, reserve
from ..timeline.overlaps import DoubleCover, record_overlaps
from .drafting import Draft, Drafter
from .findings import Finding, FindingKind, flags_for
from .known import KnownNumbers
from .rivals import Rival, Rivals
from .sold import SoldPolicy
from .suspicion import Arrival


@dataclass
class ImportResult:
    """One that has a `refusal` or `is_known` does not enter. `policy` is the one that it is or became."""

    refusal: str = ""
    is_known: bool = False
    policy: Policy | None = None
    term: Term | None = None
    findings: list[Finding] = field(default_factory=list)


class Importer:
    """For one insurer under one tariff. A batch must not hold a number twice."""

    def __init__(self, insurer: Insurer, decree: Decree, arrival: Arrival, by: User | None) -> None:
        self._insurer = insurer
        self._decree = decree
        self._arrival = arrival
        self._by = by

    def _rivals(self, sold: Sequence[SoldPolicy]) -> Rivals:
        return Rivals(linker_of(self._decree.jurisdiction_id), self._decree.pk, [each.insured for each in sold])

    def locks_for(self, sold: Sequence[SoldPolicy]) -> list[Lock]:
        """Those to begin the act with. An overlap is recorded on another insurer's policy too."""
        rivals = self._rivals(sold)
        found = (rival for each in sold for rival in rivals.of(each.insured, Period(each.starts, each.until)))
        insurers = {self._insurer.pk, *(rival.cover.insurer_id for rival in found)}
        return [*map(insurer_lock, insurers), decree_lock(self._decree.pk).shared]

    def _drafts(self, sold: Sequence[SoldPolicy], known: KnownNumbers) -> list[Draft | ImportResult]:
        """All are judged by the histories as they stood before any of them entered."""
        checker = QuoteChecker(self._insurer, self._by)
        checker.register.preload([each.insured for each in sold])
        formats = linker_of(self._decree.jurisdiction_id).formats
        drafter = Drafter(checker, checker.catalogue.timeline(self._decree.code), formats, self._by)

        def judged(one: SoldPolicy) -> Draft | ImportResult:
            try:
                if policy := known.policy_of(one):
                    return ImportResult(is_known=True, policy=policy)
                draft = drafter.draft(one)
            except NotAllowed as refusal:
                return ImportResult(refusal=str(refusal))
            if known.was_voided(one):
                draft.findings.append({"kind": FindingKind.VOIDED_BEFORE})
            if self._arrival.looks_new(draft):
                draft.findings.append({"kind": FindingKind.NEW_BUSINESS, "starts": one.request["date"]})
            return draft

        with checker.register.logging_together():
            return list(map(judged, sold))

    def _result(self, draft: Draft, rivals: Sequence[Rival], policy: Policy | None = None) -> ImportResult:
        overlaps: list[Finding] = [
            {
                "kind": FindingKind.OVERLAP,
                "starts": rival.shared.starts.isoformat(),
                "until": rival.shared.until.isoformat(),
                "policy": rival.cover.policy.number,
                "is_own": rival.cover.insurer_id == self._insurer.pk,
            }
            for rival in rivals
        ]
        return ImportResult(policy=policy, term=draft.term, findings=[*draft.findings, *overlaps])

    def foresee(self, sold: Sequence[SoldPolicy]) -> list[ImportResult]:
        """It takes no lock, and does not compare them with one another."""
        rivals = self._rivals(sold)
        return [
            self._result(each, rivals.of(each.insured, each.term.period)) if isinstance(each, Draft) else each
            for each in self._drafts(sold, KnownNumbers(self._insurer.pk, self._decree.pk, sold))
        ]

    def enter(self, sold: Sequence[SoldPolicy]) -> list[ImportResult]:
        """Call it within an act that holds `locks_for` them."""
        # A name that no font can print must not stop a book, as it would a single sale on a page.
        token = is_on_a_page.set(False)
        try:
            with opening_terms(len(sold), new_policies=True):
                return self._enter(sold)
        finally:
            is_on_a_page.reset(token)

    def _enter(self, sold: Sequence[SoldPolicy]) -> list[ImportResult]:
        require_upgraded()
        require_licence(self._insurer, self._decree.jurisdiction)
        reserve([(self._decree.jurisdiction_id, each.insured, None) for each in sold])
        known = KnownNumbers(self._insurer.pk, self._decree.pk, sold)
        rivals = self._rivals(sold)
        judged = self._drafts(sold, known)
        store_quotes([each.term.quote for each in judged if isinstance(each, Draft)], self._by)
        results = []
        doubles = []
        for each in judged:
            if isinstance(each, ImportResult):
                results.append(each)
                continue
            found = rivals.of(each.insured, each.term.period)
            # Only a cover that came in since the act's locks were chosen needs a further one.
            hold(*(insurer_lock(rival.cover.insurer_id) for rival in found))
            dossier = self._open(each, known)
            rivals.note(dossier.covers[0])
            own = (dossier.policy.pk, each.term.pk)
            doubles += [DoubleCover(own, (r.cover.policy_id, r.cover.term_id), r.shared) for r in found]
            results.append(self._result(each, found, dossier.policy))
        record_overlaps(doubles)
        return results

    def _open(self, draft: Draft, known: KnownNumbers) -> Dossier:
        sold = draft.sold
        jurisdiction = draft.term.quote.jurisdiction
        policy = Policy(insurer=self._insurer, jurisdiction=jurisdiction, decree=self._decree, starts=sold.starts)
        policy.number = take_numbers(self._insurer.series("P", jurisdiction))[0]
        policy.broker = sold.broker
        details: dict[str, Any] = {"particulars": {}, "own_number": sold.own_number, "digests": sold.digests}
        if draft.term.opening:
            details["opening"] = draft.term.opening
        if sold.is_paid is not False:
            # Nobody pays the months to come of a monthly premium.
            last_day = max(sold.starts, self._arrival.today) if is_monthly(draft.term.quote) else sold.until
            details["settled_until"] = last_day.isoformat()
        if suspect_from := self._arrival.suspect_from(sold, known):
            details["suspect_from"] = suspect_from.isoformat()
        dossier = Dossier.of_new(policy)
        open_term(dossier, draft.term, draft.insured, MovementKind.ISSUE, self._by, details, flags_for(draft.findings))
        return dossier
