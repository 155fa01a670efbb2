from datetime import timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from .organisations import Insurer, Jurisdiction
from .users import Role, User, title_of

INVITATION_DAYS = 7


class Invitation(models.Model):
    """Rights that wait for their holder. Only a digest of the link's token is kept."""

    email = models.EmailField(_("e-mail address"))
    language = models.CharField(_("language of e-mails"), max_length=2, choices=settings.LANGUAGES, default="es")
    role = models.CharField(_("role"), max_length=10, choices=Role, blank=True)
    insurer = models.ForeignKey(Insurer, models.CASCADE, "+", null=True, blank=True, verbose_name=_("insurer"))
    jurisdictions = models.ManyToManyField(Jurisdiction, "+", blank=True, verbose_name=_("jurisdictions"))
    is_superuser = models.BooleanField(default=False)
    # Empty when it was made at the server's command line.
    invited_by = models.ForeignKey(User, models.CASCADE, "+", null=True)
    sent_at = models.DateTimeField(default=timezone.now)
    digest = models.CharField(max_length=64, unique=True)

    class Meta:
        ordering = ["email"]

    def __str__(self) -> str:
        return self.email

    @property
    def title(self) -> str:
        return title_of(self.role, self.is_superuser)

    @property
    def has_expired(self) -> bool:
        return timezone.now() > self.sent_at + timedelta(days=INVITATION_DAYS)
