"""Reads a holder's claims history from the register, across insurers. docs/insurers-guide.md gives its rules."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby, pairwise

from django.utils import timezone

from accounts import audit
from accounts.models import AuditEntry, Insurer, User
from common.acts import act
from quotes.insured import IDENTIFIERS, History, Insured
from quotes.models import Approval
from tariffs.catalogue import tariff_of
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.spec import Scheme
from tariffs.engine.term import DAY
from tariffs.models import TariffVersion

from .disclosure import Loss, Stretch, disclose
from .models import Claim, Cover, DeclaredPeriod
from .models.policies import Identified
from .pooling import PooledLine

YEAR_DAYS = 365
_BATCH = 500
# A form that is redrawn as it is typed is one look-up, not dozens.
_SAME_LOOK_UP = timedelta(minutes=10)


class Register:
    """The register as one insurer may read it."""

    def __init__(self, insurer: Insurer, by: User | None) -> None:
        self.insurer, self.by = insurer, by
        self._covers: dict[str, list[Cover]] = {}
        self._declared: dict[str, list[DeclaredPeriod]] = defaultdict(list)
        self._claims: dict[int, list[Claim]] = defaultdict(list)
        self._pooled: dict[tuple[int, str], PooledLine] = {}
        self._unlogged: dict[str, AuditEntry] = {}
        self._depth = 0

    def preload(self, insured: list[Insured]) -> None:
        keys = sorted({each.holder_key for each in insured} - self._covers.keys() - {""})
        for start in range(0, len(keys), _BATCH):
            batch = keys[start : start + _BATCH]
            self._covers |= {key: [] for key in batch}
            for cover in Cover.objects.filter(holder_key__in=batch, route="").select_related("term").defer("details"):
                self._covers[cover.holder_key].append(cover)
            for claim in Claim.objects.filter(cover__holder_key__in=batch).order_by("occurred_on", "pk"):
                self._claims[claim.cover_id].append(claim)
            for period in DeclaredPeriod.objects.filter(holder_key__in=batch, declaration__status=Approval.APPROVED):
                self._declared[period.holder_key].append(period)

    def look_up(self, version: TariffVersion, category: str, insured: Insured, starts: date) -> History:
        compiled = tariff_of(version).categories[category]
        schemes = [rule for rule in compiled.program.rules if isinstance(rule, Scheme)]
        pooled = any(rule.kind == "pooled_history" for rule, _condition in compiled.policy_rules)
        if not schemes or not (pooled or insured.holder_key):
            return History([], [])
        if pooled:
            line = (version.decree_id, category)
            if line not in self._pooled:
                self._pooled[line] = PooledLine(*line)
            years, subject = self._pooled[line].years_before(starts), f"{version.decree.code} {category}"
        else:
            self.preload([insured])
            stretches = self._stretches(version.decree_id, category, insured, starts, schemes)
            # A term that has not begun has had no chance of a claim, so it earns nothing.
            today = version.decree.jurisdiction.today()
            years = _as_years(each for each in stretches if each.starts <= today)
            subject = " ".join([insured.holder_key, *insured.identifiers.values()])
        self._log(subject, version)
        return disclose(years, schemes)

    def _stretches(
        self, decree: int, category: str, insured: Insured, starts: date, schemes: Sequence[Scheme]
    ) -> list[Stretch]:
        def same_object(record: Identified) -> bool:
            if record.decree_id != decree or record.starts >= starts:
                return False
            if not insured.identifiers:
                return record.category == category and not any(getattr(record, name) for name in IDENTIFIERS)
            return any(getattr(record, name) == key for name, key in insured.identifiers.items())

        covers = self._covers[insured.holder_key]
        # The history stays with a holder who puts another object on the same policy.
        policies = {cover.policy_id for cover in covers if same_object(cover)}
        own = sorted((c for c in covers if c.policy_id in policies and c.starts < starts), key=lambda c: c.term_id)
        found = [self._of_term(list(group), starts, schemes) for _term, group in groupby(own, lambda c: c.term_id)]
        found += map(_of_declared, filter(same_object, self._declared[insured.holder_key]))
        return _with_late_claims(sorted((each for each in found if each.days), key=lambda each: each.starts), schemes)

    def _of_term(self, covers: list[Cover], before: date, schemes: Sequence[Scheme]) -> Stretch:
        term = covers[0].term
        losses = [
            Loss(
                claim.proven_cause,
                claim.first_paid_at is not None,
                claim.paid + claim.reserve,
                number=claim.number if claim.insurer_id == self.insurer.pk else "",
                denied=bool(claim.denial),
                unproven=claim.cause != claim.proven_cause,
                known_at=claim.first_paid_at if all(s.paid_only for s in schemes) else claim.recorded_at,
            )
            for cover in covers
            for claim in self._claims[cover.pk]
        ]
        until = min(max(cover.until for cover in covers), before - DAY)
        days = sum(max((min(cover.until, until) - cover.starts).days + 1, 0) for cover in covers)
        needs_premium = any(scheme.kind == "loss_ratio" for scheme in schemes)
        premium = sum((movement.premium for movement in term.movements.all()), ZERO) if needs_premium else ZERO
        return Stretch(min(cover.starts for cover in covers), until, days, premium, losses, priced_at=term.issued_at)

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


def _with_late_claims(stretches: list[Stretch], schemes: Sequence[Scheme]) -> list[Stretch]:
    """Where only the latest claims count, one that came too late for a renewal counts at the next instead."""
    if all(scheme.kind == "claim_count" for scheme in schemes):
        for stretch, following in pairwise(stretches):
            for loss in list(stretch.losses):
                if loss.known_at and following.priced_at and loss.known_at > following.priced_at:
                    stretch.losses.remove(loss)
                    following.losses.append(replace(loss, late=True))
    return stretches


def _as_years(stretches: Iterable[Stretch]) -> list[Stretch]:
    """Short terms add up to years. What is left over earns nothing, and its claims still count."""
    years: list[Stretch] = []
    for stretch in stretches:
        if years and years[-1].days < YEAR_DAYS and stretch.days < YEAR_DAYS:
            years[-1] = years[-1].joined(stretch)
        else:
            years.append(stretch)
    return [year for year in years if year.days >= YEAR_DAYS or any(not loss.denied for loss in year.losses)]
