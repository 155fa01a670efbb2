from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Insurer, User


class ApiKey(models.Model):
    """What an insurer's own system signs in with. Only the hash of its secret is kept."""

    insurer = models.ForeignKey(Insurer, models.PROTECT, "+")
    name = models.CharField(_("name"), max_length=60)
    # The opening of the secret, by which people tell keys apart.
    prefix = models.CharField(max_length=20, unique=True)
    digest = models.CharField(max_length=64, unique=True)
    # Its acts are recorded under this account, which is inactive so that nobody can sign in to it.
    actor = models.OneToOneField(User, models.PROTECT, related_name="api_key")
    created_at = models.DateTimeField(default=timezone.now)
    created_by = models.ForeignKey(User, models.PROTECT, "+")
    last_used_on = models.DateField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("api_keys")

    @property
    def audit_name(self) -> str:
        return f"API key {self.prefix}"


class AnsweredCall(models.Model):
    """The answer to a call that acted, kept to give again when the call is retried."""

    insurer = models.ForeignKey(Insurer, models.PROTECT, "+", db_index=False)
    key = models.CharField(max_length=100)
    digest = models.CharField(max_length=64)
    body = models.TextField()
    at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint("insurer", "key", name="answered_once")]

    def __str__(self) -> str:
        return self.key
