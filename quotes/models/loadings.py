from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business
from common.fields import ExactField
from common.guards import Guard
from tariffs.models import Decree


class Approval(models.TextChoices):
    FILED = "filed", _("Awaiting approval")
    APPROVED = "approved", _("Approved")
    REJECTED = "rejected", _("Rejected")

    @property
    def tone(self) -> str:
        return {"filed": "warn", "approved": "good"}.get(self.value, "bad")


class LoadingFiling(Business):
    """An insurer's expense loading on a tariff that is a band. It holds until the next approved one starts."""

    guards = (Guard("UPDATE", "OLD.status <> 'filed'"), Guard("DELETE"))

    decree = models.ForeignKey(Decree, models.PROTECT, "+", verbose_name=_("tariff"))
    percent = ExactField(_("expense loading, %"))
    valid_from = models.DateField(_("in force from"))
    grounds = models.TextField(_("grounds"), blank=True)
    status = models.CharField(_("status"), max_length=10, choices=Approval, default=Approval.FILED)
    comment = models.TextField(_("the authority's comment"), blank=True)
    filed_at = models.DateTimeField(_("filed"), default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.insurer.code} {self.decree.code} {self.percent}%"

    def get_absolute_url(self) -> str:
        return reverse("loadings")
