"""Turns a fleet's packs into stored rows, and deletes both, in acts that are short however long the file is."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from common.acts import act

from .locks import fleet_lock
from .models import BookRow, FleetFile, FleetPack, FleetRow
from .packing import rows_in
from .progress import advance

_PACKS_UNPACKED_AT_ONCE = 4
_PACKS_DELETED_AT_ONCE = 20
_ROWS_DELETED_AT_ONCE = 5000


def unpack(fleet: FleetFile) -> None:
    """In order, so that a fleet's stored rows always come before its packed ones."""
    # The caller's copy of the fleet may be older than its packs.
    stored = FleetPack.objects.filter(fleet=fleet).select_related("fleet").defer("fleet__survey", "fleet__matching")
    while packs := list(stored[:_PACKS_UNPACKED_AT_ONCE]):
        rows = [row for pack in packs for row in rows_in(pack)]
        with act(fleet_lock(fleet.batch)):
            deleted, _by_model = FleetPack.objects.filter(pk__in=[pack.pk for pack in packs]).delete()
            if deleted == len(packs):
                FleetRow.stored.bulk_create(rows)
            else:  # somebody else has unpacked or deleted some of them meanwhile
                transaction.set_rollback(True)


def discard_results(fleet: FleetFile) -> None:
    """Only the latest run may, and only while nobody is shown them."""
    _delete(fleet, fleet.packs.all(), _PACKS_DELETED_AT_ONCE)
    _delete(fleet, FleetRow.stored.filter(fleet=fleet), _ROWS_DELETED_AT_ONCE)
    _delete(fleet, BookRow.objects.filter(book=fleet), _ROWS_DELETED_AT_ONCE)


def _delete(fleet: FleetFile, records: QuerySet[Any], at_once: int) -> None:
    while records.exists():
        with act(fleet_lock(fleet.batch)):
            advance(fleet)
            records.filter(pk__in=records.values_list("pk", flat=True)[:at_once]).delete()
