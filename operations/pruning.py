"""Removes what the background work leaves behind."""

from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from accounts.models import OutgoingMail
from common import periodic

TASKS_KEPT = timedelta(days=7)
MAIL_KEPT = timedelta(days=30)
_ROWS_AT_ONCE = 500


def prune() -> None:
    """A periodic job. A task that began so long ago has ended, or lost its worker."""
    now = timezone.now()
    _delete(DBTaskResult.objects.filter(started_at__lt=now - TASKS_KEPT))
    _delete(OutgoingMail.objects.filter(ended_at__lt=now - MAIL_KEPT, invitation=None, mailing=None))


def _delete(rows: QuerySet[Any]) -> None:
    """A few at a time, since SQLite has one writer."""
    while not periodic.stopping.is_set() and (
        keys := list(rows.order_by().values_list("pk", flat=True)[:_ROWS_AT_ONCE])
    ):
        rows.model.objects.filter(pk__in=keys).delete()
