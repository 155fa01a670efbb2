"""What an approver decides on a transfer: to have it checked, to confirm or discard it, and to undo it."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta

from django.utils.translation import gettext as _

from accounts.models import Insurer, Licence, Role, User
from common.acts import NotAllowed, act, require_reason
from policies.timeline.conditions import choose_a_day
from policies.timeline.dossier import require_upgraded
from tariffs.engine.term import DAY
from tariffs.models import Decree

from ..models import BUSY, ItemState, Stage, Transfer, TransferItem
from ..models.transfers import UNCONFIRMED
from .batches import log_step, take_back
from .portfolio import remaining
from .running import work_on_transfer

# Until its day, neither insurer can change a policy that has moved, so that wait is kept short.
FURTHEST_TRANSFER = timedelta(days=31)


def _require_approver(transfer: Transfer, by: User) -> None:
    if not by.supervises(transfer.jurisdiction, Role.APPROVER):
        raise NotAllowed(_("Only an approver of this jurisdiction decides on a transfer."))


def _require_receiver(transfer: Transfer) -> None:
    if transfer.receiver == transfer.source or not transfer.receiver.may_write_in(transfer.jurisdiction):
        raise NotAllowed(_("The policies can go only to another insurer whose licence is in force."), "receiver")


@contextmanager
def _deciding(transfer: Transfer, by: User, *stages: Stage) -> Iterator[None]:
    _require_approver(transfer, by)
    with act(*transfer.locks):
        if not Transfer.objects.filter(pk=transfer.pk, stage__in=stages).exists():
            raise NotAllowed(_("This transfer has moved on. Open its page again."))
        transfer.refresh_from_db()
        yield


def _begin(transfer: Transfer, stage: Stage, by: User) -> None:
    transfer.stage = stage
    transfer.by = by
    transfer.last_policy = 0
    transfer.problem = ""
    transfer.save()
    work_on_transfer.enqueue(transfer.pk)


def propose_transfer(
    licence: Licence, receiver: Insurer, day: date, reason: str, by: User, decree: Decree | None = None
) -> Transfer:
    """Has the portfolio checked. No policy changes until the transfer is confirmed."""
    terms = {"receiver": receiver, "decree": decree, "day": day, "reason": reason}
    transfer = Transfer(jurisdiction=licence.jurisdiction, source=licence.insurer, **terms)
    today = licence.jurisdiction.today()
    _require_approver(transfer, by)
    _require_receiver(transfer)
    require_reason(reason)
    require_upgraded()
    if not today < day <= today + FURTHEST_TRANSFER:
        raise choose_a_day(today + DAY, today + FURTHEST_TRANSFER, "day")
    with act(*transfer.locks):
        twins = Transfer.objects.filter(jurisdiction=licence.jurisdiction, source=licence.insurer, **terms)
        if twin := twins.filter(stage__in=UNCONFIRMED).first():
            return twin
        _begin(transfer, Stage.CHECKING, by)
    return transfer


def confirm_transfer(transfer: Transfer, by: User) -> None:
    """Every policy is looked at again, so one that the check held back or never saw moves too if it now can."""
    with _deciding(transfer, by, Stage.CHECKED):
        _require_receiver(transfer)
        if transfer.day <= transfer.jurisdiction.today():
            raise NotAllowed(_("Its day has begun. Discard it, and propose it again for a later day."))
        if not remaining(transfer).exists():
            raise NotAllowed(_("No policy can move."))
        _begin(transfer, Stage.MOVING, by)
        log_step(transfer, by, transfer.reason)


def discard_transfer(transfer: Transfer, by: User) -> None:
    with _deciding(transfer, by, *UNCONFIRMED):
        transfer.delete()


def resume_transfer(transfer: Transfer, by: User) -> None:
    with _deciding(transfer, by, *BUSY):
        transfer.problem = ""
        transfer.save(update_fields=["problem"])
        work_on_transfer.enqueue(transfer.pk)


def undo_transfer(transfer: Transfer, by: User, reason: str) -> None:
    """It stops one that is under way. Doing it again tries the policies that had to stay."""
    require_reason(reason)
    with _deciding(transfer, by, Stage.MOVING, Stage.DONE, Stage.UNDONE):
        transfer.undo_reason = reason
        _begin(transfer, Stage.UNDOING, by)
        log_step(transfer, by, reason)


def undo_for_policy(item: TransferItem, by: User, reason: str) -> None:
    require_reason(reason)
    with _deciding(item.transfer, by, Stage.MOVING, Stage.DONE, Stage.UNDONE):
        item.refresh_from_db()
        if item.state != ItemState.MOVED:
            raise NotAllowed(_("This has already been undone."))
        take_back(item, by, reason)
        if item.obstacle:
            raise NotAllowed(item.refusal or item.get_obstacle_display())
