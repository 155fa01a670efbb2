"""Tells a piece of a modern chassis number from an old vehicle's short one."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.db.models.functions import Left, Length, Right

from accounts.models import NumberKind
from policies.identity.numbers import Number
from policies.models import Identifier

# ISO 3779.
_WHOLE_LENGTH = 17
_LONGEST_OLD = 14
_SHORTEST_END = 4
_SHORTEST_START = 8
# No more is compared with the register, so that nobody can spell out a whole number by trying one character at a time.
_END_COMPARED = 6
_START_COMPARED = 11

Side = type[Left]


def chassis_among(numbers: Sequence[Number]) -> Number | None:
    return next((number for number in numbers if number.kind == NumberKind.CHASSIS), None)


def has_odd_length(chassis: Number) -> bool:
    return len(chassis.key) > _LONGEST_OLD and len(chassis.key) != _WHOLE_LENGTH


def one_is_a_piece(one: Number, other: Number) -> bool:
    short, long = sorted((one.key, other.key), key=len)
    is_its_end = len(short) >= _SHORTEST_END and long.endswith(short)
    return is_its_end or (len(short) >= _SHORTEST_START and long.startswith(short))


class ChassisPieces:
    """The ends and the starts of the whole numbers that a jurisdiction's policies have borne."""

    def __init__(self, jurisdiction_id: int) -> None:
        borne = Identifier.objects.filter(jurisdiction=jurisdiction_id, kind=NumberKind.CHASSIS).exclude(identity=None)
        self._whole = borne.alias(length=Length("key")).filter(length__gte=_WHOLE_LENGTH).order_by()

    def include(self, chassis: Number) -> bool:
        key = chassis.key
        if not _SHORTEST_END <= len(key) <= _LONGEST_OLD:
            return False
        if self._has(Right, key[-_END_COMPARED:]):
            return True
        return len(key) >= _SHORTEST_START and self._has(Left, key[:_START_COMPARED])

    def _pieces(self, side: Side, length: int) -> QuerySet[Any, str]:
        return self._whole.annotate(piece=side("key", length)).values_list("piece", flat=True)

    def _has(self, side: Side, piece: str) -> bool:
        return self._pieces(side, len(piece)).filter(piece=piece).exists()


class RememberedPieces(ChassisPieces):
    """For a long file: the pieces of each length are read once, when a row first needs them."""

    def __init__(self, jurisdiction_id: int) -> None:
        super().__init__(jurisdiction_id)
        self._read: dict[tuple[Side, int], set[str]] = {}

    def _has(self, side: Side, piece: str) -> bool:
        cut = (side, len(piece))
        if cut not in self._read:
            self._read[cut] = set(self._pieces(*cut).iterator())
        return piece in self._read[cut]
