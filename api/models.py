from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Insurer, User


class ApiKeyQuerySet(models.QuerySet["ApiKey"]):
    def kept_by(self, user: User) -> Self:
        """An insurer's keys are its managers' in common. A police key is its creator's alone."""
        return self.filter(insurer=user.insurer_id) if user.insurer_id else self.filter(insurer=None, created_by=user)


class ApiKey(models.Model):
    """What an insurer's own system, or the police's, signs in with. Only the hash of its secret is kept."""

    # A police key has none. It looks up covers where its creator may, and for as long.
    insurer = models.ForeignKey(Insurer, models.PROTECT, "+", null=True)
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

    objects = ApiKeyQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("api_keys")

    @property
    def audit_name(self) -> str:
        return f"API key {self.prefix}"

    @property
    def jurisdiction_id(self) -> int | None:
        """Under which the log files a police key's creation and revocation, so that its authority reads them."""
        return None if self.insurer_id else self.created_by.jurisdictions.values_list("pk", flat=True).first()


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
