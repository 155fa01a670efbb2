"""What an installation remembers of the tariffs that ship with the product."""

from django.db import models

from .decrees import TariffVersion


class ShippedChoice(models.Model):
    """The shipped tariffs that the operator wants. There is one row at most, and with none all are wanted."""

    codes = models.JSONField()

    def __str__(self) -> str:
        return ", ".join(self.codes)


class Transcription(models.Model):
    """A version installed for review, as it was shipped. Staff may change the version before they publish it."""

    version = models.OneToOneField(TariffVersion, models.CASCADE, related_name="transcription")
    # A later release's corrections are compared with it.
    document = models.JSONField()
    content_hash = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.version.audit_name
