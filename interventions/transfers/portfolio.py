"""Which of the earlier insurer's policies a transfer concerns, as the register stands now."""

from django.db.models import Exists, F, OuterRef, QuerySet

from policies.models import Policy

from ..models import ItemState, Transfer, TransferItem


def portfolio(transfer: Transfer) -> QuerySet[Policy]:
    """The policies that have days of cover from today on."""
    policies = Policy.objects.filter(insurer=transfer.source_id, jurisdiction=transfer.jurisdiction_id)
    running = policies.filter(until__gte=transfer.jurisdiction.today()).filter(until__gte=F("starts"))
    return running.filter(decree=transfer.decree_id) if transfer.decree_id else running


def unchecked(transfer: Transfer) -> QuerySet[Policy]:
    """Sold or revived since the check. One that the receiver has sent here since would go to and fro, so it waits."""
    listed = transfer.items.filter(policy=OuterRef("pk"))
    from_receiver = TransferItem.objects.filter(successor=OuterRef("pk"), transfer__source=transfer.receiver_id)
    return portfolio(transfer).filter(~Exists(listed), ~Exists(from_receiver))


def remaining(transfer: Transfer) -> QuerySet[Policy]:
    """Those that the earlier insurer still has to cover on the transfer's day or later."""
    of_source = TransferItem.objects.filter(transfer__source=transfer.source_id, state=ItemState.MOVED)
    return portfolio(transfer).filter(~Exists(of_source.filter(policy=OuterRef("pk"))), until__gte=transfer.day)
