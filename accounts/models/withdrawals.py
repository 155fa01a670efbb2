from django.db import models
from django.utils.translation import gettext_lazy as _

from .organisations import Licence


class LicenceWithdrawal(models.Model):
    """It stands beside a licence that it keeps suspended. Undoing it removes it, and the log keeps both acts."""

    licence = models.OneToOneField(Licence, models.CASCADE, related_name="withdrawal")
    day = models.DateField(_("withdrawn from"))
    # The suspension that held before it, which holds again if it is undone.
    was_suspended = models.BooleanField(default=False)
    earlier_reason = models.TextField(blank=True)

    def __str__(self) -> str:
        return str(self.licence)
