"""All the rows of a policy, read together, so that what is derived from them runs no query."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.batches import once_a_batch
from common.compiled import compiled
from quotes.models import Quote
from tariffs.models import TariffVersion

from ..models import (
    Charge,
    Claim,
    Cover,
    Document,
    Fact,
    Flag,
    Identifier,
    Movement,
    Overlap,
    Policy,
    Term,
    VoidRequest,
)

_READ_AHEAD = (Identifier, Flag, VoidRequest)


@dataclass
class Dossier:
    """Each list is in the order of recording. Whoever adds a row adds it here too."""

    policy: Policy
    facts: list[Fact] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    movements: list[Movement] = field(default_factory=list)
    covers: list[Cover] = field(default_factory=list)
    charges: list[Charge] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    quotes: dict[str, Quote] = field(default_factory=dict)
    # The documents that were issued since it was read.
    issued: list[Document] = field(default_factory=list)
    read_ahead: dict[type[Model], list[Any]] = field(default_factory=dict)

    @classmethod
    def of_new(cls, policy: Policy) -> "Dossier":
        return cls(policy, read_ahead={table: [] for table in _READ_AHEAD})

    def read_once(self, table: type[Model]) -> list[Any]:
        """The policy's rows of a table that acts bring up to date. What was read ahead serves one act alone."""
        rows = self.read_ahead.pop(table, None)
        return list(table._default_manager.filter(policy=self.policy)) if rows is None else rows

    @cached_property
    def overlaps(self) -> list[Overlap]:
        return list(self.policy.overlaps.all()) if self.policy.has_overlaps else []

    def latest_cover(self) -> Cover:
        """Those with no days come last."""
        covers = (cover for cover in self.covers if not cover.route)
        return max(covers, key=lambda cover: (cover.days > 0, cover.starts, cover.pk))

    def movements_of(self, term: Term) -> list[Movement]:
        return [movement for movement in self.movements if movement.term_id == term.pk]

    def booked_by(self, fact: Fact) -> list[Movement]:
        return [self.movements[place - 1] for place in fact.movements]

    def fact_of(self, movement: Movement) -> Fact:
        place = self.movements.index(movement) + 1
        return next(fact for fact in self.facts if place in fact.movements)

    @property
    def standing_claims(self) -> list[Claim]:
        return [claim for claim in self.claims if not claim.voided_on]


def dossier_of(policy: Policy) -> Dossier:
    policy.refresh_from_db()
    policy.just_opened = None
    (dossier,) = dossiers_of([policy])
    if not dossier.facts:
        require_upgraded()
    return dossier


@compiled
def _without_records() -> QuerySet[Cover, Any]:
    return Cover.objects.filter(holder=None).values_list("pk")[:1]


@once_a_batch
def require_upgraded() -> None:
    """Until every released policy has its facts and records, an act could miss a cover or a claim."""
    if _without_records():
        raise NotAllowed(_("The register's upgrade is not finished. The operator has to run “setup” again."))


def _by_policy(rows: Iterable[Any]) -> dict[int, list[Any]]:
    grouped = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.pk):
        grouped[row.policy_id].append(row)
    return grouped


def dossiers_of(policies: Sequence[Policy]) -> list[Dossier]:
    """The same few queries, however many policies there are."""
    tables: dict[str, Any] = {
        "facts": Fact.objects,
        "terms": Term.objects,
        "movements": Movement.objects,
        "covers": Cover.objects,
        "charges": Charge.objects.prefetch_related("payments"),
        "claims": Claim.objects,
    }
    rows: dict[str, Any] = {
        name: _by_policy(table.filter(policy__in=policies).order_by()) for name, table in tables.items()
    }
    dossiers = [Dossier(policy, **{name: rows[name][policy.pk] for name in tables}) for policy in policies]
    quotes = _quotes_of(dossiers)
    by_number = {quote.number: quote for quote in quotes.values()}
    for dossier in dossiers:
        _join(dossier, quotes)
        dossier.quotes |= {number: by_number[number] for number in _rated(dossier) if number in by_number}
    return dossiers


def read_ahead(dossiers: Sequence[Dossier]) -> None:
    """For an act on each of them, which would otherwise read these tables a policy at a time."""
    for table in _READ_AHEAD:
        rows = _by_policy(table._default_manager.filter(policy__in=[each.policy for each in dossiers]).order_by())
        for dossier in dossiers:
            dossier.read_ahead[table] = rows[dossier.policy.pk]


def _rated(dossier: Dossier) -> set[str]:
    return {number for fact in dossier.facts for number in fact.ratings.values()}


def _quotes_of(dossiers: Sequence[Dossier]) -> dict[int, Quote]:
    keys = {row.quote_id for each in dossiers for rows in (each.terms, each.movements, each.covers) for row in rows}
    quotes = Quote.objects.select_related("review", "jurisdiction").order_by()
    found = quotes.in_bulk(keys)
    numbers = {number for each in dossiers for number in _rated(each)} - {quote.number for quote in found.values()}
    found |= {quote.pk: quote for quote in quotes.in_bulk(numbers, field_name="number").values()}
    versions = TariffVersion.objects.select_related("decree__jurisdiction", "withdrawal").defer("document")
    by_key = versions.in_bulk({quote.version_id for quote in found.values()})
    for quote in found.values():
        quote.version = by_key[quote.version_id]
    return found


def _join(dossier: Dossier, quotes: dict[int, Quote]) -> None:
    """Point each row at the others, in place of the query that following its key would run."""
    policy = dossier.policy
    known: dict[str, dict[int, Any]] = {
        "policy": {policy.pk: policy},
        "insurer": {policy.insurer_id: policy.insurer},
        "jurisdiction": {policy.jurisdiction_id: policy.jurisdiction},
        "quote": quotes,
        "term": {term.pk: term for term in dossier.terms},
        "cover": {cover.pk: cover for cover in dossier.covers},
        "movement": {movement.pk: movement for movement in dossier.movements},
    }
    for rows in (dossier.facts, dossier.terms, dossier.movements, dossier.covers, dossier.charges, dossier.claims):
        for row in rows:
            for name, records in known.items():
                if record := records.get(vars(row).get(f"{name}_id", 0)):
                    setattr(row, name, record)
                    if name == "quote":
                        dossier.quotes[record.number] = record
