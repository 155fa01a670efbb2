"""What is recorded beside the register: levies paid over, and stabilisation reserves."""

from django.db import models
from django.utils import timezone

from accounts.models import Business, User
from common.fields import ExactField
from common.guards import APPEND_ONLY
from tariffs.models import Decree


class Recorded(Business):
    guards = APPEND_ONLY

    decree = models.ForeignKey(Decree, models.PROTECT, "+")
    currency = models.CharField(max_length=5)
    amount = ExactField()
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, "+", db_index=False)

    class Meta:
        abstract = True


class LevySettlement(Recorded):
    """Levies that an insurer paid over. A negative one takes back a mistake."""

    paid_on = models.DateField()
    reference = models.CharField(max_length=100)

    class Meta:
        ordering = ["paid_on", "pk"]
        constraints = [models.UniqueConstraint("insurer", "decree", "reference", name="settled_once")]

    def __str__(self) -> str:
        return f"{self.insurer.code} {self.decree.code} {self.reference}"


class StabilisationReserve(Recorded):
    """The reserve that the authority set for a year, with the figures that it saw. The latest for a year stands."""

    year = models.PositiveSmallIntegerField()
    earned = ExactField()
    expected_ratio = ExactField()
    expected = ExactField()
    actual = ExactField()
    grounds = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.insurer.code} {self.decree.code} {self.year}"
