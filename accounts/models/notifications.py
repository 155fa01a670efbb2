from django.db import models
from django.utils import timezone
from django.utils.translation import gettext

from .users import User


class Notification(models.Model):
    """`template` is kept in English, so that it can be shown in whatever language its reader has chosen."""

    user = models.ForeignKey(User, models.CASCADE, "notifications")
    at = models.DateTimeField(default=timezone.now)
    template = models.CharField(max_length=200)
    subject = models.CharField(max_length=120)
    url = models.CharField(max_length=200)
    read = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index("user", condition=models.Q(read=False), name="unread_notifications")]

    def __str__(self) -> str:
        return gettext(self.template) % {"subject": self.subject}
