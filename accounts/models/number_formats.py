from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from stdnum.util import get_number_modules

from .organisations import Jurisdiction


class NumberKind(models.TextChoices):
    PARTY = "party", _("Identity or tax number")
    PLATE = "plate", _("Plate")
    CHASSIS = "chassis", _("Chassis number")
    SHIP = "ship_number", _("Ship's number")


def validate_scheme(name: str) -> None:
    modules: Iterable[Any] = get_number_modules()
    if f"stdnum.{name}" not in {module.__name__ for module in modules}:
        raise ValidationError(_("python-stdnum has no scheme of that name."))


class NumberFormat(models.Model):
    """How a jurisdiction writes one kind of number, so that two spellings of it are known for one."""

    jurisdiction = models.ForeignKey(Jurisdiction, models.CASCADE, "number_formats", verbose_name=_("jurisdiction"))
    kind = models.CharField(_("kind of number"), max_length=15, choices=NumberKind)
    prefixes = models.CharField(
        _("prefixes that may be left out"), max_length=200, blank=True, help_text=_("Separate them with commas.")
    )
    ignore_leading_zeros = models.BooleanField(_("leading zeros may be left out"), default=False)
    alike = models.CharField(
        _("characters typed for one another"),
        max_length=60,
        blank=True,
        validators=[RegexValidator(r"^[A-Z0-9]{2}( [A-Z0-9]{2})*\Z")],
        help_text=_("Pairs, with spaces between them. “O0” reads the letter O as a zero."),
    )
    placeholders = models.TextField(
        _("words that mean there is no number yet"),
        max_length=2000,
        blank=True,
        help_text=_("Separate them with commas."),
    )
    shortest = models.PositiveSmallIntegerField(
        _("fewest characters"), default=1, help_text=_("A shorter number has to be confirmed, and is flagged.")
    )
    scheme = models.CharField(
        _("check digit"),
        max_length=40,
        blank=True,
        validators=[validate_scheme],
        help_text=_("The name of a python-stdnum scheme, such as “imo”. A wrong check digit has to be confirmed."),
    )

    class Meta:
        ordering = ["jurisdiction", "kind"]
        constraints = [models.UniqueConstraint("jurisdiction", "kind", name="one_format_a_kind")]
        verbose_name = _("number format")
        verbose_name_plural = _("number formats")

    def __str__(self) -> str:
        return f"{self.jurisdiction} · {self.get_kind_display()}"
