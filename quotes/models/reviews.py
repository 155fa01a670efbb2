from decimal import Decimal

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business, Jurisdiction, User
from common.attachments import attachment_path
from common.fields import ExactField
from common.guards import APPEND_ONLY, Guard

from .quotes import Quote


class ReviewStatus(models.TextChoices):
    WAITING = "waiting", _("Awaiting the authority")
    OBJECTED = "objected", _("Objection: awaiting the insurer")
    ANSWERED = "answered", _("Answered: awaiting a decision")
    TENDER = "tender", _("Open for offers")
    UPHELD = "upheld", _("Breach confirmed")
    CLOSED = "closed", _("Closed with no further action")
    AUTHORISED = "authorised", _("Premium authorised")
    DECLINED = "declined", _("Not authorised")


AWAITING_AUTHORITY = (ReviewStatus.WAITING, ReviewStatus.ANSWERED)
UNDECIDED = (*AWAITING_AUTHORITY, ReviewStatus.OBJECTED, ReviewStatus.TENDER)


class Review(Business):
    """The authority's handling of a quote that is outside the tariff, or that the decree refers to it."""

    guards = (Guard("UPDATE", "OLD.status IN ('upheld', 'closed', 'authorised', 'declined')"), Guard("DELETE"))

    quote = models.OneToOneField(Quote, models.PROTECT, related_name="review")
    status = models.CharField(
        _("status"), max_length=10, choices=ReviewStatus, default=ReviewStatus.WAITING, db_index=True
    )
    changed_at = models.DateTimeField(_("last change"), default=timezone.now)
    premium = ExactField(_("authorised premium"), null=True)
    levies = ExactField(_("levies"), default=Decimal(0))

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.quote.number

    def get_absolute_url(self) -> str:
        return self.quote.get_absolute_url() + "#review"

    @property
    def is_open(self) -> bool:
        return self.status in UNDECIDED

    @property
    def tone(self) -> str:
        return "warn" if self.is_open else {"authorised": "good", "closed": ""}.get(self.status, "bad")


class ReviewMessage(models.Model):
    guards = APPEND_ONLY

    review = models.ForeignKey(Review, models.PROTECT, "thread")
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, "+")
    status = models.CharField(max_length=10, choices=ReviewStatus)
    text = models.TextField()
    attachment = models.FileField(upload_to=attachment_path, blank=True, max_length=200)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class Tender(models.Model):
    """A call for offers on a special risk. Insurers see its description, and not who filed the risk."""

    review = models.OneToOneField(Review, models.PROTECT, related_name="tender")
    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "+", verbose_name=_("jurisdiction"))
    description = models.TextField(_("the risk"))
    closes = models.DateField(_("last day for offers"))
    chosen = models.OneToOneField("Offer", models.PROTECT, null=True, related_name="+")
    awarded_quote = models.OneToOneField(Quote, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return _("Call for offers %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("tender", args=[self.pk])

    @property
    def audit_name(self) -> str:
        return f"tender {self.pk}"

    @property
    def is_undecided(self) -> bool:
        return self.review.status == ReviewStatus.TENDER

    @property
    def takes_offers(self) -> bool:
        return self.is_undecided and self.jurisdiction.today() <= self.closes


class Offer(Business):
    """An insurer's latest offer is the one that stands."""

    guards = APPEND_ONLY

    tender = models.ForeignKey(Tender, models.PROTECT, "offers")
    at = models.DateTimeField(default=timezone.now)
    premium = ExactField(_("premium"))
    conditions = models.TextField(_("conditions"), blank=True)
    attachment = models.FileField(upload_to=attachment_path, blank=True, max_length=200)

    def __str__(self) -> str:
        return f"{self.insurer.code} {self.tender.audit_name}"
