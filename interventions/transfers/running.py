"""Does the present stage of a transfer in the background, a batch at a time."""

from contextlib import suppress

from django.db import InterfaceError, OperationalError
from django.utils import translation
from django.utils.translation import gettext as _
from django_tasks import task

from common.acts import NotAllowed, act
from common.locks import Busy

from ..models import BUSY, Stage, Transfer
from .batches import check_batch, move_batch, return_batch

_BATCH = {Stage.CHECKING: check_batch, Stage.MOVING: move_batch, Stage.UNDOING: return_batch}


@task()
def work_on_transfer(transfer_id: int) -> None:
    busy = Transfer.objects.filter(pk=transfer_id, stage__in=BUSY).select_related("jurisdiction", "by")
    while transfer := busy.first():
        with translation.override(transfer.by.language):
            try:
                with suppress(Busy):
                    _BATCH[Stage(transfer.stage)](transfer)
            except NotAllowed as refusal:
                _note_problem(transfer, str(refusal))
                return
            except (OperationalError, InterfaceError):
                # The database is away. The next worker goes on from the last batch that was stored.
                raise
            except Exception:
                _note_problem(transfer, _("The work stopped because of a fault in the site. What was done is kept."))
                raise


def _note_problem(transfer: Transfer, problem: str) -> None:
    with act(*transfer.locks):
        Transfer.objects.filter(pk=transfer.pk).update(problem=problem)


def resume_transfers() -> int:
    """It is harmless while another worker is busy with one."""
    unfinished = list(Transfer.objects.filter(stage__in=BUSY).values_list("pk", flat=True))
    for pk in unfinished:
        work_on_transfer.enqueue(pk)
    return len(unfinished)
