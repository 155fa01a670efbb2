from decimal import Decimal

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business, User
from common.fields import ExactField
from common.guards import APPEND_ONLY
from common.language import pick
from common.period import Period
from tariffs.catalogue import tariff_of
from tariffs.engine.compiler import CompiledCategory
from tariffs.engine.request import Request
from tariffs.engine.spec import Particular
from tariffs.models import TariffVersion
from tariffs.wording.answer_types import Answer

from ..history_notes import HistoryNote


class Verdict(models.TextChoices):
    COMPLIANT = "compliant", _("Compliant")
    BELOW_MINIMUM = "below_minimum", _("Below the minimum")
    ABOVE_MAXIMUM = "above_maximum", _("Above the maximum")
    BETWEEN = "between", _("Between the two lawful premiums")
    REFERRAL = "referral", _("Referred to the authority")
    RATED = "rated", _("Rated")
    REFUSED = "refused", _("Refused")
    IMPORTED = "imported", _("Imported as it was sold")

    @property
    def tone(self) -> str:
        return {"compliant": "good", "referral": "warn", "rated": "", "imported": ""}.get(self.value, "bad")


class Quote(Business):
    """A filed quote, frozen. Its amounts are in the tariff's currency or index unit."""

    guards = APPEND_ONLY

    number = models.CharField(_("number"), max_length=40, unique=True)
    filed_at = models.DateTimeField(_("filed"), default=timezone.now)
    filed_by = models.ForeignKey(User, models.PROTECT, "+", null=True, db_index=False)
    reference = models.CharField(_("your reference"), max_length=100, blank=True)
    # The same key files nothing twice. The digest tells a repeat from another filing under the same key.
    filing_key = models.CharField(max_length=150, blank=True)
    filing_digest = models.CharField(max_length=64, blank=True)
    # Names the quotes that were filed together, as a fleet.
    batch = models.CharField(max_length=60, blank=True)

    version = models.ForeignKey(TariffVersion, models.PROTECT, "+", verbose_name=_("tariff"))
    category = models.CharField(_("category"), max_length=60)
    starts = models.DateField(_("first day"))
    until = models.DateField(_("last day"))
    request = models.JSONField[Request, Request]()
    # In the language of the jurisdiction's documents.
    answer = models.JSONField[Answer, Answer]()
    insured = models.JSONField(default=dict)
    history_notes = models.JSONField[list[HistoryNote], list[HistoryNote]](default=list)

    currency = models.CharField(_("currency"), max_length=5)
    # What this insurer may charge: the tariff's band, or the one price that its approved loading gives.
    minimum = ExactField(_("minimum"), null=True)
    maximum = ExactField(_("maximum"), null=True)
    loading = ExactField(_("expense loading"), null=True)
    premium = ExactField(_("premium offered"), null=True)
    verdict = models.CharField(_("verdict"), max_length=15, choices=Verdict)
    difference = ExactField(_("difference"), default=Decimal(0))
    source = models.CharField(_("article"), max_length=500)
    levies = ExactField(_("levies"), default=Decimal(0))
    extra_cover = ExactField(_("extra cover"), default=Decimal(0))
    extra_cover_text = models.CharField(max_length=200, blank=True)
    fees = ExactField(_("fees"), default=Decimal(0))
    commission_percent = ExactField(default=Decimal(0))

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint("insurer", "filing_key", condition=~models.Q(filing_key=""), name="filed_once")
        ]
        indexes = [
            models.Index(fields=["insurer", "-id"], name="quotes_of_insurer"),
            models.Index("batch", condition=~models.Q(batch=""), name="quotes_of_batch"),
            models.Index("reference", condition=~models.Q(reference=""), name="quotes_by_reference"),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("quote", args=[self.number])

    @property
    def decree_id(self) -> int:
        return self.version.decree_id

    @property
    def period(self) -> Period:
        return Period(self.starts, self.until)

    @property
    def tone(self) -> str:
        return Verdict(self.verdict).tone

    @property
    def is_imported(self) -> bool:
        """Its premium was agreed outside the register, and stands whatever the tariff says."""
        return self.verdict == Verdict.IMPORTED

    @property
    def is_unpriced(self) -> bool:
        """It can be on a policy, though the tariff has no price for it."""
        return self.verdict == Verdict.REFERRAL or (self.is_imported and self.minimum is None)

    @property
    def compiled_category(self) -> CompiledCategory:
        return tariff_of(self.version).categories[self.category]

    @property
    def category_label(self) -> str:
        return pick(self.compiled_category.category.label, self.category)

    @property
    def particulars(self) -> list[Particular]:
        """What a policy on this quote records without it changing the price."""
        return [each for each in tariff_of(self.version).spec.particulars if each.applies_to_category(self.category)]
