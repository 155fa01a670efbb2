from django.db import models

from common.guards import APPEND_ONLY


class Crest(models.Model):
    """A picture that heads an authority's documents. They name it by its hash, so it outlives its replacement."""

    guards = APPEND_ONLY

    sha256 = models.CharField(primary_key=True, max_length=64)
    png = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256
