from typing import NotRequired, TypedDict

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business
from common.fields import ExactField
from common.guards import APPEND_ONLY, Guard
from quotes.models import Approval
from tariffs.engine.request import Risk
from tariffs.models import Decree

from .policies import Identified


class Declaration(Business):
    """A file of policies and claims from before the register. It counts once the authority approves it."""

    guards = (Guard("UPDATE", "OLD.status <> 'filed'"), Guard("DELETE"))

    decree = models.ForeignKey(Decree, models.PROTECT, "+", verbose_name=_("tariff"))
    file_name = models.CharField(_("file"), max_length=200)
    filed_at = models.DateTimeField(_("filed"), default=timezone.now)
    period_count = models.PositiveIntegerField(_("periods"))
    claim_count = models.PositiveIntegerField(_("claims"))
    status = models.CharField(_("status"), max_length=10, choices=Approval, default=Approval.FILED)
    comment = models.TextField(_("the authority's comment"), blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("declaration", args=[self.pk])

    @property
    def audit_name(self) -> str:
        return f"declaration {self.pk}"

    @property
    def is_withdrawn(self) -> bool:
        return hasattr(self, "withdrawal")

    @property
    def status_words(self) -> str:
        return str(_("Withdrawn") if self.is_withdrawn else self.get_status_display())


class DeclarationWithdrawal(models.Model):
    """The authority takes back its approval of a file that turned out wrong. A right one can then be declared."""

    guards = APPEND_ONLY

    declaration = models.OneToOneField(Declaration, models.PROTECT, related_name="withdrawal")
    reason = models.TextField(_("reason"))
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.declaration)


class DeclaredClaim(TypedDict):
    day: str
    amount: str | None
    paid: bool
    cause: str
    answers: NotRequired[Risk]


class DeclaredPeriod(Identified):
    guards = APPEND_ONLY

    declaration = models.ForeignKey(Declaration, models.PROTECT, "periods")
    row = models.PositiveIntegerField()
    premium = ExactField(null=True)
    claims = models.JSONField[list[DeclaredClaim], list[DeclaredClaim]](default=list)
    # The class or coefficient on its first day, by scheme. A row that declares only this has no days.
    opening = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.declaration_id}:{self.row}"
