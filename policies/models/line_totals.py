from django.db import models

from common.fields import ExactField
from tariffs.models import Decree


class LineTotal(models.Model):
    """A part of the running total over every insurer, for the terms of one category that began on one day.

    With no cause, it adds up premiums. With one, it adds up the covered claims of that cause, reserves included.
    """

    decree = models.ForeignKey(Decree, models.PROTECT, "+", db_index=False)
    category = models.CharField(max_length=60)
    starts = models.DateField()
    cause = models.CharField(max_length=15, blank=True)
    paid = models.BooleanField()
    # Each insurer's acts add to a part of their own, so that none waits for another's row. Recounts add to part 0.
    part = models.PositiveBigIntegerField(default=0)
    amount = ExactField()
    count = models.IntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["decree", "category", "starts", "cause", "paid", "part"], name="one_line_part"
            )
        ]

    def __str__(self) -> str:
        return f"{self.category} {self.starts} {self.cause}"
