"""Looks for records that are likely to be one. Each number is compared once, when it is new or has changed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from django.db.models import Q, QuerySet

from accounts.models import NumberKind
from common.acts import act
from common.bookkeeping import unless_busy

from ..models import Cover, Identifier, Likeness, Resemblance
from .numbers import nearly_alike

BATCH = 300
# A fleet's holder, or a very common name, is compared with no more than this many of its latest.
MOST_COMPARED = 5000
Pair = tuple[Any, Any, Resemblance]
_READ = ("identity", "jurisdiction", "kind", "key", "name_key")


def waiting(jurisdictions: Any) -> QuerySet[Identifier]:
    return Identifier.objects.filter(compared=False, jurisdiction__in=jurisdictions)


def compare_batch(jurisdictions: Any, waits: bool = True) -> int:
    """Gives how many numbers it compared, the newest first. Only storing what it found takes the lock."""
    new = list(waiting(jurisdictions).order_by("-pk").values_list("pk", "former", *_READ, named=True)[:BATCH])
    fresh = [row for row in new if not row.former]
    found: dict[tuple[int, int], Likeness] = {}
    for one, other, resemblance in (*_by_number_or_name(fresh), *_by_cover(fresh)):
        if one.identity != other.identity and one.jurisdiction == other.jurisdiction:
            first, second = sorted((one.identity, other.identity))
            likeness = Likeness(
                jurisdiction_id=one.jurisdiction, one_id=first, other_id=second, resemblance=resemblance
            )
            found.setdefault((first, second), likeness)

    @act()
    def store() -> int:
        Likeness.objects.bulk_create(found.values(), ignore_conflicts=True)
        Identifier.objects.filter(pk__in=[row.pk for row in new]).update(compared=True)
        return len(new)

    if not new:
        return 0
    return store() if waits else unless_busy(store) or 0


def _numbers(condition: Q) -> list[Any]:
    rows = Identifier.objects.filter(condition, former=False, identity__isnull=False).values_list(*_READ, named=True)
    return list(rows.distinct().order_by("-identity")[:MOST_COMPARED])


def _grouped(rows: Sequence[Any], name: str) -> dict[Any, list[Any]]:
    groups = defaultdict(list)
    for row in rows:
        groups[getattr(row, name)].append(row)
    return groups


def _by_number_or_name(new: Sequence[Any]) -> Iterator[Pair]:
    by_key = _grouped(_numbers(Q(key__in={row.key for row in new})), "key")
    by_name = _grouped(_numbers(Q(name_key__in={row.name_key for row in new} - {""})), "name_key")
    for row in new:
        yield from ((row, other, Resemblance.SAME_NUMBER) for other in by_key[row.key] if other.kind == row.kind)
        yield from (
            (row, other, Resemblance.SAME_NAME) for other in by_name[row.name_key] if nearly_alike(row.key, other.key)
        )


def _by_cover(new: Sequence[Any]) -> Iterator[Pair]:
    records = {row.identity for row in new}
    covers = Cover.objects.filter(insured_object__isnull=False).with_days().order_by("-pk")
    columns = ("holder", "insured_object", "starts", "until")
    own = list(
        covers.filter(Q(holder__in=records) | Q(insured_object__in=records)).values_list(*columns, named=True)[
            :MOST_COMPARED
        ]
    )
    related = Q(holder__in={cover.holder for cover in own}) | Q(
        insured_object__in={cover.insured_object for cover in own}
    )
    near = list(covers.filter(related).values_list(*columns, named=True)[:MOST_COMPARED])
    of_holder = _grouped(near, "holder")
    of_object = _grouped(near, "insured_object")
    numbers = _grouped(_numbers(Q(identity__in={*of_holder, *of_object})), "identity")
    for cover in own:
        for other in of_object[cover.insured_object] if cover.holder in records else ():
            for one, two in product(numbers[cover.holder], numbers[other.holder]):
                if one.name_key == two.name_key or nearly_alike(one.key, two.key):
                    yield one, two, Resemblance.SAME_OBJECT
        for other in of_holder[cover.holder] if cover.insured_object in records else ():
            # A fleet's numbers run in a row, so two that are insured at once are taken for two vehicles.
            if other.until < cover.starts or cover.until < other.starts:
                yield from _one_object(numbers[cover.insured_object], numbers[other.insured_object])


def _one_object(these: Sequence[Any], those: Sequence[Any]) -> Iterator[Pair]:
    if all(any(row.kind == NumberKind.CHASSIS for row in rows) for rows in (these, those)):
        return
    for one, other in product(these, those):
        if one.kind == other.kind and nearly_alike(one.key, other.key):
            yield one, other, Resemblance.SAME_HOLDER
