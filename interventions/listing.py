"""What anyone may know of the insurers: who holds a licence, and who took over the policies of whom."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import Exists, OuterRef, Q

from accounts.licences import LicenceStatus, status_of, withdrawal_of
from accounts.models import Jurisdiction, Licence
from tariffs.models import Decree

from .models import ItemState, Transfer, TransferItem


@dataclass(frozen=True)
class Listed:
    """The reason for a suspension or a withdrawal is between the authority and the insurer."""

    licence: Licence
    status: LicenceStatus
    withdrawn_from: date | None
    transfers: list[Transfer]


def listed_insurers(jurisdiction_code: str | None = None, supervised: Sequence[Jurisdiction] = ()) -> list[Listed]:
    """A jurisdiction whose tariffs are all hidden is left out, unless it is among those that the reader supervises."""
    tariffs = Decree.objects.filter(jurisdiction=OuterRef("jurisdiction"))
    is_shown = Exists(tariffs.filter(hidden=False)) | ~Exists(tariffs) | Q(jurisdiction__in=supervised)
    licences = Licence.objects.filter(is_shown).select_related("insurer", "jurisdiction", "withdrawal")
    if jurisdiction_code:
        licences = licences.filter(jurisdiction__code=jurisdiction_code)
    moved = TransferItem.objects.filter(transfer=OuterRef("pk"), state=ItemState.MOVED)
    transfers = defaultdict(list)
    for transfer in Transfer.objects.filter(Exists(moved)).select_related("receiver", "decree").order_by("day", "pk"):
        transfers[transfer.source_id, transfer.jurisdiction_id].append(transfer)
    return [
        Listed(
            licence,
            status_of(licence),
            withdrawal.day if (withdrawal := withdrawal_of(licence)) else None,
            transfers[licence.insurer_id, licence.jurisdiction_id],
        )
        for licence in licences.order_by("jurisdiction__code", "insurer__name")
    ]
