from decimal import Decimal
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import Insurer, Jurisdiction, User
from common.fields import ExactField
from common.locks import Lock, insurer_lock
from policies.models import Policy
from tariffs.models import Decree


class Stage(models.TextChoices):
    CHECKING = "checking", _("Being checked")
    CHECKED = "checked", _("Awaiting confirmation")
    MOVING = "moving", _("Being carried out")
    DONE = "done", _("Carried out")
    UNDOING = "undoing", _("Being undone")
    UNDONE = "undone", pgettext_lazy("transfer", "Undone")


BUSY = (Stage.CHECKING, Stage.MOVING, Stage.UNDOING)
UNCONFIRMED = (Stage.CHECKING, Stage.CHECKED)


class TransferQuerySet(models.QuerySet["Transfer"]):
    def visible_to(self, user: User) -> Self:
        """The two insurers learn of a transfer once it is confirmed."""
        if not user.insurer_id:
            return self.filter(jurisdiction__in=user.workplaces())
        theirs = models.Q(source=user.insurer_id) | models.Q(receiver=user.insurer_id)
        return self.filter(theirs).exclude(stage__in=UNCONFIRMED)


class Transfer(models.Model):
    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "+")
    source = models.ForeignKey(Insurer, models.PROTECT, "+")
    receiver = models.ForeignKey(Insurer, models.PROTECT, "+")
    # With none, the policies of every tariff move.
    decree = models.ForeignKey(Decree, models.PROTECT, "+", null=True)
    day = models.DateField()
    reason = models.TextField()
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.CHECKING)
    # Who began the present stage, and answers for its work.
    by = models.ForeignKey(User, models.PROTECT, "+")
    undo_reason = models.TextField(blank=True)
    # The key of the last policy that the present stage has dealt with.
    last_policy = models.PositiveBigIntegerField(default=0)
    problem = models.TextField(blank=True)

    objects = TransferQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.source} → {self.receiver}"

    def get_absolute_url(self) -> str:
        return reverse("transfer", args=[self.pk])

    @property
    def audit_name(self) -> str:
        return f"{self.source.code} → {self.receiver.code} {self.day}"

    @property
    def locks(self) -> tuple[Lock, Lock]:
        return insurer_lock(self.source_id), insurer_lock(self.receiver_id)

    def items_for(self, user: User) -> "models.QuerySet[TransferItem]":
        """The receiver sees only the policies that came to it."""
        return self.items.exclude(successor=None) if user.insurer_id == self.receiver_id else self.items.all()


class ItemState(models.TextChoices):
    READY = "ready", _("Can move")
    HELD = "held", _("Cannot move")
    MOVED = "moved", _("Transferred")
    RETURNED = "returned", _("Taken back")

    @property
    def tone(self) -> str:
        return {"moved": "good", "held": "bad"}.get(self.value, "")


class Obstacle(models.TextChoices):
    TRANSFERRED = "transferred", _("It has already been transferred.")
    ENDS_BEFORE = "ends_before", _("It ends before the day of the transfer.")
    CANCELLED = "cancelled", _("It is cancelled, and stays with its insurer until its last day.")
    VOID_ASKED = "void_asked", _("A request to void it awaits a decision.")
    PROVISIONAL = "provisional", _("The authority is still deciding its price.")
    LATER_CHANGE = "later_change", _("A change or a trip is recorded for a later day. Transfer it after that day.")
    CURRENCY = "currency", _("It changes currency. Transfer it from its next term.")
    DOUBLE_COVER = "double_cover", _("Its object has another cover on the same days.")
    REFUSED = "refused", _("The register refused it.")
    IN_USE = "in_use", _("The new insurer has recorded a change, a payment or a claim on it, so it stays there.")


class TransferItem(models.Model):
    """One policy in a transfer. The amounts are totals, in `currency`."""

    transfer = models.ForeignKey(Transfer, models.CASCADE, "items", db_index=False)
    policy = models.ForeignKey(Policy, models.PROTECT, "+", db_index=False)
    successor = models.OneToOneField(Policy, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=ItemState)
    obstacle = models.CharField(max_length=15, choices=Obstacle, blank=True)
    # The register's own words. They may name another insurer's policy, so only the authority reads them.
    refusal = models.TextField(blank=True)
    starts = models.DateField(null=True)
    currency = models.CharField(max_length=5, blank=True)
    unexpired = ExactField(default=Decimal(0))
    # How much of that the holder had paid, which the earlier insurer owes to the new one.
    prepaid = ExactField(default=Decimal(0))

    class Meta:
        ordering = ["policy_id"]
        constraints = [models.UniqueConstraint("transfer", "policy", name="transferred_once")]

    def __str__(self) -> str:
        return str(self.policy)
