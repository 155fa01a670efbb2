from django.conf import settings
from django.db import models
from django.utils import timezone

from common.guards import APPEND_ONLY
from common.locales import LONGEST_CODE


class WordingRevision(models.Model):
    """A jurisdiction's whole wording of its documents in one language, as one change left it."""

    guards = APPEND_ONLY

    jurisdiction = models.ForeignKey("accounts.Jurisdiction", models.PROTECT, "wording_revisions")
    number = models.PositiveIntegerField()
    language = models.CharField(max_length=LONGEST_CODE)
    # By the English message.
    phrases = models.JSONField()
    changed_count = models.PositiveIntegerField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+")
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint("jurisdiction", "number", name="one_wording_revision_each")]

    def __str__(self) -> str:
        return f"{self.jurisdiction.code} · {self.language} · {self.number}"
