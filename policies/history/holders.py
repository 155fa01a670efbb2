"""Finds the covers and declared periods of a holder and an object together, by their records."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any, TypeVar

from django.db.models import Q, QuerySet

from accounts.models import NumberKind
from common.compiled import compiled
from quotes.insured import IDENTIFIERS, Insured
from quotes.models import Approval

from ..identity.directory import Directory, directory_of, name_one_thing
from ..identity.numbers import Formats, Number
from ..identity.vacancies import Name, bearing, names_of, names_on
from ..models import Claim, Cover, DeclaredPeriod, Identifier, Policy
from ..models.policies import Identified

CoverWithClaims = tuple[Cover, list[Claim]]
Found = tuple[list[CoverWithClaims], list[DeclaredPeriod]]
Value = TypeVar("Value")
_BATCH = 500


def is_before(record: Identified, day: date) -> bool:
    """A class that is declared with no period holds from its own day."""
    return record.starts < day or (isinstance(record, DeclaredPeriod) and not record.days and record.starts == day)


def _in_lots(values: Iterable[Value]) -> Iterator[list[Value]]:
    listed = sorted(values)  # type: ignore[type-var]
    return (listed[start : start + _BATCH] for start in range(0, len(listed), _BATCH))


def _with_claims(covers: QuerySet[Cover]) -> list[CoverWithClaims]:
    """Those with days or claims. Trips are left out."""
    covers = covers.filter(route="")
    claims = defaultdict(list)
    found = list(
        covers.select_related("term", "policy").defer("details", "policy__particulars", "policy__flags").order_by("pk")
    )
    for claim in Claim.objects.filter(cover__in=covers, voided_on=None).order_by("occurred_on", "pk") if found else ():
        claims[claim.cover_id].append(claim)
    return [(cover, claims[cover.pk]) for cover in found if cover.days > 0 or claims[cover.pk]]


def _of_contracts_with(some_cover: Q) -> list[CoverWithClaims]:
    """Every cover of the contracts that have such a cover, across transfers between insurers."""
    found = Cover.objects.filter(some_cover).values_list("policy", "policy__origin")
    contracts = {origin or own for own, origin in found}
    policies = Policy.objects.filter(Q(pk__in=contracts) | Q(origin__in=contracts)).values("pk")
    return _with_claims(Cover.objects.filter(policy__in=policies)) if contracts else []


def _declared_as(jurisdiction_id: int, keys: list[str]) -> QuerySet[Identifier]:
    return Identifier.objects.filter(jurisdiction=jurisdiction_id, key__in=keys, period__isnull=False)


@compiled
def _any_declared_as(jurisdiction_id: int, keys: list[str]) -> QuerySet[Identifier, Any]:
    return _declared_as(jurisdiction_id, keys).values_list("pk")[:1]


def _approved(numbers: QuerySet[Identifier]) -> QuerySet[Identifier]:
    counted = numbers.filter(period__declaration__status=Approval.APPROVED, period__declaration__withdrawal=None)
    return counted.select_related("period").order_by("pk")


class Holders:
    """One jurisdiction's holders or, with `by_owner`, its owners. It remembers what it has read.

    One object's history is read by that object, so that a holder of thousands costs no more than any other.
    """

    def __init__(self, jurisdiction_id: int, by_owner: bool = False) -> None:
        self._by_owner = by_owner
        self.formats = Formats.of(jurisdiction_id)
        # A holder's number that was corrected still finds the history, or correcting it would be a way out.
        self._parties = Directory(jurisdiction_id, former_too=True)
        self._objects = directory_of(jurisdiction_id)
        # Whom to read along with the next that is asked for: by party, and by object.
        self._parties_ahead: list[Insured] = []
        self._objects_ahead: list[Insured] = []
        self._covers_of_party: dict[int, list[CoverWithClaims]] = {}
        self._covers_of_contract: dict[int, list[CoverWithClaims]] = {}
        self._unnumbered_of_party: dict[int, list[CoverWithClaims]] = {}
        self._contracts_of_object: dict[Name, set[int]] = {}
        self._declared: dict[tuple[str, str], list[DeclaredPeriod]] = {}

    def _numbers(self, insured: Insured) -> list[Number]:
        return self.formats.of_party(insured.history_number(self._by_owner))

    def _records(self, insured: Insured) -> list[int]:
        return self._parties.find(self._numbers(insured))

    def _party_of(self, cover: Cover) -> int | None:
        return (self._by_owner and cover.owner_id) or cover.holder_id

    def _of_parties(self, records: list[int]) -> Q:
        if self._by_owner:
            return Q(holder__in=records, owner=None) | Q(owner__in=records)
        return Q(holder__in=records)

    def keys(self, insured: Insured) -> set[str]:
        known = (number for record in self._records(insured) for number in self._parties.numbers[record])
        return {number.key for number in (*self._numbers(insured), *known)}

    def _known_numbers(self, insured: Insured) -> set[Number]:
        """The object's own, and those that its records have."""
        numbers = self.formats.of_object(insured)
        return {number for record in self._objects.find(numbers) for number in self._objects.numbers[record]} | {
            *numbers
        }

    def preload(self, insured: Sequence[Insured]) -> None:
        self._parties.preload(number for each in insured for number in self._numbers(each))
        self._parties_ahead += insured
        self._objects_ahead += insured

    def _load_parties(self, insured: Sequence[Insured]) -> None:
        records = {record for each in insured for record in self._records(each) if record not in self._covers_of_party}
        for lot in _in_lots(records):
            self._covers_of_party |= {record: [] for record in lot}
            for cover, claims in _with_claims(Cover.objects.filter(self._of_parties(lot))):
                self._covers_of_party[self._party_of(cover) or 0].append((cover, claims))
        self._load_declared({(NumberKind.PARTY.value, key) for each in insured for key in self.keys(each)})

    def _declared_for_party(self, insured: Insured) -> list[DeclaredPeriod]:
        keys = [(NumberKind.PARTY.value, key) for key in sorted(self.keys(insured))]
        self._load_declared(set(keys))
        return [period for key in keys for period in self._declared[key]]

    def _names(self, insured: Insured) -> list[Name]:
        numbers = self.formats.of_object(insured)
        return names_of(numbers, self._objects.find(numbers))

    def _load_objects(self, insured: Sequence[Insured]) -> None:
        self._objects.preload(number for each in insured for number in self.formats.of_object(each))
        unread = [
            each
            for each in insured
            if self._records(each) and any(name not in self._contracts_of_object for name in self._names(each))
        ]
        for start in range(0, len(unread), _BATCH):
            self._load_contracts({name for each in unread[start : start + _BATCH] for name in self._names(each)})
        self._load_declared({(number.kind, number.key) for each in insured for number in self._known_numbers(each)})

    def _load_contracts(self, names: set[Name]) -> None:
        self._contracts_of_object |= {name: set() for name in names}
        found: dict[int, list[CoverWithClaims]] = defaultdict(list)
        for cover, claims in _of_contracts_with(bearing(names)):
            found[cover.policy.contract_id].append((cover, claims))
            for name in names.intersection(names_on(cover)):
                self._contracts_of_object[name].add(cover.policy.contract_id)
        self._covers_of_contract |= found

    def _load_declared(self, keys: set[tuple[str, str]]) -> None:
        for lot in _in_lots(key for key in keys if key not in self._declared):
            found: dict[tuple[str, str], list[DeclaredPeriod]] = {key: [] for key in lot}
            asked = (self.formats.jurisdiction_id, [key for _kind, key in lot])
            # Most numbers were never declared, and the short query says so in a fraction of the time.
            for row in _approved(_declared_as(*asked)) if _any_declared_as(*asked) else ():
                if row.period and (row.kind, row.key) in found:
                    found[row.kind, row.key].append(row.period)
            self._declared |= found

    def all_of(self, insured: Insured) -> Found:
        """Whatever the object, the decree and the day."""
        ahead = self._parties_ahead
        self._parties_ahead = []
        self._load_parties([insured, *ahead])
        covers = [each for record in self._records(insured) for each in self._covers_of_party[record]]
        return covers, self._declared_for_party(insured)

    def _with_no_number(self, insured: Insured) -> Found:
        """The party's covers on policies that insure something with no number, and all its declared periods."""
        records = self._records(insured)
        unnumbered = Q(**dict.fromkeys(IDENTIFIERS, ""), route="")
        for record in records:
            if record not in self._unnumbered_of_party:
                found = _of_contracts_with(self._of_parties([record]) & unnumbered)
                self._unnumbered_of_party[record] = [each for each in found if self._party_of(each[0]) == record]
        covers = [each for record in records for each in self._unnumbered_of_party[record]]
        return covers, self._declared_for_party(insured)

    def _sharing_a_number(self, insured: Insured) -> Found:
        """The party's covers on policies, and its declared periods, that have any of the object's numbers."""
        ahead = self._objects_ahead
        self._objects_ahead = []
        self._load_objects([insured, *ahead])
        records = self._records(insured)
        keys = self.keys(insured)
        policies = {
            key for name in (self._names(insured) if records else ()) for key in self._contracts_of_object[name]
        }
        covers = (each for policy in sorted(policies) for each in self._covers_of_contract[policy])
        periods = {each for number in self._known_numbers(insured) for each in self._declared[number.kind, number.key]}
        own = (each for each in periods if any(n.key in keys for n in self.formats.of_party(each.holder_key)))
        return [each for each in covers if self._party_of(each[0]) in records], sorted(own, key=lambda each: each.pk)

    def history_of(self, insured: Insured, decree: int, category: str, before: date) -> Found:
        covers, periods = self._sharing_a_number(insured) if insured.identifiers else self._with_no_number(insured)
        numbers = self.formats.of_object(insured)
        objects = self._objects.find(numbers)
        known = self._known_numbers(insured)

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
        contracts = {cover.policy.contract_id for cover, _claims in covers if is_same_object(cover)}
        own = [each for each in covers if each[0].policy.contract_id in contracts and each[0].starts < before]
        return own, list(filter(is_same_object, periods))
