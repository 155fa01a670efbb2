"""Gives every released policy its facts, records and payments, a few hundred at a time. Stopped, it goes on later.

It runs after the tables are migrated, and not as a migration, because it prices each policy with today's code.
"""

from collections.abc import Sequence
from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Max, prefetch_related_objects

from accounts.models import Jurisdiction
from common.acts import act
from common.locks import REGISTER
from common.saving import save_columns
from tariffs.engine.term import DAY
from tariffs.shipping.shipped import install_number_formats

from ..history.declarations import index_periods
from ..identity.linking import ROLES, Linker, what_it_names
from ..identity.numbers import Formats
from ..models import (
    Charge,
    ChargeState,
    Cover,
    DeclaredPeriod,
    Document,
    Fact,
    Flag,
    FlagKind,
    Identifier,
    MovementKind,
    Payment,
    PaymentKind,
    Policy,
)
from ..money.billing import derived_charges
from ..money.prices import Price
from ..timeline.covers import end_cover, ending_of_spare, new_cover, rows_for
from ..timeline.dossier import Dossier, dossiers_of
from ..timeline.flags import derived_flags, doubt_flags, flag_names
from ..timeline.index import derived_policy
from ..timeline.state import PolicyTimeline
from .facts import ReleasedPolicy

BATCH = 300


def upgrade_after_migration(**_: Any) -> None:
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        upgrade_register()


def upgrade_register() -> None:
    last_indexed = Identifier.objects.filter(period__isnull=False).aggregate(last=Max("period"))["last"] or 0
    periods = DeclaredPeriod.objects.order_by("pk")
    waiting = Cover.objects.filter(holder=None).order_by("pk").values_list("policy", flat=True)
    if not (periods.filter(pk__gt=last_indexed).exists() or waiting.exists()):
        return
    install_number_formats()
    formats = Formats.of_each(Jurisdiction.objects.values_list("pk", flat=True))
    while page := list(periods.filter(pk__gt=last_indexed)[:BATCH]):
        with act(REGISTER):
            for place, its_formats in formats.items():
                index_periods([period for period in page if period.jurisdiction_id == place], its_formats)
        last_indexed = page[-1].pk
    while keys := set(waiting[:BATCH]):
        _upgrade(keys, formats)


@act(REGISTER)
def _upgrade(keys: set[int], formats: dict[int, Formats]) -> None:
    policies = list(Policy.objects.filter(pk__in=keys).select_related("insurer", "jurisdiction").order_by("pk"))
    dossiers = dossiers_of(policies)
    linkers = {place: Linker(each) for place, each in formats.items()}
    for place, linker in linkers.items():
        linker.preload([cover for each in dossiers if each.policy.jurisdiction_id == place for cover in each.covers])
    for dossier in dossiers:
        ReleasedPolicy(dossier).read()
        _link_covers(dossier, linkers[dossier.policy.jurisdiction_id])
    covers = [cover for each in dossiers for cover in each.covers]
    save_columns(covers, ["particulars", *ROLES])
    _note_double_covers(dossiers, covers)
    Fact.objects.bulk_create(fact for each in dossiers for fact in each.facts)
    _store_identifiers(dossiers, linkers)
    _store_payments(dossiers)
    prefetch_related_objects([claim for each in dossiers for claim in each.claims], "events")
    flags: list[Flag] = []
    for timeline in map(PolicyTimeline, dossiers):
        own = derived_flags(timeline)
        derived = derived_policy(timeline) | {"flags": flag_names(own, ())}
        vars(timeline.policy).update(derived)
        flags += own
    save_columns(policies, [name for name in derived if name != "starts"])
    Flag.objects.bulk_create(flags)


def _link_covers(dossier: Dossier, linker: Linker) -> None:
    for number, cover in enumerate(dossier.covers):
        cover.particulars = dossier.policy.particulars
        linker.link(cover, dossier.covers[:number])
    for fact in dossier.facts:
        fact.flags += map(str, doubt_flags(fact, linker.formats))
    timeline = PolicyTimeline(dossier)
    pairs, spare = rows_for(timeline)
    for span, row in pairs:
        if row is None:
            # Only a trip can lack its row: one declared before a change that came to reach its day.
            row = new_cover(span.term, span.quote, span.insured, span.starts, span.until, route=span.route)
            row.particulars = span.particulars
            row.ended = span.ended
            linker.link(row, dossier.covers)
            row.save()
            dossier.covers.append(row)
        elif (row.until, row.ended) != (span.until, span.ended):
            end_cover(row, span.until + DAY, span.ended)
    for cover in spare:
        if cover.days > 0:
            end_cover(cover, cover.starts, ending_of_spare(timeline, cover))


def _note_double_covers(dossiers: Sequence[Dossier], covers: Sequence[Cover]) -> None:
    """Release 0.1.0 took two spellings of a number for two objects. The later policy is flagged, and both stand."""
    objects = {cover.insured_object_id for cover in covers} - {None}
    known: dict[tuple[int, int], list[Any]] = {}
    rows = Cover.objects.filter(insured_object__in=objects).with_days()
    for row in rows.values_list("insured_object", "decree", "policy", "starts", "until", named=True):
        known.setdefault((row.insured_object, row.decree), []).append(row)
    for dossier in dossiers:
        if any(
            other.policy < cover.policy_id
            and cover.days > 0
            and other.starts <= cover.until
            and cover.starts <= other.until
            for cover in dossier.covers
            for other in known.get((cover.insured_object_id or 0, cover.decree_id), ())
        ):
            dossier.facts[0].flags.append(FlagKind.DOUBLE_COVER.value)


def _store_identifiers(dossiers: Sequence[Dossier], linkers: dict[int, Linker]) -> None:
    rows: list[Identifier] = []
    for dossier in dossiers:
        linker = linkers[dossier.policy.jurisdiction_id]
        named = {}
        for cover in sorted(dossier.covers, key=lambda cover: cover.days > 0):
            for identifier in linker.identifiers(cover):
                identifier.former = cover.days <= 0 or not linker.still_names(identifier)
                named[what_it_names(identifier)] = identifier
        rows += named.values()
    Identifier.objects.bulk_create(rows)


def _store_payments(dossiers: Sequence[Dossier]) -> None:
    charges = [charge for each in dossiers for charge in each.charges]
    receipts = Document.objects.filter(policy__in=[each.policy for each in dossiers], charge__isnull=False)
    by_charge = {receipt.charge_id: receipt for receipt in receipts.only("charge", "issued_at")}
    payments = [_payment(charge, by_charge[charge.pk]) for charge in charges if charge.state == ChargeState.PAID]
    Payment.objects.bulk_create(payments)
    for charge in charges:
        charge.refresh_from_db(fields=["payments"])
    prefetch_related_objects(charges, "payments")
    for dossier in dossiers:
        ends = {each.term_id: each for each in dossier.movements if each.kind == MovementKind.CANCELLATION}
        for charge in dossier.charges:
            charge.voided_by = ends[charge.movement.term_id] if charge.state == ChargeState.VOID else None
        for charge, values in list(derived_charges(dossier)):
            charge.unpaid = values["unpaid"]
    save_columns([charge for charge in charges if charge.voided_by_id or charge.unpaid], ["voided_by", "unpaid"])


def _payment(charge: Charge, receipt: Document) -> Payment:
    return Payment(
        **{
            name: getattr(charge, name) for name in ("insurer_id", "jurisdiction_id", "policy_id", "currency", "method")
        },
        **Price.of(charge).values(),
        charge=charge,
        kind=PaymentKind.PAYMENT,
        day=charge.paid_on or charge.due_on,
        at=receipt.issued_at,
        document=receipt,
        seals_charge=True,
    )
