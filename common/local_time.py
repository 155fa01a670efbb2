"""The time zone of each record in a list, which may hold the records of several jurisdictions."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime, time, tzinfo

from django.db.models import Q
from django.utils import timezone

# Gives each jurisdiction's zone by its key. It is called only by a page that needs them.
Zones = Callable[[], Mapping[int, tzinfo]]
_zones: ContextVar[Zones] = ContextVar("zones", default=dict)


@contextmanager
def with_zones(zones: Zones) -> Iterator[None]:
    token = _zones.set(zones)
    try:
        yield
    finally:
        _zones.reset(token)


def zone_of(record: object) -> tzinfo:
    """Its jurisdiction's. A record of no jurisdiction takes the page's."""
    jurisdiction_key = getattr(record, "jurisdiction_id", 0)
    return _zones.get()().get(jurisdiction_key) or timezone.get_current_timezone()


def local_day_bound(field: str, lookup: str, day: date) -> Q:
    """The records whose moment is from the start (`gte`) or until the end (`lte`) of a day, each in its own zone."""
    clock = time.min if lookup == "gte" else time.max
    comparison = f"{field}__{lookup}"
    bounds: dict[int | None, datetime] = {None: datetime.combine(day, clock, timezone.get_current_timezone())}
    bounds |= {key: datetime.combine(day, clock, zone) for key, zone in _zones.get()().items()}
    in_own_zone = Q()
    for key, bound in bounds.items():
        in_own_zone |= Q(jurisdiction=key, **{comparison: bound})
    # This adds nothing to the answer, but an index on the moment can serve it.
    widest = min(bounds.values()) if lookup == "gte" else max(bounds.values())
    return Q(**{comparison: widest}) & in_own_zone
