"""What is recorded beside a version, whose own row never changes once it is published."""

from django.db import models
from django.utils import timezone

from accounts.models import User
from common.guards import APPEND_ONLY

from .decrees import TariffVersion


class Withdrawal(models.Model):
    """The version prices nothing new. The quotes that used it keep it."""

    guards = APPEND_ONLY

    version = models.OneToOneField(TariffVersion, models.PROTECT, related_name="withdrawal")
    # The version that was published with the same first day, if that is why.
    replaced_by = models.ForeignKey(TariffVersion, models.PROTECT, "+", null=True)
    reason = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, "+", null=True)
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.version.audit_name

    @property
    def jurisdiction_id(self) -> int:
        return self.version.jurisdiction_id


class OfferedCorrection(models.Model):
    """A better transcription that came with a release, and the draft in which it was offered."""

    version = models.ForeignKey(TariffVersion, models.PROTECT, "+")
    # None once the staff have discarded it.
    draft = models.OneToOneField(TariffVersion, models.SET_NULL, null=True, related_name="offered_correction")
    # The transcription as it was shipped. The next one is compared with it.
    document = models.JSONField()
    content_hash = models.CharField(max_length=64)
    # Each has a `source` and a `text` in every language.
    reasons = models.JSONField()
    # Each has the `path` of what both sides changed, with the value that was `kept` and the one that was `shipped`.
    conflicts = models.JSONField()

    def __str__(self) -> str:
        return self.version.audit_name
