from django.db import models
from django.utils import timezone

from accounts.models import Business, Insurer, OutgoingMail, User
from common.guards import APPEND_ONLY

from .documents import Document


class Mailing(Business):
    """A document on its way to one address. Its `mail` says what became of it."""

    guards = APPEND_ONLY

    document = models.ForeignKey(Document, models.PROTECT, "mailings")
    mail = models.OneToOneField(OutgoingMail, models.PROTECT, related_name="mailing")
    # Empty when the site sent it by itself.
    by = models.ForeignKey(User, models.PROTECT, "+", null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.document)


class AutomaticMailing(models.Model):
    """An insurer's choice to have each new certificate and renewal notice sent."""

    insurer = models.OneToOneField(Insurer, models.CASCADE, primary_key=True, related_name="+")
    since = models.DateTimeField(default=timezone.now)
    # The number of the last entry of the audit log that was looked at.
    followed_to = models.PositiveBigIntegerField()

    def __str__(self) -> str:
        return str(self.insurer)
