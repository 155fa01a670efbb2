from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from common.guards import APPEND_ONLY

from .documents import Document
from .facts import MovementKind
from .ledger import Amounts, Charge, Movement
from .policies import Policy


class PaymentKind(models.TextChoices):
    PAYMENT = "payment", _("Payment")
    WRITE_OFF = "write_off", _("Written off")
    REVERSAL = "reversal", _("Act undone")
    TRANSFER = "transfer", _("Settled between the insurers")


class Payment(Amounts):
    """What settles a charge, or part of it, with the charge's own sign. A reversal has the opposite one."""

    guards = APPEND_ONLY

    policy = models.ForeignKey(Policy, models.PROTECT, "payments")
    charge = models.ForeignKey(Charge, models.PROTECT, "payments")
    kind = models.CharField(max_length=15, choices=PaymentKind)
    day = models.DateField()
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, "+", null=True, db_index=False)
    method = models.CharField(max_length=100, blank=True)
    reason = models.TextField(blank=True)
    reverses = models.OneToOneField("self", models.PROTECT, null=True, related_name="reversal")
    # The movement that brought it about, where nobody recorded it by itself.
    movement = models.ForeignKey(Movement, models.PROTECT, "+", null=True, db_index=False)
    document = models.OneToOneField(Document, models.PROTECT, related_name="payment")
    # Release 0.1.0 marked the charge itself as paid, so the log holds the charge's seal and not this row's.
    seals_charge = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.charge} {self.kind}"

    @property
    def came_with_transfer(self) -> bool:
        """What the holder had paid, or been let off, before it. Undoing that would charge them twice."""
        return bool(self.movement and self.movement.kind in (MovementKind.TRANSFER, MovementKind.TAKEOVER))
