from typing import Any

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _

from ..number_choices import number_choices
from .organisations import Insurer, Jurisdiction


class Role(models.TextChoices):
    EDITOR = "editor", _("Authority editor")
    APPROVER = "approver", _("Approver")
    INSPECTOR = "inspector", _("Inspector")
    MANAGER = "manager", _("Insurer manager")
    CLERK = "clerk", _("Insurer clerk")
    POLICE = "police", _("Police")


AUTHORITY = (Role.EDITOR, Role.APPROVER, Role.INSPECTOR)
INSURERS = (Role.MANAGER, Role.CLERK)


def title_of(role: str, is_operator: bool) -> str:
    return str(_("Operator") if is_operator else Role(role).label if role else _("No role"))


class User(AbstractUser):
    """A member of an authority, an insurer or the police. A superuser is the installation's operator."""

    role = models.CharField(_("role"), max_length=10, choices=Role, blank=True)
    insurer = models.ForeignKey(Insurer, models.PROTECT, "users", null=True, blank=True, verbose_name=_("insurer"))
    jurisdictions = models.ManyToManyField(
        Jurisdiction,
        "staff",
        blank=True,
        verbose_name=_("jurisdictions"),
        help_text=_("For the authority's staff and the police."),
    )
    language = models.CharField(_("language of e-mails"), max_length=2, choices=settings.LANGUAGES, default="es")
    number_choice = models.CharField(
        _("numbers"),
        max_length=10,
        choices=number_choices,
        blank=True,
        help_text=_(
            "How pages show numbers to you, and read those that you type. Documents keep their jurisdiction's."
        ),
    )
    is_demo = models.BooleanField(_("demonstration data"), default=False, editable=False)
    # Raising it signs the user out everywhere.
    session_epoch = models.PositiveIntegerField(default=0, editable=False)

    class Meta:
        verbose_name = _("user")
        verbose_name_plural = _("users")
        constraints = [
            models.CheckConstraint(
                name="insurer_goes_with_role",
                condition=models.Q(role__in=["manager", "clerk"], insurer__isnull=False, is_superuser=False)
                | (~models.Q(role__in=["manager", "clerk"]) & models.Q(insurer__isnull=True)),
                violation_error_message=_("An insurer's manager or clerk needs an insurer; nobody else has one."),
            )
        ]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.is_staff = self.is_superuser or self.role in AUTHORITY
        super().save(*args, **kwargs)

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        value = f"{self.session_epoch} {self.password}"
        return salted_hmac("accounts.User.session", value, secret, algorithm="sha256").hexdigest()

    def end_sessions(self) -> None:
        User.objects.filter(pk=self.pk).update(session_epoch=models.F("session_epoch") + 1)
        self.refresh_from_db(fields=["session_epoch"])

    @property
    def audit_name(self) -> str:
        return self.username

    @property
    def title(self) -> str:
        return title_of(self.role, self.is_superuser)

    def has_role(self, *roles: str) -> bool:
        """The operator may act as any of the authority's roles, and never as an insurer."""
        return self.is_active and (self.role in roles or (self.is_superuser and any(r in AUTHORITY for r in roles)))

    @property
    def employer(self) -> Insurer:
        assert self.insurer is not None, "Only an insurer's user has an employer."
        return self.insurer

    def workplaces(self) -> models.QuerySet[Jurisdiction]:
        """Where the user supervises, or where their insurer holds a licence. The police have none, so see no record."""
        if self.is_superuser:
            return Jurisdiction.objects.all()
        if self.insurer_id:
            return Jurisdiction.objects.filter(licences__insurer=self.insurer_id)
        return self.jurisdictions.all() if self.role in AUTHORITY else Jurisdiction.objects.none()

    def jurisdictions_served(self) -> models.QuerySet[Jurisdiction]:
        """The user's workplaces or, for the police, where they may look up a cover."""
        return self.jurisdictions.all() if self.role == Role.POLICE and not self.is_superuser else self.workplaces()

    def supervises(self, jurisdiction: Jurisdiction, *roles: str) -> bool:
        return self.has_role(*(roles or AUTHORITY)) and self.workplaces().filter(pk=jurisdiction.pk).exists()
