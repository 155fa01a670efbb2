import hashlib
import json
from datetime import UTC

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.guards import APPEND_ONLY, Guard

from .organisations import Insurer, Jurisdiction
from .tenancy import BusinessQuerySet


class AuditEntry(models.Model):
    """One act. Its digest covers the entry before it, so that no entry can change or vanish unnoticed."""

    guards = APPEND_ONLY

    sequence = models.PositiveBigIntegerField(_("no."), primary_key=True)
    at = models.DateTimeField(_("when"))
    actor = models.CharField(_("who"), max_length=150)
    action = models.CharField(_("act"), max_length=40)
    subject = models.CharField(_("record"), max_length=120)
    reason = models.TextField(_("why"), blank=True)
    details = models.JSONField(_("details"), default=dict)
    insurer = models.ForeignKey(Insurer, models.PROTECT, "+", null=True, db_index=False, verbose_name=_("insurer"))
    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "+", null=True, verbose_name=_("jurisdiction"))
    digest = models.CharField(max_length=64)

    objects = BusinessQuerySet.as_manager()

    class Meta:
        ordering = ["-sequence"]
        # With db_index, PostgreSQL would keep a second index of each text, for searches by prefix that nothing makes.
        indexes = [
            models.Index(fields=["insurer", "sequence"], name="log_of_insurer"),
            models.Index(fields=["action"], name="log_by_action"),
            models.Index(fields=["subject"], name="log_by_subject"),
        ]

    def __str__(self) -> str:
        return f"{self.sequence} {self.action} {self.subject}"

    def digest_after(self, previous: str) -> str:
        return hashlib.sha256(self.text_after(previous).encode()).hexdigest()

    def text_after(self, previous: str) -> str:
        when = self.at.astimezone(UTC).isoformat(timespec="microseconds")
        facts = [previous, self.sequence, when, self.actor, self.action, self.subject, self.reason, self.details]
        return json.dumps([*facts, self.insurer_id, self.jurisdiction_id], sort_keys=True)


class WaitingEntry(models.Model):
    """An entry of an act that ended while another had the chain. The next to have the chain numbers it.

    Its columns refuse whatever an entry's would, so that a bad entry fails its own act and not the next one.
    """

    guards = (Guard("UPDATE"),)
    _FACTS = ("at", "actor", "action", "subject", "reason", "details", "insurer_id", "jurisdiction_id")

    at = models.DateTimeField()
    actor = models.CharField(max_length=150)
    action = models.CharField(max_length=40)
    subject = models.CharField(max_length=120)
    reason = models.TextField(blank=True)
    details = models.JSONField(default=dict)
    insurer = models.ForeignKey(Insurer, models.PROTECT, "+", null=True, db_index=False)
    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "+", null=True, db_index=False)

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"

    @classmethod
    def of(cls, entry: AuditEntry) -> "WaitingEntry":
        return cls(**{name: getattr(entry, name) for name in cls._FACTS})

    def as_entry(self) -> AuditEntry:
        """With no number and no digest yet."""
        return AuditEntry(**{name: getattr(self, name) for name in self._FACTS})
