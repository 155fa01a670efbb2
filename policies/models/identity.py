"""People and insured objects as records, and the numbers by which each is known."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Jurisdiction, NumberKind


class Identity(models.Model):
    """A party (a holder or an owner) or an insured object, across insurers. Only the authority sees it."""

    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "+", db_index=False)
    is_party = models.BooleanField()

    def __str__(self) -> str:
        return f"{'party' if self.is_party else 'object'} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("identity", args=[self.pk])


class Identifier(models.Model):
    """A number by which one policy names a record. Declared periods and named drivers have numbers, and no record."""

    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "+", db_index=False)
    identity = models.ForeignKey(Identity, models.PROTECT, "identifiers", null=True)
    policy = models.ForeignKey("policies.Policy", models.PROTECT, "identifiers", null=True)
    period = models.ForeignKey("policies.DeclaredPeriod", models.PROTECT, "+", null=True, db_index=False)
    driven = models.ForeignKey("policies.Cover", models.PROTECT, "+", null=True, db_index=False)
    kind = models.CharField(max_length=15, choices=NumberKind)
    # Its letters and digits as typed, and the one spelling of all that the jurisdiction's format takes for it.
    written = models.CharField(max_length=60)
    key = models.CharField(max_length=60)
    name_key = models.CharField(max_length=60, blank=True)
    # It was corrected or undone, or the object has another plate now.
    former = models.BooleanField(default=False)
    # The search for likely duplicates has looked at it.
    compared = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(fields=["key"], name="identifiers_by_key"),
            models.Index(fields=["name_key"], name="identifiers_by_name"),
            models.Index(fields=["period"], condition=models.Q(period__isnull=False), name="identifiers_declared"),
            models.Index(fields=["driven"], condition=models.Q(driven__isnull=False), name="identifiers_of_drivers"),
            models.Index(fields=["id"], condition=models.Q(compared=False), name="identifiers_to_compare"),
        ]

    def __str__(self) -> str:
        return self.written


class Resemblance(models.TextChoices):
    SAME_NUMBER = "same_number", _("Their numbers read alike")
    SAME_NAME = "same_name", _("The same name, with nearly the same number")
    SAME_OBJECT = "same_object", _("They insured the same object, under the same name or nearly the same number")
    SAME_HOLDER = "same_holder", _("One holder insured them in turn, under nearly the same number")


class Likeness(models.Model):
    """Two records that may be one, until the authority merges them or finds that they are `apart`."""

    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "+")
    one = models.ForeignKey(Identity, models.PROTECT, "+", db_index=False)
    other = models.ForeignKey(Identity, models.PROTECT, "+")
    resemblance = models.CharField(max_length=15, choices=Resemblance)
    apart = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint("one", "other", name="one_likeness_a_pair")]

    def __str__(self) -> str:
        return f"{self.one} {self.other}"
