"""Gives a policy's covers their records, and keeps the numbers by which the policy names them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from accounts.models import NumberKind
from common.acts import hold
from common.batches import add, add_all, once_a_batch
from common.locks import Lock, Rank
from quotes.insured import Insured

from ..models import Cover, Identifier, Identity
from .details import name_key
from .directory import directory_of
from .numbers import Formats, Number, nearly_alike
from .vacancies import Vacancies

ROLES = ("holder", "owner", "insured_object")


def numbers_of(formats: Formats, insured: Insured, role: str, route: str = "") -> list[Number]:
    if role != "insured_object":
        return formats.of_party(getattr(insured, f"{role}_id"))
    # A transport plate moves from vehicle to vehicle, so a trip's vehicle is known by its chassis alone.
    return formats.of_object(replace(insured, plate="") if route else insured)


def record_of(cover: Cover, role: str) -> int | None:
    record: int | None = getattr(cover, f"{role}_id")
    return record


class Linker:
    def __init__(self, formats: Formats) -> None:
        self.formats = formats
        self.directory = directory_of(formats.jurisdiction_id)
        self.vacancies = Vacancies()
        self.new_records: set[int] = set()
        self._numbers: dict[tuple[object, ...], list[Number]] = {}

    def hold(self, insured: Iterable[Insured], records: Iterable[int | None] = ()) -> None:
        """Lock these numbers, and then the records that they name. Call it before reading anything about them."""
        numbers = {number for each in insured for role in ROLES for number in numbers_of(self.formats, each, role)}
        hold(*(Lock(Rank.NUMBER, f"{self.formats.jurisdiction_id} {each.kind} {each.key}") for each in numbers))
        named = self.directory.sharing(numbers).union(filter(None, records)) - self.new_records
        hold(*(Lock(Rank.RECORD, str(record)) for record in named))

    def reserve(self, insured: Sequence[Insured], records: Iterable[int | None] = ()) -> None:
        """Hold them, and read at once when each object's cover ends."""
        records = list(records)
        self.hold(insured, records)
        numbers = {number for each in insured for number in self.formats.of_object(each)}
        self.vacancies.look_at(numbers, self.directory.sharing(numbers).union(filter(None, records)))

    def numbers(self, cover: Cover, role: str) -> list[Number]:
        key = (role, cover.route, *cover.details.items())
        if key not in self._numbers:
            self._numbers[key] = numbers_of(self.formats, cover.insured, role, cover.route)
        return self._numbers[key]

    def preload(self, covers: Sequence[Cover]) -> None:
        self.directory.preload(number for cover in covers for role in ROLES for number in self.numbers(cover, role))

    def link(self, cover: Cover, siblings: Sequence[Cover], corrects: Cover | None = None) -> None:
        """`siblings` are the policy's other covers, and `corrects` the one whose numbers this one puts right."""
        self.preload([cover])
        for role in ROLES:
            setattr(cover, f"{role}_id", self._record(cover, role, siblings, corrects))

    def _record(self, cover: Cover, role: str, siblings: Sequence[Cover], corrects: Cover | None) -> int | None:
        numbers = self.numbers(cover, role)
        if not numbers and role != "holder":
            return None
        # The policy keeps the record that it has for these numbers, so that what the authority split stays apart.
        for sibling in reversed(siblings):
            if record_of(sibling, role) and self.numbers(sibling, role) == numbers:
                return record_of(sibling, role)
        found = self.directory.find(numbers)
        record = self._kept(cover, role, corrects, found) if corrects else None
        record = record or next(iter(found), None)
        if record is None:
            record = add(Identity(jurisdiction_id=cover.jurisdiction_id, is_party=role != "insured_object")).pk
            self.new_records.add(record)
            self.vacancies.note_new_record(record)
        elif role == "insured_object":
            self._retire_other_plates(record, numbers)
        self.directory.note(record, numbers)
        return record

    def _kept(self, cover: Cover, role: str, wrong: Cover, found: list[int]) -> int | None:
        """A correction keeps the record, unless the mistyped number was somebody else's."""
        record = record_of(wrong, role)
        if record is None:
            return None
        others = Identifier.objects.filter(identity=record, former=False).exclude(policy=cover.policy)
        if not others.exists():
            return None if found else record
        if role != "insured_object":
            names = [name_key(getattr(each.insured, f"{role}_name")) for each in (cover, wrong)]
            return None if others.exclude(name_key__in=names).exists() else record
        old, new = ({number.kind: number.key for number in self.numbers(each, role)} for each in (wrong, cover))
        is_a_slip = all(nearly_alike(key, new.get(kind, "")) for kind, key in old.items())
        by_others = Cover.objects.filter(insured_object=record).with_days().exclude(holder=cover.holder_id)
        if found or not is_a_slip or by_others.exists():
            return None
        others.exclude(key__in=new.values()).update(former=True)
        return record

    def _retire_other_plates(self, record: int, numbers: Sequence[Number]) -> None:
        """A vehicle that is known by its chassis and comes with a new plate has given the old one up."""
        plates = {number.key for number in numbers if number.kind == NumberKind.PLATE}
        known = {number for number in self.directory.numbers[record] if number.kind == NumberKind.PLATE}
        if plates and known and plates.isdisjoint(number.key for number in known):
            Identifier.objects.filter(identity=record, kind=NumberKind.PLATE).update(former=True)
            self.directory.numbers[record] -= known

    def still_names(self, identifier: Identifier) -> bool:
        known = self.directory.numbers[identifier.identity_id or 0]
        return Number(identifier.kind, identifier.written, identifier.key) in known

    def identifiers(self, cover: Cover) -> Iterator[Identifier]:
        """Not stored."""
        for role in ROLES:
            name = "" if role == "insured_object" else name_key(getattr(cover.insured, f"{role}_name"))
            for number in self.numbers(cover, role):
                yield Identifier(
                    jurisdiction_id=cover.jurisdiction_id,
                    policy_id=cover.policy_id,
                    identity_id=record_of(cover, role),
                    name_key=name,
                    **number._asdict(),
                )


@once_a_batch
def linker_of(jurisdiction_id: int) -> Linker:
    return Linker(Formats.of(jurisdiction_id))


def what_it_names(identifier: Identifier) -> tuple[int | None, str, str]:
    return identifier.identity_id, identifier.kind, identifier.written


def retire_identifiers(linker: Linker, stored: Sequence[Identifier], kept: Sequence[Cover]) -> None:
    """Of a policy's numbers, those that none of these covers bears no longer name anything."""
    if not stored:
        return
    borne = {what_it_names(each) for cover in kept for each in linker.identifiers(cover)}
    if gone := [each for each in stored if not each.former and what_it_names(each) not in borne]:
        Identifier.objects.filter(pk__in=[each.pk for each in gone]).update(former=True)
        for each in gone:
            each.former = True


def store_identifiers(linker: Linker, stored: Sequence[Identifier], covers: Sequence[Cover]) -> None:
    known = {what_it_names(each): each for each in stored}
    borne = {what_it_names(each): each for cover in covers for each in linker.identifiers(cover)}
    add_all(each for names, each in borne.items() if names not in known)
    for names, each in borne.items():
        if names in known and (known[names].former or known[names].name_key != each.name_key):
            Identifier.objects.filter(pk=known[names].pk).update(former=False, name_key=each.name_key, compared=False)
