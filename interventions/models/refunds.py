from decimal import Decimal

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Business
from common.fields import ExactField
from policies.models import Policy, Term
from quotes.models import Review
from tariffs.models import Withdrawal


class RefundOrder(models.Model):
    """The finding that a term's holder paid the price of a quote above the maximum, and not the one that is booked."""

    review = models.OneToOneField(Review, models.PROTECT, related_name="refund_order")
    term = models.OneToOneField(Term, models.PROTECT, related_name="refund_order")
    # What was paid, and the most that was lawful, as `policies.money.pricing.amounts_in` reads them.
    paid = models.JSONField()
    lawful = models.JSONField()

    def __str__(self) -> str:
        return str(self.review)


class RefundState(models.TextChoices):
    DUE = "due", _("To be refunded")
    UNPRICED = "unpriced", _("The erratum has no price for it")
    SETTLED = "settled", _("Refund settled")

    @property
    def tone(self) -> str:
        return {"due": "bad", "unpriced": "warn"}.get(self.value, "good")


class Overcharge(Business):
    """An index of what one term's holder is owed. It follows from the policy, its errata and its order."""

    policy = models.ForeignKey(Policy, models.PROTECT, "overcharges")
    term = models.OneToOneField(Term, models.PROTECT, related_name="+")
    holder = models.TextField()
    # The errata's versions and the breach's quote.
    cause = models.TextField()
    state = models.CharField(max_length=10, choices=RefundState)
    currency = models.CharField(max_length=5)
    owed = ExactField(default=Decimal(0))
    refunded = ExactField(default=Decimal(0))
    set_off = ExactField(default=Decimal(0))
    outstanding = ExactField(default=Decimal(0))

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.policy)

    def get_absolute_url(self) -> str:
        return reverse("overcharge", args=[self.pk])


class ErratumSearch(models.Model):
    """How far the register has been searched for overcharges since a version was replaced or withdrawn."""

    withdrawal = models.OneToOneField(Withdrawal, models.PROTECT, related_name="search")
    last_policy = models.PositiveBigIntegerField(default=0)
    is_finished = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.withdrawal)
