from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.models import Jurisdiction, User
from common.batches import once_a_batch
from common.fields import ExactField, TextsField
from common.guards import Guard, frozen_while
from common.language import pick, show_money

currency_code = RegexValidator(r"^[A-Z]{2,5}\Z", _("Use two to five capital letters."))
UNLESS_DRAFT = "EXISTS (SELECT 1 FROM tariffs_tariffversion v WHERE v.id = {version} AND v.status <> 'draft')"


def above_zero(value: Decimal) -> None:
    if value <= 0:
        raise ValidationError(_("Enter a number above zero."))


class Rounding(models.TextChoices):
    HALF_UP = "half_up", _("To the nearest, halves up")
    HALF_EVEN = "half_even", _("To the nearest, halves to even")
    UP = "up", _("Up")
    DOWN = "down", _("Down")


class Rounded(models.Model):
    rounding_unit = ExactField(
        _("round to a multiple of"),
        null=True,
        blank=True,
        validators=[above_zero],
        help_text=_("Such as 0.01, 1 or 100."),
    )
    rounding_mode = models.CharField(_("rounding"), max_length=10, choices=Rounding, default=Rounding.HALF_UP)

    class Meta:
        abstract = True


class Decree(models.Model):
    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "decrees", verbose_name=_("jurisdiction"))
    code = models.SlugField(
        _("code"), max_length=40, unique=True, help_text=_("Requests name the tariff by this code.")
    )
    title = TextsField(_("title"))
    reference = models.CharField(_("legal reference"), max_length=200)
    notice = TextsField(_("notice"), blank=True, help_text=_("Shown with the tariff, such as that it is historical."))
    repealed_from = models.DateField(_("repealed from"), null=True, editable=False)
    hidden = models.BooleanField(_("Hidden"), default=False, editable=False)

    class Meta:
        ordering = ["code"]
        verbose_name = _("decree")
        verbose_name_plural = _("decrees")

    def __str__(self) -> str:
        return f"{self.jurisdiction} · {pick(self.title, self.code)}"

    def get_absolute_url(self) -> str:
        return reverse("tariff", args=[self.code])

    @property
    def audit_name(self) -> str:
        return self.code


class Status(models.TextChoices):
    DRAFT = "draft", _("Draft")
    IN_REVIEW = "in_review", _("In review")
    PUBLISHED = "published", _("Published")


class Regime(models.TextChoices):
    FLOOR = "floor", _("Minimum premium")
    BAND = "band", _("Band with a minimum and a maximum")
    FIXED = "fixed", _("Fixed premium")


class VersionQuerySet(models.QuerySet["TariffVersion"]):
    def standing(self) -> "VersionQuerySet":
        """Published, and neither withdrawn nor replaced. No two of a decree have the same first day."""
        return self.filter(status=Status.PUBLISHED, withdrawal=None)


class TariffVersion(Rounded):
    """A decree's content from one day on. It ends where the next version starts, or earlier on its own last day."""

    guards = (
        Guard("UPDATE", "OLD.status = 'published' OR (OLD.status = 'in_review' AND NEW.status = 'in_review')"),
        Guard("DELETE", "OLD.status <> 'draft'"),
    )

    decree = models.ForeignKey(Decree, models.PROTECT, "versions", verbose_name=_("decree"))
    number = models.PositiveIntegerField(_("version"), editable=False)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.DRAFT, editable=False)
    valid_from = models.DateField(_("in force from"))
    valid_until = models.DateField(
        _("last day"), null=True, blank=True, help_text=_("Empty means until the next version starts.")
    )
    purpose = models.CharField(_("reason for this version"), max_length=500)
    reference = models.CharField(_("amending instrument"), max_length=200, blank=True)
    attachment = models.FileField(_("the decree's own file"), upload_to="decrees/", blank=True, max_length=200)

    regime = models.CharField(_("regime"), max_length=5, choices=Regime)
    currency = models.CharField(_("currency or index unit"), max_length=5, validators=[currency_code])
    indexed = models.BooleanField(
        _("it is an index unit"), default=False, help_text=_("Policies convert it to money by the index values.")
    )
    conversion_rate = ExactField(
        _("conversion rate"),
        null=True,
        blank=True,
        validators=[above_zero],
        help_text=_("Only if this version changes the currency: how many of the old units make one of the new."),
    )
    round_each_step = models.BooleanField(_("round every step, not only the total"), default=False)
    rounding_source = models.CharField(_("article on rounding"), max_length=200, blank=True)
    several_uses_source = models.CharField(
        _("article on several uses"),
        max_length=200,
        blank=True,
        help_text=_("Fill it in if a risk in several categories pays the dearest of them."),
    )
    loading_minimum = ExactField(_("lowest expense loading, %"), null=True, blank=True)
    loading_maximum = ExactField(_("highest expense loading, %"), null=True, blank=True)
    loading_source = models.CharField(_("article on expense loadings"), max_length=200, blank=True)
    fixed_loadings_source = models.CharField(
        _("article on fixed loadings"),
        max_length=200,
        blank=True,
        help_text=_("Fill it in if only the minimum or the maximum may be charged, and nothing between them."),
    )

    based_on = models.ForeignKey("self", models.SET_NULL, "+", null=True, editable=False)
    authors = models.ManyToManyField(User, "+", editable=False)
    approver = models.ForeignKey(User, models.PROTECT, "+", null=True, editable=False)
    review_comment = models.TextField(blank=True, editable=False)
    published_at = models.DateTimeField(null=True, editable=False)
    # Frozen when the version is published. Rating reads this, never the rows.
    document = models.JSONField(null=True, editable=False)
    content_hash = models.CharField(_("content hash"), max_length=64, blank=True, editable=False)

    objects = VersionQuerySet.as_manager()

    class Meta:
        ordering = ["decree", "-number"]
        verbose_name = _("tariff version")
        verbose_name_plural = _("tariff versions")
        constraints = [
            models.UniqueConstraint("decree", "number", name="one_version_a_number"),
            models.CheckConstraint(
                name="published_is_frozen", condition=~models.Q(status="published") | ~models.Q(content_hash="")
            ),
        ]

    def __str__(self) -> str:
        return gettext("%(code)s, version %(number)s") % {"code": self.decree.code, "number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("admin:workbench", args=[self.pk])

    @property
    def audit_name(self) -> str:
        return f"{self.decree.code} v{self.number}"

    @property
    def jurisdiction_id(self) -> int:
        return self.decree.jurisdiction_id

    @property
    def is_draft(self) -> bool:
        return self.status == Status.DRAFT

    @property
    def is_withdrawn(self) -> bool:
        return hasattr(self, "withdrawal")

    @property
    @once_a_batch
    def as_corrected(self) -> "TariffVersion":
        """The latest erratum that took its place, or else itself."""
        erratum = self.withdrawal.replaced_by if self.is_withdrawn else None
        return erratum.as_corrected if erratum else self


class AcceptedFinding(models.Model):
    """A warning of the checks that someone looked at and let stand."""

    guards = frozen_while(UNLESS_DRAFT.format(version="{row}.version_id"))

    version = models.ForeignKey(TariffVersion, models.CASCADE, "accepted_findings")
    fingerprint = models.CharField(max_length=64)
    note = models.TextField(_("note"))
    by = models.ForeignKey(User, models.PROTECT, "+", null=True)

    class Meta:
        constraints = [models.UniqueConstraint("version", "fingerprint", name="accepted_once")]

    def __str__(self) -> str:
        return self.note


class IndexValueQuerySet(models.QuerySet["IndexValue"]):
    def on(self, day: date) -> "IndexValueQuerySet":
        return self.filter(valid_from__lte=day).exclude(valid_until__lt=day).order_by("is_example", "-valid_from")


class IndexValue(models.Model):
    """What one index unit is worth. A value with no last day runs until the next one starts."""

    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "index_values", verbose_name=_("jurisdiction"))
    unit = models.CharField(_("index unit"), max_length=5, validators=[currency_code])
    value = ExactField(_("value"), validators=[above_zero])
    currency = models.CharField(_("currency"), max_length=5, validators=[currency_code])
    valid_from = models.DateField(_("first day"))
    valid_until = models.DateField(_("last day"), null=True, blank=True)
    source = models.CharField(_("source"), max_length=200)
    is_example = models.BooleanField(_("invented example"), default=False, editable=False)

    objects = IndexValueQuerySet.as_manager()

    class Meta:
        ordering = ["-valid_from"]
        verbose_name = _("index value")
        verbose_name_plural = _("index values")

    def __str__(self) -> str:
        return f"1 {self.unit} = {show_money(self.value, self.currency)}"

    def clean(self) -> None:
        if not (self.valid_from and self.jurisdiction_id):
            return
        if self.valid_until and self.valid_until < self.valid_from:
            raise ValidationError({"valid_until": _("The last day is before the first.")})
        others = IndexValue.objects.filter(jurisdiction=self.jurisdiction_id, unit=self.unit, is_example=False)
        for other in others.exclude(pk=self.pk):
            earlier, later = sorted([self, other], key=lambda value: value.valid_from)
            if later.valid_from <= (earlier.valid_until or earlier.valid_from):
                raise ValidationError(_("These days overlap those of another value: %(value)s.") % {"value": other})
