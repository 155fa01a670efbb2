"""What the rows of a version have in common. Their fields carry the names of the engine's specification."""

from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import TextsField
from common.guards import Guard, frozen_while
from common.language import pick

from ..engine.spec import CODE_PATTERN, NAME_PATTERN
from .decrees import UNLESS_DRAFT, TariffVersion

formula_name = RegexValidator(NAME_PATTERN, _("Use small letters, digits and _, starting with a letter."))
plain_code = RegexValidator(CODE_PATTERN, _("Use letters without accents, digits, - and _."))


def frozen_with_parent(table: str, column: str) -> tuple[Guard, ...]:
    return frozen_while(UNLESS_DRAFT.format(version=f"(SELECT version_id FROM {table} WHERE id = {{row}}.{column})"))


class Ordered(models.Model):
    position = models.PositiveIntegerField(_("order"), blank=True, default=0, help_text=_("Leave it at 0 to go last."))

    class Meta:
        abstract = True
        ordering = ["position", "pk"]


class VersionPart(Ordered):
    guards = frozen_while(UNLESS_DRAFT.format(version="{row}.version_id"))

    version = models.ForeignKey(TariffVersion, models.CASCADE, "%(class)s_set", verbose_name=_("tariff version"))
    code = models.CharField(_("code"), max_length=60, validators=[formula_name])

    class Meta(Ordered.Meta):
        abstract = True

    def __str__(self) -> str:
        return pick(getattr(self, "label", None), self.code)


class ScopedPart(VersionPart):
    categories = models.JSONField(_("categories"), default=list, blank=True, help_text=_("Tick none for all of them."))
    label = TextsField(_("label"))
    source = models.CharField(_("article"), max_length=200, blank=True)

    class Meta(VersionPart.Meta):
        abstract = True
