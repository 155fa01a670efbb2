"""Earlier policies and claims, declared from a spreadsheet and approved by the authority."""

import hashlib
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import NumberKind, User
from accounts.notifications import inspectors_of, managers_of, notify
from audit import log
from common.acts import NotAllowed, act
from common.batches import add_all, batch
from common.locks import Lock, Rank
from quotes.filing import require_licence
from quotes.insured import IDENTIFIERS
from quotes.models import Approval
from spreadsheets import FileProblem
from tariffs.models import Decree

from ..identity.numbers import Formats, Number, kind_of
from ..models import Cover, Declaration, DeclarationWithdrawal, DeclaredPeriod, Identifier
from ..models.policies import Identified
from . import line_totals
from .declared_classes import classes_too_late
from .declared_file import Unreadable, read_declared

_BATCH = 500


def declare_history(by: User, decree: Decree, name: str, content: bytes) -> Declaration:
    """All of the file or none of it. Raises Unreadable with every problem."""
    require_licence(by.employer, decree.jurisdiction)
    periods = read_declared(content, decree)
    formats = Formats.of(decree.jurisdiction_id)
    declared = Declaration.objects.filter(decree=decree)
    while True:
        # The check is long, so it holds no lock, and is made again if another file came in meanwhile.
        seen = declared.count()
        if problems := [*_overlaps(periods, decree, formats), *classes_too_late(periods, decree)]:
            raise Unreadable(problems)
        with act(Lock(Rank.OFFICE, f"declarations {decree.pk}")):
            if declared.count() == seen:
                return _store(by, decree, name, periods, formats)


def _store(by: User, decree: Decree, name: str, periods: Sequence[DeclaredPeriod], formats: Formats) -> Declaration:
    with batch({DeclaredPeriod: len(periods), Identifier: 2 * len(periods)}):
        owners = {"insurer": by.employer, "jurisdiction": decree.jurisdiction, "decree": decree}
        counts = {"period_count": len(periods), "claim_count": sum(len(period.claims) for period in periods)}
        declaration = Declaration.objects.create(**owners, **counts, file_name=name[:200])
        for period in periods:
            period.insurer = by.employer
            period.jurisdiction = decree.jurisdiction
            period.declaration = declaration
        index_periods(add_all(periods), formats)
    log.record(log.Action.HISTORY_DECLARED, by, declaration, rows=_digest(periods), **counts)
    template = gettext_noop("%(subject)s has declared earlier policies and claims.")
    notify(inspectors_of(decree.jurisdiction_id), template, by.employer, declaration.get_absolute_url())
    return declaration


def _digest(periods: Iterable[DeclaredPeriod]) -> str:
    return hashlib.sha256("".join(map(log.seal, periods)).encode()).hexdigest()


def rows_digest(declaration: Declaration) -> str:
    return _digest(declaration.periods.order_by("pk").iterator())


def _numbers(record: Identified, formats: Formats) -> list[Number]:
    names = ("holder_key", *IDENTIFIERS)
    return [number for name in names for number in formats.read(kind_of(name), getattr(record, name))]


def index_periods(periods: Sequence[DeclaredPeriod], formats: Formats) -> None:
    """So that each is found however its numbers are written."""
    rows = (
        Identifier(jurisdiction_id=formats.jurisdiction_id, period=period, compared=True, **number._asdict())
        for period in periods
        for number in _numbers(period, formats)
    )
    add_all(rows)


def _keys(record: Identified, formats: Formats) -> list[tuple[str, str]]:
    numbers = [(number.kind, number.key) for number in _numbers(record, formats)]
    holder = [(kind, f"{key} {record.category} {record.starts} {record.until}") for kind, key in numbers[:1]]
    return [(kind, key) for kind, key in numbers if kind in IDENTIFIERS] or holder


class _Days:
    """The days that some records cover, as runs that do not overlap, in order."""

    def __init__(self) -> None:
        self._firsts: list[date] = []
        self._lasts: list[date] = []

    def _met_by(self, record: Identified) -> "slice[int, int, None]":
        return slice(bisect_left(self._lasts, record.starts), bisect_right(self._firsts, record.until))

    def overlap(self, record: Identified) -> bool:
        met = self._met_by(record)
        return met.start < met.stop

    def add(self, record: Identified) -> None:
        if record.days > 0:
            met = self._met_by(record)
            self._firsts[met] = [min([record.starts, *self._firsts[met][:1]])]
            self._lasts[met] = [max([record.until, *self._lasts[met][-1:]])]


def _overlaps(periods: Sequence[DeclaredPeriod], decree: Decree, formats: Formats) -> Iterator[FileProblem]:
    """A period that is already known would count twice."""
    known: dict[tuple[str, str], _Days] = defaultdict(_Days)
    declared = DeclaredPeriod.objects.filter(decree=decree, declaration__withdrawal=None).exclude(
        declaration__status=Approval.REJECTED
    )
    covers = Cover.objects.filter(decree=decree).with_days().defer("details")
    keys = sorted({key.partition(" ")[0] for period in periods for _kind, key in _keys(period, formats)})
    for start in range(0, len(keys), _BATCH):
        named = Identifier.objects.filter(jurisdiction=decree.jurisdiction_id, key__in=keys[start : start + _BATCH])
        for record in (
            *covers.filter(policy__in=named.values("policy")),
            *declared.filter(pk__in=named.values("period")),
        ):
            for key in _keys(record, formats):
                known[key].add(record)
    for period in periods:
        own = _keys(period, formats)
        if any(known[key].overlap(period) for key in own):
            yield FileProblem(_("These days are already in the register, or in another row."), row=period.row)
        for key in own:
            known[key].add(period)


@act()
def decide_declaration(declaration: Declaration, by: User, status: str, comment: str = "") -> None:
    declaration.refresh_from_db()
    if declaration.status != Approval.FILED:
        raise NotAllowed(_("This has already been decided."))
    if status == Approval.REJECTED and not comment:
        raise NotAllowed(_("Say why it is rejected."), "comment")
    declaration.status = status
    declaration.comment = comment
    declaration.save()
    if status == Approval.APPROVED:
        line_totals.add(line_totals.of_declared(declaration.periods.all()))
    log.record(log.Action.HISTORY_DECIDED, by, declaration, reason=comment, status=status, **log.sealed(declaration))
    template = gettext_noop("The authority has decided on the history that you declared in %(subject)s.")
    notify(managers_of(declaration.insurer_id), template, declaration, declaration.get_absolute_url())


@act()
def withdraw_declaration(declaration: Declaration, by: User, reason: str) -> None:
    """No issued price changes. Each next quote goes without it."""
    declaration = Declaration.objects.get(pk=declaration.pk)
    if declaration.status != Approval.APPROVED or declaration.is_withdrawn:
        raise NotAllowed(_("Only a declaration that counts can be withdrawn."))
    withdrawal = DeclarationWithdrawal.objects.create(declaration=declaration, reason=reason)
    line_totals.add(line_totals.taken_out(line_totals.of_declared(declaration.periods.all())))
    facts = {"status": "withdrawn", **log.sealed(withdrawal)}
    log.record(log.Action.HISTORY_DECIDED, by, declaration, reason=reason, **facts)
    template = gettext_noop("The authority has decided on the history that you declared in %(subject)s.")
    notify(managers_of(declaration.insurer_id), template, declaration, declaration.get_absolute_url())


def rows_before_policies(declaration: Declaration, most: int) -> list[int]:
    """The rows that give a class to somebody whom the register has insured, at a price that knew nothing of it."""
    numbers = Identifier.objects.filter(jurisdiction=declaration.jurisdiction_id, kind=NumberKind.PARTY)
    in_decree = Q(policy__decree=declaration.decree_id) | Q(driven__decree=declaration.decree_id)
    insured = numbers.filter(in_decree, key=OuterRef("key"))
    declared = numbers.filter(Exists(insured), period__declaration=declaration).exclude(period__opening={})
    return list(declared.order_by("period__row").values_list("period__row", flat=True)[:most])
