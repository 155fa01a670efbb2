from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactField, TextsField
from common.language import pick

from ..engine.spec.schemes import YEAR_DAYS
from .decrees import Rounded, above_zero
from .parts import ScopedPart, VersionPart, formula_name, plain_code


class StepKind(models.TextChoices):
    BASE = "base", _("Add an amount")
    RATE = "rate", _("Add a percentage of a sum")
    SURCHARGE = "surcharge", _("Surcharge, %")
    DISCOUNT = "discount", _("Discount, %")
    COEFFICIENT = "coefficient", _("Multiply by a coefficient")
    SCALE = "scale", _("Keep a percentage of the premium")
    MINIMUM = "minimum", _("Minimum premium")
    MAXIMUM = "maximum", _("Cap on the premium")
    ADJUSTMENT = "adjustment", _("Permitted adjustment up or down, %")
    OPTIONAL_SURCHARGE = "optional_surcharge", _("Permitted surcharge, %")
    OPTIONAL_DISCOUNT = "optional_discount", _("Permitted discount, %")
    ROUNDING = "rounding", _("Round the premium")
    LEVY = "levy", _("Levy on top, %")
    FEE = "fee", _("Fixed fee on top")
    TERM = "term", _("Limit, deductible or other term")
    VALUE = "value", _("Work out a value")
    REFUSAL = "refusal", _("Refuse the quote")
    WARNING = "warning", _("Warn about a reading")


# The steps whose amount counts in percent.
IN_PERCENT = ("rate", "surcharge", "discount", "scale", "adjustment", "optional_surcharge", "optional_discount", "levy")


class Reason(models.TextChoices):
    INVALID = "invalid", _("Not valid")
    REFERRAL = "referral", _("Referred to the authority")
    NO_RATE = "no_rate", _("No rate")


class TermUnit(models.TextChoices):
    MONEY = "money", _("Amount")
    PERCENT = "percent", _("Percentage")
    NUMBER = "number", _("Number")


class Step(ScopedPart, Rounded):
    label = TextsField(_("label"), blank=True, help_text=_("The line of the explanation, or a refusal's message."))
    kind = models.CharField(_("what it does"), max_length=20, choices=StepKind)
    when = models.TextField(_("condition"), blank=True, help_text=_("Empty means always."))
    amount = models.TextField(_("figure or formula"), blank=True)
    applies_to = models.TextField(_("percentage of"), blank=True, help_text=_("Empty means the premium so far."))
    stack = models.CharField(
        _("added up with"),
        max_length=60,
        blank=True,
        validators=[formula_name],
        help_text=_("Percentages with the same name here are added up. Others apply one on top of another."),
    )
    sets = models.CharField(
        _("name of the value"),
        max_length=60,
        blank=True,
        validators=[formula_name],
        help_text=_("Empty means the step's code. Of several steps with one name, the first that holds gives it."),
    )
    each = models.CharField(_("repeat for each item of"), max_length=60, blank=True, validators=[formula_name])
    on_maximum = models.BooleanField(_("levied on the maximum premium"), default=False)
    hidden = models.BooleanField(_("leave this value out of the explanation"), default=False)
    unit = models.CharField(_("kind of figure"), max_length=10, choices=TermUnit, default=TermUnit.MONEY)
    reason = models.CharField(_("kind of refusal"), max_length=10, choices=Reason, default=Reason.INVALID)
    field = models.CharField(_("answer that causes it"), max_length=60, blank=True)
    reading = models.CharField(_("reading"), max_length=60, blank=True, validators=[formula_name])

    class Meta(ScopedPart.Meta):
        verbose_name = _("step")
        verbose_name_plural = _("steps")

    def __str__(self) -> str:
        return pick(self.label, self.get_kind_display() if self.kind == StepKind.WARNING else self.code)


class Surcharge(Step):
    """The steps that are a plain percentage, with a shorter form."""

    KINDS = (StepKind.SURCHARGE, StepKind.DISCOUNT)

    class Meta:
        proxy = True
        verbose_name = _("surcharge or discount")
        verbose_name_plural = _("surcharges and discounts")


class SchemeKind(models.TextChoices):
    CLAIM_COUNT = "claim_count", _("Number of claims")
    CLAIM_FREE_PERIODS = "claim_free_periods", _("Periods in a row without a claim")
    LOSS_RATIO = "loss_ratio", _("Loss ratio, with losses carried forward")
    CLASS_MATRIX = "class_matrix", _("Class, from a matrix of class and claims")
    CARRIED_COEFFICIENT = "carried_coefficient", _("Coefficient carried from year to year")
    FORMULA = "formula", _("Formula worked out after each period")


class PeriodOf(models.TextChoices):
    ACCIDENT = "accident", _("That of its accident, or the next if it was known too late for a renewal")
    NOTICE = "notice", _("That in which it was presented, and no later one")


class Cause(models.TextChoices):
    AT_FAULT = "at_fault", _("At fault")
    THEFT = "theft", _("Theft")
    FORCE_MAJEURE = "force_majeure", _("Force majeure")
    THIRD_PARTY = "third_party", _("A third party's fault")
    FRAUD = "fraud", _("Fraud")


class BonusMalusScheme(ScopedPart, Rounded):
    kind = models.CharField(_("what it measures"), max_length=20, choices=SchemeKind)
    causes = models.JSONField(
        _("causes that count"), default=list, blank=True, help_text=_("Tick none for all of them.")
    )
    paid_only = models.BooleanField(_("only paid claims count"), default=False)
    periods = models.PositiveIntegerField(
        _("periods"),
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(100)],
        help_text=_("How many periods the claims are counted over, or a loss is carried for."),
    )
    carry_above = ExactField(_("carry forward the loss ratio above, %"), null=True, blank=True)
    start = ExactField(_("starting class or coefficient"), null=True, blank=True)
    table = models.CharField(_("table of next classes"), max_length=60, blank=True, validators=[formula_name])
    claim_free_factor = ExactField(
        _("factor for a period without claims"), null=True, blank=True, validators=[above_zero]
    )
    claim_factor = ExactField(_("factor for each claim"), null=True, blank=True, validators=[above_zero])
    floor = ExactField(_("lowest coefficient"), null=True, blank=True)
    ceiling = ExactField(_("highest coefficient"), null=True, blank=True)
    formula = models.CharField(
        _("formula"),
        max_length=500,
        blank=True,
        help_text=_(
            "It can use “previous” for its own result a period earlier, the period's “days”, “category” and “claims”, "
            "tables, and the schemes above it."
        ),
    )
    period_of = models.CharField(
        _("period in which a claim counts"), max_length=10, choices=PeriodOf, default=PeriodOf.ACCIDENT
    )
    start_class = models.CharField(
        _("starting class, if it has a name"), max_length=60, blank=True, validators=[plain_code]
    )
    round_once = models.BooleanField(_("round once a period, not after each claim"), default=False)
    counts_when = models.CharField(
        _("a claim counts only when"),
        max_length=500,
        blank=True,
        help_text=_("A condition on its “amount” and on the questions about a claim. Empty means always."),
    )
    least_days = models.PositiveIntegerField(
        _("insured days that a clean period needs"),
        default=YEAR_DAYS,
        validators=[MinValueValidator(1), MaxValueValidator(YEAR_DAYS)],
    )
    hidden = models.BooleanField(_("leave it out of explanations and statements"), default=False)
    moves = models.CharField(
        _("table that moves the classes of the version before"), max_length=60, blank=True, validators=[formula_name]
    )
    moved_on = models.CharField(_("day on which the classes are moved"), max_length=10, blank=True)

    class Meta(ScopedPart.Meta):
        verbose_name = _("bonus-malus scheme")
        verbose_name_plural = _("bonus-malus schemes")


class Reading(VersionPart):
    text = TextsField(_("text"), long=True)
    source = models.CharField(_("article"), max_length=200, blank=True)
    warns = models.BooleanField(_("uncertain: warn in the quotes that rest on it"), default=False)

    class Meta(VersionPart.Meta):
        verbose_name = _("reading")
        verbose_name_plural = _("readings")


class WorkedExample(VersionPart):
    label = TextsField(_("label"))
    request = models.JSONField(_("request"))
    reason = models.CharField(_("expected refusal"), max_length=10, choices=Reason, blank=True)
    minimum = ExactField(_("expected minimum"), null=True, blank=True)
    maximum = ExactField(_("expected maximum"), null=True, blank=True)
    levies = ExactField(_("expected levies"), null=True, blank=True)

    class Meta(VersionPart.Meta):
        verbose_name = _("worked example")
        verbose_name_plural = _("worked examples")
