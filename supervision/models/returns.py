from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business, BusinessQuerySet, User
from common.guards import APPEND_ONLY
from tariffs.models import Decree


class ReturnCalendar(models.Model):
    """How often a tariff's returns are made. A tariff without a row has the defaults."""

    decree = models.OneToOneField(Decree, models.PROTECT, related_name="+")
    months = models.PositiveSmallIntegerField(
        _("period of a return"),
        choices=[(1, _("A month")), (3, _("A quarter")), (6, _("Half a year")), (12, _("A year"))],
        default=3,
    )
    days_to_submit = models.PositiveSmallIntegerField(
        _("days to submit it"), default=30, validators=[MinValueValidator(1), MaxValueValidator(365)]
    )

    def __str__(self) -> str:
        return f"{self.decree.code} returns"


class ReturnStatus(models.TextChoices):
    SUBMITTED = "submitted", _("Submitted")
    QUERIED = "queried", _("Queried: awaiting the insurer")
    ANSWERED = "answered", _("Answered: awaiting a decision")
    ACCEPTED = "accepted", _("Accepted")

    @property
    def tone(self) -> str:
        return {"accepted": "good", "queried": "bad"}.get(self.value, "warn")


class ReturnQuerySet(BusinessQuerySet["Return"]):
    def with_status(self) -> Any:
        latest = ReturnMessage.objects.filter(subject=models.OuterRef("pk")).order_by("-pk")
        return self.annotate(status=models.Subquery(latest.values("status")[:1]))


class Return(Business):
    """What an insurer declared for one tariff and period, frozen. Its latest message gives its status."""

    guards = APPEND_ONLY

    number = models.CharField(_("number"), max_length=40, unique=True)
    decree = models.ForeignKey(Decree, models.PROTECT, "+", verbose_name=_("tariff"))
    starts = models.DateField(_("first day"))
    until = models.DateField(_("last day"))
    due_on = models.DateField(_("due on"))
    submitted_on = models.DateField(_("submitted"))
    # Each with its currency, its category, whether it corrects earlier periods, and its figures as text.
    lines = models.JSONField()

    objects = ReturnQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint("insurer", "decree", "starts", name="one_return_a_period")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("return", args=[self.number])


class ReturnMessage(models.Model):
    guards = APPEND_ONLY

    subject = models.ForeignKey(Return, models.PROTECT, "thread")
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, "+", db_index=False)
    status = models.CharField(max_length=10, choices=ReturnStatus)
    text = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.subject} {self.status}"
