from datetime import date, time
from zoneinfo import ZoneInfo

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from common.guards import APPEND_ONLY

from .policies import Policy, Term


class MovementKind(models.TextChoices):
    """The kinds of fact on a policy's timeline, and of the movements that they book."""

    ISSUE = "issue", _("Issued")
    RENEWAL = "renewal", _("Renewed")
    OWNER = "owner", _("New owner")
    USE = "use", _("Change of use or risk")
    OBJECT = "object", _("Change of the insured object")
    CORRECTION = "correction", _("Correction")
    REVISION = "revision", _("Revised to the tariff in force")
    TRIP = "trip", _("Trip declared")
    NOTICE = "notice", _("Notice of non-renewal")
    THEFT = "theft", _("Theft reported")
    AUTHORISATION = "authorisation", _("Premium set by the authority")
    CANCELLATION = "cancellation", _("Cancellation")
    REVERSAL = "reversal", _("Act undone")
    REINSTATEMENT = "reinstatement", _("Reinstatement")
    VOID = "void", _("Voided by the authority")
    REFUND = "refund", _("Agreed refund")
    ADJUSTMENT = "adjustment", _("Premium adjusted")
    MISBOOKING = "misbooking", _("Booked wrongly by an earlier release")
    SETTLEMENT = "settlement", _("Wrong booking settled")
    TRANSFER = "transfer", _("Transferred to another insurer")
    TAKEOVER = "takeover", _("Taken over from another insurer")
    OVERCHARGE = "overcharge", _("Overcharge")


OPENINGS = (MovementKind.ISSUE, MovementKind.RENEWAL)
ENDORSEMENTS = (
    MovementKind.OWNER,
    MovementKind.USE,
    MovementKind.OBJECT,
    MovementKind.CORRECTION,
    MovementKind.REVISION,
)
# Whatever opens a new span within a term.
CHANGES = (*ENDORSEMENTS, MovementKind.AUTHORISATION)
# They record that something was said, and change no cover.
REPORTS = (MovementKind.NOTICE, MovementKind.THEFT)


class Fact(models.Model):
    """One thing that happened to a policy. It holds no price: `policies.timeline.state` reads a policy off its facts.

    Facts name one another, and their movements, by their place within the policy, counted from 1.
    """

    guards = APPEND_ONLY

    policy = models.ForeignKey(Policy, models.PROTECT, "facts", db_index=False)
    place = models.PositiveIntegerField()
    kind = models.CharField(max_length=15, choices=MovementKind)
    term = models.ForeignKey(Term, models.PROTECT, "+", db_index=False)
    # When it takes effect, in local time. With no hour, it is from the start of the day.
    starts = models.DateField()
    hour = models.TimeField(null=True)
    recorded_on = models.DateField()
    recorded_at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, "+", null=True, db_index=False)
    reason = models.TextField(blank=True)
    reverses = models.PositiveIntegerField(null=True)
    # The details of the holder, owner and object that it sets. An empty text takes a detail away.
    changes = models.JSONField(default=dict)
    # Whatever else its kind needs, such as a risk, an agreed premium or a ground.
    details = models.JSONField(default=dict)
    flags = models.JSONField(default=list)
    # The quotes that the timeline first needed once this was known, by `policies.timeline.state.rating_key`.
    ratings = models.JSONField(default=dict)
    movements = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint("policy", "place", name="one_fact_a_place")]

    def __str__(self) -> str:
        return f"{self.policy} {self.place}"

    def was_recorded_after(self, day: date, hour: time) -> bool:
        """People give hours to the minute."""
        return (day, hour) < (self.recorded_on, self.recorded_hour.replace(second=0, microsecond=0))

    @property
    def recorded_hour(self) -> time:
        return self.recorded_at.astimezone(ZoneInfo(self.policy.jurisdiction.time_zone)).time()
