"""The issuing of a fleet's quotes, and those that it could not issue."""

from datetime import timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import Business, User
from common.locales import LONGEST_CODE
from quotes.models import Quote

_STALLED_AFTER = timedelta(minutes=1)


class FleetIssue(Business):
    """The latest run over one batch of quotes."""

    batch = models.CharField(max_length=60)
    by = models.ForeignKey(User, models.PROTECT, "+", db_index=False)
    language = models.CharField(max_length=LONGEST_CODE)
    # What is used where a quote has none. Both are erased as the run ends, because they name a person.
    holder = models.JSONField(default=dict)
    particulars = models.JSONField(default=dict)
    broker = models.CharField(max_length=200, blank=True)
    branch = models.CharField(max_length=200, blank=True)
    is_running = models.BooleanField(default=False)
    # Why it ended before its last quote.
    problem = models.TextField(blank=True)
    # Raised whenever the work is queued. Only the task with the latest number may write.
    run = models.PositiveIntegerField(default=0)
    # The tasks that have begun since it last advanced.
    attempts = models.PositiveSmallIntegerField(default=0)
    last_quote = models.PositiveBigIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    advanced_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint("insurer", "batch", name="one_issue_a_fleet")]

    def __str__(self) -> str:
        return self.batch

    def get_absolute_url(self) -> str:
        return reverse("issue_fleet", args=[self.batch])

    @property
    def is_stalled(self) -> bool:
        return self.is_running and timezone.now() - self.advanced_at > _STALLED_AFTER


class FleetRefusal(models.Model):
    """Why a quote was not issued when it was last tried."""

    issue = models.ForeignKey(FleetIssue, models.CASCADE, "refusals")
    quote = models.OneToOneField(Quote, models.PROTECT, primary_key=True, related_name="+")
    reason = models.TextField()

    def __str__(self) -> str:
        return str(self.quote)
