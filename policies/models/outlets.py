"""An insurer's brokers and branches."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Insurer, User

LONGEST_NAME = 200


class OutletKind(models.TextChoices):
    BROKER = "broker", _("Broker")
    BRANCH = "branch", _("Branch")


class Outlet(models.Model):
    """A broker or a branch, through which an insurer sells. It is retired, and never deleted."""

    insurer = models.ForeignKey(Insurer, models.PROTECT, "+")
    kind = models.CharField(max_length=6, choices=OutletKind)
    name = models.CharField(max_length=LONGEST_NAME)
    reference = models.CharField(max_length=60, blank=True)
    retired = models.BooleanField(default=False)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("outlet", args=[self.pk])

    @property
    def other_names(self) -> list[str]:
        return [each.text for each in self.names.all() if each.text != self.name]


class OutletName(models.Model):
    """A name that means one outlet: its own, an earlier one, or another that policies bear."""

    outlet = models.ForeignKey(Outlet, models.CASCADE, "names")
    insurer = models.ForeignKey(Insurer, models.PROTECT, "+", db_index=False)
    kind = models.CharField(max_length=6, choices=OutletKind)
    text = models.CharField(max_length=LONGEST_NAME)
    # The same however the name is cased, accented or punctuated.
    key = models.CharField(max_length=LONGEST_NAME)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint("insurer", "kind", "key", name="one_outlet_a_name")]

    def __str__(self) -> str:
        return self.text


class BranchMember(models.Model):
    """What this person issues belongs to this branch, unless they choose another."""

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    branch = models.ForeignKey(Outlet, models.CASCADE, "members")

    def __str__(self) -> str:
        return str(self.user)
