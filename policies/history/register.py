"""Reads a holder's claims history from the register, across insurers. docs/insurers-guide.md gives its rules."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from itertools import groupby

from django.utils import timezone

from accounts import audit
from accounts.models import AuditEntry, Insurer, User
from common.acts import act
from quotes.insured import History, Insured, normalised
from tariffs.catalogue import tariff_of
from tariffs.engine.arithmetic import EXACT, ONE, ZERO
from tariffs.engine.spec import Scheme
from tariffs.engine.term import DAY
from tariffs.models import Cause, TariffVersion

from ..claims.state import cause_before_proof
from ..models import Claim, DeclaredPeriod
from ..money.currencies import rate_through
from .disclosure import Loss, Stretch, disclose
from .holders import CoverWithClaims, Holders
from .pooling import PooledLine
from .years import as_years, with_late_claims

# A form that is redrawn as it is typed is one look-up, not dozens.
_SAME_LOOK_UP = timedelta(minutes=10)


class Register:
    """The register as one insurer may read it."""

    def __init__(self, insurer: Insurer, by: User | None) -> None:
        self.insurer, self.by = insurer, by
        self._expected: list[Insured] = []
        self._holders: dict[tuple[int, bool], Holders] = {}
        self._pooled: dict[tuple[int, tuple[str, ...]], PooledLine] = {}
        self._rates = cache(_rates_into)
        self._unlogged: dict[str, AuditEntry] = {}
        self._depth = 0

    def preload(self, insured: list[Insured]) -> None:
        """They are read at the next look-up, which tells by whose formats."""
        self._expected, self._holders = insured, {}

    def look_up(
        self,
        version: TariffVersion,
        category: str,
        insured: Insured,
        starts: date,
        instead: Sequence[CoverWithClaims] = (),
    ) -> History:
        """`instead` holds the holder's covers on one policy, to be read in place of those that are stored for it."""
        compiled = tariff_of(version).categories[category]
        schemes = [rule for rule in compiled.program.rules if isinstance(rule, Scheme) and rule.kind != "formula"]
        rules = {rule.kind: rule for rule, _condition in compiled.policy_rules}
        pooled, by_owner = "pooled_history" in rules, "owner_history" in rules
        party = normalised(insured.history_number(by_owner))
        if not schemes or not (pooled or party):
            return History([], [])
        by_amounts = any(scheme.kind == "loss_ratio" for scheme in schemes)
        rate_on = self._rates(version) if by_amounts else lambda _day: ONE
        if pooled:
            together = rules.get("pooled_line")
            categories = (together.categories or tuple(tariff_of(version).categories)) if together else (category,)
            line = (version.decree_id, categories)
            if line not in self._pooled:
                self._pooled[line] = PooledLine(version.decree_id, *categories)
            years, subject = self._pooled[line].years_before(starts, rate_on), f"{version.decree.code} {category}"
        else:
            # A term that has not begun has had no chance of a claim, so it earns nothing.
            today = version.decree.jurisdiction.today()
            stretches = self._stretches(
                self._parties(version, by_owner), version, category, insured, starts, schemes, instead
            )
            converted = (_at_rate(each, rate) for each in stretches if (rate := rate_on(each.starts)))
            years = as_years((each for each in converted if each.starts <= today), schemes)
            subject = " ".join([party, *insured.identifiers.values()])
        self._log(subject, version)
        return disclose(years, schemes, compiled.program.carried)

    def _parties(self, version: TariffVersion, by_owner: bool) -> Holders:
        key = (version.decree.jurisdiction_id, by_owner)
        if key not in self._holders:
            self._holders[key] = Holders(*key)
            self._holders[key].preload(self._expected)
        return self._holders[key]

    def _stretches(
        self,
        parties: Holders,
        version: TariffVersion,
        category: str,
        insured: Insured,
        starts: date,
        schemes: Sequence[Scheme],
        instead: Sequence[CoverWithClaims],
    ) -> list[Stretch]:
        covers, declared = parties.history_of(insured, version.decree_id, category, starts)
        replaced = {cover.policy_id for cover, _claims in instead}
        own = [*(each for each in covers if each[0].policy_id not in replaced), *instead]
        terms = groupby(sorted(own, key=lambda each: each[0].term_id), lambda each: each[0].term_id)
        found = [*(self._of_term(list(group), starts, schemes) for _term, group in terms), *map(_of_declared, declared)]
        kept = (each for each in found if each.days or each.losses)
        return with_late_claims(sorted(kept, key=lambda each: each.starts), schemes)

    def _of_term(self, own: list[CoverWithClaims], before: date, schemes: Sequence[Scheme]) -> Stretch:
        covers = [cover for cover, _claims in own]
        term = covers[0].term
        losses = [self._loss(claim, schemes) for _cover, claims in own for claim in claims]
        until = min(max(cover.until for cover in covers), before - DAY)
        days = sum(max((min(cover.until, until) - cover.starts).days + 1, 0) for cover in covers)
        needs_premium = any(scheme.kind == "loss_ratio" for scheme in schemes)
        premium = sum((movement.premium for movement in term.movements.all()), ZERO) if needs_premium else ZERO
        return Stretch(min(cover.starts for cover in covers), until, days, premium, losses, priced_at=term.issued_at)

    def _loss(self, claim: Claim, schemes: Sequence[Scheme]) -> Loss:
        loss = Loss(
            claim.proven_cause,
            claim.first_paid_at is not None,
            claim.paid + claim.reserve,
            number=claim.number if claim.insurer_id == self.insurer.pk else "",
            denied=bool(claim.denial),
            unproven=claim.cause != claim.proven_cause,
            known_at=claim.first_paid_at if all(scheme.paid_only for scheme in schemes) else claim.recorded_at,
            presented_on=claim.notified_on,
        )
        if loss.cause != Cause.FRAUD or not any(Cause.FRAUD in scheme.causes for scheme in schemes):
            return loss
        cause, proven_at = cause_before_proof(claim)
        known_at = loss.known_at and max(loss.known_at, proven_at)
        return replace(
            loss, known_at=known_at, before_proof=replace(loss, cause=cause) if cause != loss.cause else None
        )

    def _log(self, subject: str, version: TariffVersion) -> None:
        entry = audit.entry(audit.Action.HISTORY_LOOKED_UP, self.by, subject, jurisdiction=version.decree.jurisdiction)
        entry.insurer = self.insurer
        with self.logging_together():
            self._unlogged[entry.subject] = entry

    @contextmanager
    def logging_together(self) -> Iterator[None]:
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
        if self._depth or not self._unlogged:
            return
        entries, self._unlogged = self._unlogged, {}
        first = next(iter(entries.values()))
        same = AuditEntry.objects.filter(subject__in=list(entries), action=first.action, actor=first.actor)
        recent = same.filter(insurer=self.insurer, at__gte=timezone.now() - _SAME_LOOK_UP)
        for subject in recent.order_by().values_list("subject", flat=True):
            entries.pop(subject, None)
        if entries:
            with act():
                audit.append(entries.values())


def _of_declared(period: DeclaredPeriod) -> Stretch:
    losses = [Loss(claim["cause"], claim["paid"], Decimal(claim["amount"] or 0)) for claim in period.claims]
    return Stretch(period.starts, period.until, period.days, period.premium or ZERO, losses, declared=True)


def _at_rate(stretch: Stretch, rate: Decimal) -> Stretch:
    losses = [loss.at_rate(rate) for loss in stretch.losses]
    return replace(stretch, premium=EXACT.multiply(stretch.premium, rate), losses=losses)


def _rates_into(version: TariffVersion) -> Callable[[date], Decimal | None]:
    """By a term's first day: what one unit of its money is worth in this version's, where the tariff says."""
    published = version.decree.versions.standing().filter(valid_from__lt=version.valid_from)
    versions = [*published.defer("document").order_by("valid_from"), version]

    def rate_on(day: date) -> Decimal | None:
        first = max(sum(each.valid_from <= day for each in versions) - 1, 0)
        rate = rate_through(versions[first:])
        return rate and EXACT.divide(ONE, rate)

    return rate_on
