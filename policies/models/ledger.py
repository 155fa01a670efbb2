from decimal import Decimal
from typing import TYPE_CHECKING

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business, User
from common.fields import ExactField
from common.guards import APPEND_ONLY, frozen_columns
from common.money import Money
from quotes.models import Quote
from tariffs.models import Decree

from .facts import MovementKind
from .policies import Policy, Term

if TYPE_CHECKING:
    from .documents import Document
    from .payments import Payment

AMOUNTS = ("premium", "levies", "extra_cover", "fees", "commission")


class Amounts(Business):
    """The commission lies within the premium. Levies, extra cover and fees go on top of it."""

    currency = models.CharField(_("currency"), max_length=5)
    premium = ExactField(_("premium"), default=Decimal(0))
    levies = ExactField(_("levies"), default=Decimal(0))
    extra_cover = ExactField(_("extra cover"), default=Decimal(0))
    fees = ExactField(_("fees"), default=Decimal(0))
    commission = ExactField(_("commission"), default=Decimal(0))

    class Meta:
        abstract = True

    @property
    def total(self) -> Decimal:
        return self.premium + self.levies + self.extra_cover + self.fees

    @property
    def money(self) -> Money:
        return Money(self.total, self.currency)


class Movement(Amounts):
    """What one fact books on one term, frozen: the term's price as it then stood, less what was booked before."""

    guards = APPEND_ONLY

    policy = models.ForeignKey(Policy, models.PROTECT, "movements")
    term = models.ForeignKey(Term, models.PROTECT, "movements")
    quote = models.ForeignKey(Quote, models.PROTECT, "+")
    decree = models.ForeignKey(Decree, models.PROTECT, "+")
    category = models.CharField(max_length=60)
    kind = models.CharField(max_length=15, choices=MovementKind)
    starts = models.DateField()
    until = models.DateField()
    booked_on = models.DateField()
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, "+", null=True, db_index=False)
    reason = models.TextField(blank=True)
    details = models.JSONField(default=dict)
    # The log seals a movement, and the movement seals its fact. Those of release 0.1.0 have no seal here.
    fact_seal = models.CharField(max_length=64, blank=True)
    # The term's whole price after this movement, step by step. With none, each movement is itself a step.
    steps = models.JSONField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.policy} {self.kind}"


class ChargeState(models.TextChoices):
    DUE = "due", _("Due")
    PAID = "paid", _("Paid")
    VOID = "void", _("No longer due")
    WRITTEN_OFF = "written_off", _("Written off")


class Charge(Amounts):
    """An instalment that the holder owes or, when negative, a refund. Its state follows from its payments."""

    guards = frozen_columns("insurer_id", "jurisdiction_id", "policy_id", "movement_id", "due_on", "currency", *AMOUNTS)

    policy = models.ForeignKey(Policy, models.PROTECT, "charges")
    movement = models.ForeignKey(Movement, models.PROTECT, "charges")
    position = models.PositiveSmallIntegerField(default=1)
    count = models.PositiveSmallIntegerField(default=1)
    due_on = models.DateField(_("due on"))
    state = models.CharField(max_length=12, choices=ChargeState, default=ChargeState.DUE)
    paid_on = models.DateField(_("paid on"), null=True)
    method = models.CharField(max_length=100, blank=True)
    # The movement that took away what was left of it, or put that into a new balance.
    voided_by = models.ForeignKey(Movement, models.PROTECT, "+", null=True, db_index=False)
    # What the holder still owes of it, once refunds that are due are set against their term's debts.
    unpaid = ExactField(null=True)

    class Meta:
        ordering = ["due_on", "pk"]
        indexes = [models.Index("insurer", "due_on", condition=models.Q(unpaid__isnull=False), name="charges_unpaid")]

    def __str__(self) -> str:
        return f"{self.policy} {self.position}/{self.count}"

    @property
    def standing_payments(self) -> list["Payment"]:
        """Its payments and write-offs that have not been undone, oldest first."""
        payments = list(self.payments.all())
        undone = {payment.reverses_id for payment in payments}
        return [payment for payment in payments if payment.pk not in undone and payment.reverses_id is None]

    @property
    def outstanding(self) -> Decimal:
        left = self.total - sum(payment.total for payment in self.payments.all())
        return left if self.state == ChargeState.DUE else Decimal(0)

    @property
    def money_outstanding(self) -> Money:
        return Money(self.outstanding, self.currency)

    @property
    def receipt(self) -> "Document | None":
        paid = [payment for payment in self.standing_payments if payment.kind == "payment"]
        return paid[-1].document if paid else None
