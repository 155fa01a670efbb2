from django.db import models

from common.guards import APPEND_ONLY
from policies.models import SigningKey


class Checkpoint(models.Model):
    """A signed statement of the log's head. The entry's number is kept here, and is not published."""

    guards = APPEND_ONLY

    sequence = models.PositiveBigIntegerField(primary_key=True)
    statement = models.TextField()
    signature = models.TextField()
    key = models.ForeignKey(SigningKey, models.PROTECT, "+", db_index=False)

    class Meta:
        ordering = ["-sequence"]

    def __str__(self) -> str:
        return str(self.sequence)
