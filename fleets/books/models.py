from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactField
from policies.models import Policy


class Outcome(models.TextChoices):
    READY = "ready", _("To be imported")
    IMPORTED = "imported", _("Imported")
    KNOWN = "known", _("Already in the register")
    REPEATED = "repeated", _("Repeats an earlier row")
    REFUSED = "refused", _("Refused")
    SKIPPED = "skipped", _("Not a policy")
    UNDONE = "undone", _("Taken back")

    @property
    def tone(self) -> str:
        return {"ready": "good", "imported": "good", "refused": "bad"}.get(self.value, "")


class BookRow(models.Model):
    """What became of one row of a book, or what would."""

    book = models.ForeignKey("fleets.FleetFile", models.CASCADE, "book_rows", db_index=False)
    row = models.PositiveIntegerField()
    own_number = models.CharField(max_length=40, blank=True)
    label = models.CharField(max_length=200, blank=True)
    outcome = models.CharField(max_length=10, choices=Outcome)
    # In the language of whoever asked for the work.
    message = models.TextField(blank=True)
    findings = models.JSONField(default=list)
    # The kinds of its findings, each with a space on either side.
    kinds = models.CharField(max_length=200, blank=True)
    premium = ExactField(null=True)
    currency = models.CharField(max_length=5, blank=True)
    policy = models.ForeignKey(Policy, models.PROTECT, "+", null=True, db_index=False)
    # Only until it is imported: the policy as it was read.
    sold = models.JSONField(null=True)
    # The keys by which a later row finds it: of its own number, its plate or ship's number, and its chassis.
    own_key = models.CharField(max_length=60, blank=True)
    mark_key = models.CharField(max_length=60, blank=True)
    chassis_key = models.CharField(max_length=60, blank=True)

    class Meta:
        ordering = ["row"]
        constraints = [models.UniqueConstraint("book", "row", name="book_row_once")]
        indexes = [
            models.Index(fields=["book", key], name=f"book_rows_by_{key}")
            for key in ("own_key", "mark_key", "chassis_key")
        ]

    def __str__(self) -> str:
        return str(self.row)
