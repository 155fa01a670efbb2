from decimal import Decimal

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business, User
from common.fields import ExactField
from common.guards import APPEND_ONLY, Guard
from quotes.models import Quote
from tariffs.models import Decree

from .policies import Policy, Term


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


class MovementKind(models.TextChoices):
    ISSUE = "issue", _("Issued")
    RENEWAL = "renewal", _("Renewed")
    OWNER = "owner", _("New owner")
    USE = "use", _("Change of use or risk")
    OBJECT = "object", _("Change of the insured object")
    CORRECTION = "correction", _("Correction")
    REVISION = "revision", _("Revised to the tariff in force")
    TRIP = "trip", _("Trip declared")
    NOTICE = "notice", _("Notice of non-renewal")
    CANCELLATION = "cancellation", _("Cancellation")


class Movement(Amounts):
    """One act on a policy, frozen. Its amounts are what it adds or takes away, for the days `starts` to `until`."""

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

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.policy} {self.kind}"


class ChargeState(models.TextChoices):
    DUE = "due", _("Due")
    PAID = "paid", _("Paid")
    VOID = "void", _("No longer due")


class Charge(Amounts):
    """An instalment that the holder owes or, when negative, a refund owed to the holder."""

    guards = (Guard("UPDATE", "OLD.state <> 'due'"), Guard("DELETE"))

    policy = models.ForeignKey(Policy, models.PROTECT, "charges")
    movement = models.ForeignKey(Movement, models.PROTECT, "charges")
    position = models.PositiveSmallIntegerField(default=1)
    count = models.PositiveSmallIntegerField(default=1)
    due_on = models.DateField(_("due on"))
    state = models.CharField(max_length=4, choices=ChargeState, default=ChargeState.DUE)
    paid_on = models.DateField(_("paid on"), null=True)
    method = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["due_on", "pk"]
        indexes = [models.Index("insurer", "due_on", condition=models.Q(state="due"), name="charges_due")]

    def __str__(self) -> str:
        return f"{self.policy} {self.position}/{self.count}"
