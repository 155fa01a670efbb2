from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactField, TextsField
from common.language import pick

from .parts import Ordered, ScopedPart, VersionPart, formula_name, frozen_with_parent, plain_code

_SYNONYMS = _("Other words for it in fleet files, separated by commas.")
_PLAUSIBLE = _("An answer beyond it is accepted with a warning, since it may be in another unit.")


class ObjectKind(models.TextChoices):
    VEHICLE = "vehicle", _("Vehicle")
    SHIP = "ship", _("Ship")
    OTHER = "other", _("Other")


class PremiumBasis(models.TextChoices):
    TERM = "term", _("for the term of cover")
    YEAR = "year", _("for a year")
    MONTH = "month", _("for each month")
    SHIPMENT = "shipment", _("for one shipment")
    SCHOOL_PERIOD = "school_period", _("for a school period")


class Category(VersionPart):
    code = models.CharField(_("code"), max_length=60, validators=[plain_code])
    label = TextsField(_("label"))
    help = TextsField(_("help"), blank=True)
    source = models.CharField(_("article"), max_length=200, blank=True)
    object_kind = models.CharField(_("what is insured"), max_length=10, choices=ObjectKind, default=ObjectKind.VEHICLE)
    period = models.CharField(_("the premium is"), max_length=15, choices=PremiumBasis, default=PremiumBasis.TERM)
    terms = models.CharField(
        _("lengths of cover allowed"),
        max_length=200,
        blank=True,
        help_text=_("Such as “6 months, 1 year” or “30 days to 3 years”. Empty means up to a year."),
    )

    class Meta(VersionPart.Meta):
        verbose_name = _("category")
        verbose_name_plural = _("categories")


class FactorKind(models.TextChoices):
    WHOLE = "whole", _("Whole number")
    NUMBER = "number", _("Number")
    YES_NO = "yes_no", _("Yes or no")
    CHOICE = "choice", _("One choice")
    LIST = "list", _("Several choices")
    RECORDS = "records", _("Repeated group, such as drivers")
    IDENTITY = "identity", _("A named driver's identity number")


class Factor(ScopedPart):
    kind = models.CharField(_("kind of answer"), max_length=10, choices=FactorKind)
    help = TextsField(_("help"), blank=True)
    synonyms = TextsField(_("synonyms"), blank=True, help_text=_SYNONYMS)
    unit = models.CharField(_("unit"), max_length=20, blank=True)
    minimum = ExactField(
        _("minimum"),
        null=True,
        blank=True,
        help_text=_("Empty means any number above zero, or zero too if a table has a band from 0."),
    )
    maximum = ExactField(_("maximum"), null=True, blank=True)
    plausible_from = ExactField(_("plausible from"), null=True, blank=True, help_text=_PLAUSIBLE)
    plausible_to = ExactField(_("plausible up to"), null=True, blank=True, help_text=_PLAUSIBLE)
    default = models.CharField(
        _("default"), max_length=300, blank=True, help_text=_("A number such as 1.5, a choice's code, or yes.")
    )
    optional = models.BooleanField(_("may be left empty"), default=False)
    when = models.TextField(
        _("asked when"), blank=True, help_text=_("A condition on earlier questions. Empty means always.")
    )
    parent = models.CharField(_("asked for each of"), max_length=60, blank=True, validators=[formula_name])

    class Meta(ScopedPart.Meta):
        verbose_name = _("question")
        verbose_name_plural = _("questions")


class Choice(Ordered):
    guards = frozen_with_parent("tariffs_factor", "factor_id")

    factor = models.ForeignKey(Factor, models.CASCADE, "choices")
    code = models.CharField(_("code"), max_length=60, validators=[plain_code])
    label = TextsField(_("label"))
    synonyms = TextsField(_("synonyms"), blank=True, help_text=_SYNONYMS)

    class Meta(Ordered.Meta):
        verbose_name = _("choice")
        verbose_name_plural = _("choices")

    def __str__(self) -> str:
        return pick(self.label, self.code)


class Particular(ScopedPart):
    when = models.TextField(_("asked when"), blank=True, help_text=_("Empty means always."))
    required = models.BooleanField(_("the decree requires it"), default=False)
    personal = models.BooleanField(_("it is the holder's own, and a new owner gives it afresh"), default=False)

    class Meta(ScopedPart.Meta):
        verbose_name = _("detail recorded on policies")
        verbose_name_plural = _("details recorded on policies")


# As release 0.1.0 named it.
Period = PremiumBasis
