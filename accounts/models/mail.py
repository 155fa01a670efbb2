from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from .invitations import Invitation
from .users import User


class MailState(models.TextChoices):
    QUEUED = "queued", pgettext_lazy("e-mail", "Waiting to be sent")
    DELAYED = "delayed", pgettext_lazy("e-mail", "Delayed")
    SENT = "sent", pgettext_lazy("e-mail", "Sent")
    FAILED = "failed", pgettext_lazy("e-mail", "Not sent")


class MailProblem(models.TextChoices):
    SERVER = "server", _("The mail server could not be used.")
    ADDRESS = "address", _("The mail server refused the address.")
    MESSAGE = "message", _("The mail server refused the message.")
    UNWRITTEN = "unwritten", _("The message could not be prepared.")
    OUTDATED = "outdated", _("What it was to carry is no longer valid.")


_TONES: dict[str, str] = {MailState.DELAYED: "warn", MailState.SENT: "good", MailState.FAILED: "bad"}


class OutgoingMail(models.Model):
    """One message to one address, and what became of it. It is sent once the mail server has taken it."""

    to = models.CharField(max_length=254)
    # It may hold a link that opens an account. So it is encrypted, and erased as the last attempt ends.
    text = models.TextField(blank=True)
    # One that is withdrawn or sent again takes its unsent message with it.
    invitation = models.OneToOneField(Invitation, models.CASCADE, related_name="mail", null=True)
    # Who is told in the site if it cannot be sent.
    owner = models.ForeignKey(User, models.SET_NULL, "+", null=True)
    state = models.CharField(max_length=10, choices=MailState, default=MailState.QUEUED)
    problem = models.CharField(max_length=10, choices=MailProblem, blank=True)
    # The server's own words, for the operator.
    reply = models.CharField(max_length=200, blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    queued_at = models.DateTimeField(default=timezone.now)
    ended_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.pk)

    @property
    def tone(self) -> str:
        return _TONES.get(self.state, "")
