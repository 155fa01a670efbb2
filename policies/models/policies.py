"""The register's index of who is covered when. What was issued is frozen in movements and documents."""

from datetime import date
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business, BusinessQuerySet
from common.fields import ExactField
from common.guards import Guard
from quotes.insured import Insured
from quotes.models import Quote
from tariffs.models import Decree


class Standing(models.TextChoices):
    VALID = "valid", _("Valid")
    NOT_YET_VALID = "not_yet_valid", _("Not yet valid")
    EXPIRED = "expired", _("Expired")
    REPLACED = "replaced", _("Replaced")
    CANCELLED = "cancelled", _("Cancelled")

    @property
    def tone(self) -> str:
        return {"valid": "good", "not_yet_valid": "warn"}.get(self.value, "bad")


class Ending(models.TextChoices):
    REPLACED = "replaced"
    CANCELLED = "cancelled"


def standing(starts: date, until: date, ended: str, today: date) -> Standing:
    if ended and (today > until or until < starts):
        return Standing(ended)
    return Standing.NOT_YET_VALID if today < starts else Standing.EXPIRED if today > until else Standing.VALID


class Policy(Business):
    """One contract, through all its renewals, as it stands now."""

    guards = (Guard("DELETE"),)

    number = models.CharField(_("number"), max_length=40, unique=True)
    decree = models.ForeignKey(Decree, models.PROTECT, "+", verbose_name=_("tariff"))
    category = models.CharField(_("category"), max_length=60)
    holder_name = models.CharField(_("policyholder"), max_length=200)
    name_key = models.CharField(max_length=60, db_index=True)
    object_label = models.CharField(_("insured object"), max_length=200)
    starts = models.DateField(_("first day"))
    until = models.DateField(_("last day"))
    cancelled = models.BooleanField(default=False)
    renewable = models.BooleanField(default=True)
    renews_itself = models.BooleanField(default=False)
    notice_on = models.DateField(null=True)
    particulars = models.JSONField(default=dict)
    broker = models.CharField(_("broker"), max_length=200, blank=True)
    fee_assigned = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["insurer", "-id"], name="policies_of_insurer"),
            models.Index(fields=["insurer", "until", "id"], name="policies_falling_due"),
            models.Index(fields=["until", "id"], name="policies_by_last_day"),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("policy", args=[self.number])

    @property
    def standing(self) -> Standing:
        return standing(self.starts, self.until, Ending.CANCELLED if self.cancelled else "", self.jurisdiction.today())

    def latest_cover(self) -> "Cover":
        covers = self.covers.filter(route="").select_related("term", "quote__version__decree", "quote__jurisdiction")
        return covers.defer("quote__version__document").latest("pk")


class Term(models.Model):
    """One period of a policy as it was priced. Money in it is in `currency`, at `index_value` if the tariff has one."""

    guards = (Guard("UPDATE"), Guard("DELETE"))

    policy = models.ForeignKey(Policy, models.PROTECT, "terms")
    quote = models.OneToOneField(Quote, models.PROTECT, related_name="term")
    starts = models.DateField()
    until = models.DateField()
    currency = models.CharField(max_length=5)
    index_value = ExactField(null=True)
    index_is_example = models.BooleanField(default=False)
    issued_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint("policy", "starts", name="renewed_once")]

    def __str__(self) -> str:
        return f"{self.policy} {self.starts}"

    @property
    def days(self) -> int:
        return (self.until - self.starts).days + 1


class Identified(Business):
    """Days on which a holder's object was insured. The keys are normalised."""

    decree = models.ForeignKey(Decree, models.PROTECT, "+")
    category = models.CharField(max_length=60)
    holder_key = models.CharField(max_length=60)
    plate = models.CharField(max_length=60, blank=True)
    chassis = models.CharField(max_length=60, blank=True)
    ship_number = models.CharField(max_length=60, blank=True)
    starts = models.DateField()
    until = models.DateField()

    class Meta:
        abstract = True
        indexes = [
            models.Index(fields=[key], name=f"%(class)s_{key}")
            for key in ("holder_key", "plate", "chassis", "ship_number")
        ]

    @property
    def days(self) -> int:
        return (self.until - self.starts).days + 1


class CoverQuerySet(BusinessQuerySet["Cover"]):
    def during(self, starts: date, until: date) -> Self:
        # A cover that was replaced or cancelled from its first day ends the day before it starts.
        return self.filter(starts__lte=until, until__gte=starts).filter(until__gte=models.F("starts"))

    def in_force(self, day: date) -> Self:
        """One cover for each policy in force: trips are left out."""
        return self.filter(starts__lte=day, until__gte=day, route="")


class Cover(Identified):
    """A stretch of a term with one holder, object and risk, and so one certificate. A trip is a cover with a route."""

    guards = (Guard("DELETE"),)

    policy = models.ForeignKey(Policy, models.PROTECT, "covers")
    term = models.ForeignKey(Term, models.PROTECT, "covers")
    quote = models.ForeignKey(Quote, models.PROTECT, "+")
    details = models.JSONField()
    route = models.CharField(max_length=200, blank=True)
    ended = models.CharField(max_length=10, choices=Ending, blank=True)

    objects = CoverQuerySet.as_manager()  # type: ignore[misc]

    def __str__(self) -> str:
        return f"{self.policy} {self.starts}"

    @property
    def insured(self) -> Insured:
        return Insured(**self.details)

    @property
    def standing(self) -> Standing:
        return standing(self.starts, self.until, self.ended, self.jurisdiction.today())
