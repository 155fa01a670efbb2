from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactField, TextsField

from .decrees import TariffVersion, above_zero
from .parts import Ordered, VersionPart, formula_name, frozen_with_parent, plain_code

KEY_SEPARATOR = "|"


def split_key(key: str) -> tuple[str, ...]:
    return tuple(key.split(KEY_SEPARATOR)) if key else ()


class TableUnit(models.TextChoices):
    MONEY = "money", _("Amounts")
    PERCENT = "percent", _("Percentages")
    PER_MILLE = "per_mille", _("Rates per thousand")
    COEFFICIENT = "coefficient", _("Coefficients")
    CLASS = "class", _("Groups, zones or classes")


class RateTable(VersionPart):
    label = TextsField(_("label"))
    source = models.CharField(_("article"), max_length=200, blank=True)
    unit = models.CharField(_("its figures are"), max_length=12, choices=TableUnit, default=TableUnit.MONEY)
    relation = models.CharField(
        _("relation to check"),
        max_length=300,
        blank=True,
        help_text=_("How the headings of one axis relate, such as year = 12 * month."),
    )
    tolerance = ExactField(_("difference allowed"), null=True, blank=True)

    class Meta(VersionPart.Meta):
        verbose_name = _("rate table")
        verbose_name_plural = _("rate tables")


class AxisKind(models.TextChoices):
    CHOICES = "choices", _("Choices")
    BANDS = "bands", _("Bands of a number")


class Axis(Ordered):
    guards = frozen_with_parent("tariffs_ratetable", "table_id")

    table = models.ForeignKey(RateTable, models.CASCADE, "axes")
    name = models.CharField(
        _("looked up by"),
        max_length=60,
        validators=[formula_name],
        help_text=_("The code of a question or of a value."),
    )
    kind = models.CharField(_("kind of headings"), max_length=10, choices=AxisKind)
    across = models.BooleanField(_("shown as columns"), default=False)
    label = TextsField(_("label"), blank=True)
    rising = models.BooleanField(_("the risk rises along it"), default=False)
    resolution = ExactField(
        _("smallest step"),
        null=True,
        blank=True,
        validators=[above_zero],
        help_text=_("For finding gaps between bands. It is 1 for a question in whole numbers."),
    )
    gaps_declared = models.BooleanField(_("the decree leaves gaps between its bands"), default=False)
    keys = models.JSONField(_("headings"), default=list)

    class Meta(Ordered.Meta):
        verbose_name = _("axis")
        verbose_name_plural = _("axes")

    def __str__(self) -> str:
        return self.name


class CellStatus(models.TextChoices):
    OK = "ok", _("As printed")
    CORRECTED = "corrected", _("Corrected")
    DOUBTFUL = "doubtful", _("Doubtful")
    MISSING = "missing", _("Missing")
    IMPOSSIBLE = "impossible", _("Impossible")


class RateCell(models.Model):
    guards = frozen_with_parent("tariffs_ratetable", "table_id")

    table = models.ForeignKey(RateTable, models.CASCADE, "cells", verbose_name=_("rate table"))
    key = models.CharField(_("headings"), max_length=1000, blank=True)
    figure = ExactField(_("figure in use"), null=True, blank=True)
    percent = ExactField(
        _("or a percentage"),
        null=True,
        blank=True,
        validators=[above_zero],
        help_text=_("For a figure that the decree gives as a percentage of another. It follows when that one changes."),
    )
    percent_of = models.CharField(_("percentage of"), max_length=1000, blank=True, default="")
    class_name = models.CharField(
        _("or a class's name"), max_length=60, blank=True, default="", validators=[plain_code]
    )
    printed = models.CharField(_("as printed"), max_length=60, blank=True, help_text=_("Only where it differs."))
    status = models.CharField(_("status"), max_length=10, choices=CellStatus, default=CellStatus.OK)
    note = TextsField(_("note"), blank=True, long=True)

    class Meta:
        constraints = [models.UniqueConstraint("table", "key", name="one_cell_a_key")]
        verbose_name = _("rate cell")
        verbose_name_plural = _("rate cells")

    def __str__(self) -> str:
        return f"{self.table} [{self.key}]"

    @property
    def version(self) -> TariffVersion:
        return self.table.version

    @property
    def headings(self) -> tuple[str, ...]:
        return split_key(self.key)
