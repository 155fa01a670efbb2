"""Recognises one person in one jurisdiction's records, however their number was typed."""

from collections.abc import Collection
from functools import cached_property

from django.db.models import Q, QuerySet

from accounts.models import Jurisdiction, NumberKind
from policies.identity.details import name_key
from policies.identity.numbers import Formats
from policies.models import Cover, Identifier

ROLES = ("holder", "owner")


def _numbers_in(jurisdiction: Jurisdiction) -> QuerySet[Identifier]:
    return Identifier.objects.filter(jurisdiction=jurisdiction, kind=NumberKind.PARTY)


def records_under(jurisdiction: Jurisdiction, number: str) -> list[int]:
    """Usually one. Several may be different people whom the authority has set apart."""
    keys = [each.key for each in Formats.of(jurisdiction.pk).of_party(number)]
    standing = _numbers_in(jurisdiction).filter(key__in=keys, former=False, identity__isnull=False)
    return list(standing.order_by("identity").values_list("identity", flat=True).distinct())


class Person:
    """`name` finds them only where no number was recorded. `records` are theirs among `records_under` the number."""

    def __init__(self, jurisdiction: Jurisdiction, number: str, name: str, records: Collection[int]) -> None:
        self.jurisdiction = jurisdiction
        self.number = number
        self.name = name
        self.records = records
        self._formats = Formats.of(jurisdiction.pk)
        self._standing = _numbers_in(jurisdiction).filter(identity__in=records, former=False)
        # A merged record has several numbers.
        self.keys = {*self.keys_of(number), *self._standing.values_list("key", flat=True)}
        self._name_keys = {name_key(name), *self._standing.values_list("name_key", flat=True)} - {""}

    def keys_of(self, number: str | None) -> list[str]:
        return [each.key for each in self._formats.of_party(number or "")]

    def has_number(self, number: str | None) -> bool:
        return not self.keys.isdisjoint(self.keys_of(number))

    def has_name(self, name: str | None) -> bool:
        return name_key(name or "") in self._name_keys

    def is_named(self, number: str | None, name: str | None) -> bool:
        if self.keys_of(number):
            return self.has_number(number)
        return bool(self.name and name) and name_key(name or "") == name_key(self.name)

    def numbers(self) -> QuerySet[Identifier]:
        return _numbers_in(self.jurisdiction).filter(key__in=self.keys)

    @cached_property
    def covers(self) -> list[Cover]:
        """All the covers of each policy that names them or once did, whoever held those, in order."""
        named = self.numbers().filter(Q(identity__in=self.records) | Q(former=True))
        covers = Cover.objects.filter(policy__in=named.values("policy"))
        related = covers.select_related("policy", "insurer", "quote__version")
        return list(related.defer("quote__version__document", "quote__answer").order_by("policy_id", "starts", "pk"))

    @cached_property
    def _standing_on(self) -> set[tuple[int | None, int | None]]:
        return set(self._standing.values_list("policy", "identity"))

    def bears_number(self, cover: Cover, role: str) -> bool:
        return self.has_number(cover.details.get(f"{role}_id"))

    def is_party(self, cover: Cover, role: str) -> bool:
        """Somebody else's number may have been typed by mistake. Once that is corrected, the name has to agree too."""
        stands = (cover.policy_id, getattr(cover, f"{role}_id")) in self._standing_on
        return stands or (self.bears_number(cover, role) and self.has_name(cover.details.get(f"{role}_name")))

    @cached_property
    def held(self) -> list[Cover]:
        return [cover for cover in self.covers if self.is_party(cover, "holder")]

    @cached_property
    def names(self) -> list[str]:
        parties = ((cover, role) for cover in self.covers for role in ROLES if self.is_party(cover, role))
        return sorted({cover.details.get(f"{role}_name", "") for cover, role in parties} - {""})
