from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import TextsField

from .parts import ScopedPart, formula_name


class Payee(models.TextChoices):
    THIRD_PARTY = "third_party", _("Third party")
    OCCUPANT = "occupant", _("Occupant or passenger")
    INSURED_PERSON = "insured_person", _("Insured person")
    HOLDER = "holder", _("Policyholder")


def _figure(label: Any, help_text: Any = "") -> Any:
    return models.CharField(label, max_length=500, blank=True, help_text=help_text)


class Coverage(ScopedPart):
    text = TextsField(_("what it covers, in words"), long=True, blank=True, help_text=_("Certificates print it."))
    damages = models.JSONField(
        _("damage that it pays"), default=list, blank=True, help_text=_("Tick none for all of them.")
    )
    payee = models.CharField(_("whom it pays"), max_length=15, choices=Payee, default=Payee.THIRD_PARTY)
    when = models.TextField(_("condition"), blank=True, help_text=_("Empty means always."))
    each = models.CharField(_("repeat for each item of"), max_length=60, blank=True, validators=[formula_name])
    person_limit = _figure(_("limit for each person"), _("A figure, or a formula on the answers and the terms."))
    once_a_person = models.BooleanField(_("a person's limit is for the whole term"), default=False)
    accident_limit = _figure(_("limit for each accident"))
    term_limit = _figure(_("limit for the whole term"))
    limit_group = models.CharField(
        _("shares its limits with"),
        max_length=60,
        blank=True,
        validators=[formula_name],
        help_text=_("Covers with the same name here use up the same limits."),
    )
    deductible = _figure(_("deductible"), _("It is taken off once in each claim."))
    deductible_basis = TextsField(
        _("the deductible is a percentage of"), blank=True, help_text=_("Name a figure that each claim then asks for.")
    )
    coinsurance = _figure(_("coinsurance: share that the insurer pays, %"))
    insured_value = _figure(_("value paid for a total loss"))
    total_loss = _figure(_("damage that counts as a total loss, % of that value"))
    total_loss_only = models.BooleanField(_("it pays only a total loss"), default=False)
    depreciation = _figure(_("highest yearly depreciation on a total loss, %"))

    class Meta(ScopedPart.Meta):
        verbose_name = _("cover")
        verbose_name_plural = _("covers")
