"""Finds the covers and declared periods of a holder and an object together, by their records."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from django.db.models import Q

from accounts.models import NumberKind
from quotes.insured import IDENTIFIERS, Insured
from quotes.models import Approval

from ..identity.directory import Directory, name_one_thing
from ..identity.numbers import Formats, Number
from ..models import Claim, Cover, DeclaredPeriod, Identifier
from ..models.policies import Identified

CoverWithClaims = tuple[Cover, list[Claim]]
Found = tuple[list[CoverWithClaims], list[DeclaredPeriod]]
_BATCH = 500


def is_before(record: Identified, day: date) -> bool:
    """A class that is declared with no period holds from its own day."""
    return record.starts < day or (isinstance(record, DeclaredPeriod) and not record.days and record.starts == day)


class Holders:
    """One jurisdiction's holders or, with `by_owner`, its owners. It remembers what it has read."""

    def __init__(self, jurisdiction_id: int, by_owner: bool = False) -> None:
        self._by_owner = by_owner
        self.formats = Formats.of(jurisdiction_id)
        # A holder's number that was corrected still finds the history, or correcting it would be a way out.
        self._parties, self._objects = Directory(jurisdiction_id, former_too=True), Directory(jurisdiction_id)
        self._covers: dict[int, list[CoverWithClaims]] = {}
        self._declared: dict[str, list[DeclaredPeriod]] = {}

    def _numbers(self, insured: Insured) -> list[Number]:
        return self.formats.of_party(insured.history_number(self._by_owner))

    def _records(self, insured: Insured) -> list[int]:
        return self._parties.find(self._numbers(insured))

    def keys(self, insured: Insured) -> set[str]:
        known = (number for record in self._records(insured) for number in self._parties.numbers[record])
        return {number.key for number in (*self._numbers(insured), *known)}

    def preload(self, insured: Sequence[Insured]) -> None:
        self._parties.preload(number for each in insured for number in self._numbers(each))
        self._objects.preload(number for each in insured for number in self.formats.of_object(each))
        records = sorted({record for each in insured for record in self._records(each)} - self._covers.keys())
        for start in range(0, len(records), _BATCH):
            self._load_covers(records[start : start + _BATCH])
        keys = sorted({key for each in insured for key in self.keys(each)} - self._declared.keys())
        for start in range(0, len(keys), _BATCH):
            self._load_declared(keys[start : start + _BATCH])

    def _load_covers(self, records: list[int]) -> None:
        self._covers |= {record: [] for record in records}
        claims = defaultdict(list)
        theirs = Q(holder__in=records, owner=None) | Q(owner__in=records) if self._by_owner else Q(holder__in=records)
        covers = Cover.objects.filter(theirs, route="")
        for claim in Claim.objects.filter(cover__in=covers, voided_on=None).order_by("occurred_on", "pk"):
            claims[claim.cover_id].append(claim)
        for cover in covers.select_related("term").defer("details"):
            party = (self._by_owner and cover.owner_id) or cover.holder_id
            if party and (cover.days > 0 or claims[cover.pk]):
                self._covers[party].append((cover, claims[cover.pk]))

    def _load_declared(self, keys: list[str]) -> None:
        self._declared |= {key: [] for key in keys}
        named = Identifier.objects.filter(
            jurisdiction=self.formats.jurisdiction_id, kind=NumberKind.PARTY, key__in=keys
        )
        for row in named.filter(
            period__declaration__status=Approval.APPROVED, period__declaration__withdrawal=None
        ).select_related("period"):
            self._declared[row.key] += [row.period] if row.period else []

    def all_of(self, insured: Insured) -> Found:
        """Whatever the object, the decree and the day."""
        self.preload([insured])
        covers = [each for record in self._records(insured) for each in self._covers[record]]
        return covers, [period for key in sorted(self.keys(insured)) for period in self._declared[key]]

    def history_of(self, insured: Insured, decree: int, category: str, before: date) -> Found:
        covers, periods = self.all_of(insured)
        numbers = self.formats.of_object(insured)
        objects = self._objects.find(numbers)
        known = {number for record in objects for number in self._objects.numbers[record]}.union(numbers)

        def is_same_object(record: Identified) -> bool:
            if record.decree_id != decree or not is_before(record, before):
                return False
            if not insured.identifiers:
                return record.category == category and not any(getattr(record, name) for name in IDENTIFIERS)
            if any(getattr(record, number.kind) == number.written for number in numbers):
                return True
            if isinstance(record, Cover):
                return record.insured_object_id in objects
            return name_one_thing(
                known, (n for kind in IDENTIFIERS for n in self.formats.read(kind, getattr(record, kind)))
            )

        # The history stays with a holder who puts another object on the same policy.
        policies = {cover.policy_id for cover, _claims in covers if is_same_object(cover)}
        own = [(cover, claims) for cover, claims in covers if cover.policy_id in policies and cover.starts < before]
        return own, list(filter(is_same_object, periods))
