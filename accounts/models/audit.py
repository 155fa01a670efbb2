import hashlib
import json
from datetime import UTC, datetime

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
    action = models.CharField(_("act"), max_length=40, db_index=True)
    subject = models.CharField(_("record"), max_length=120, db_index=True)
    reason = models.TextField(_("why"), blank=True)
    details = models.JSONField(_("details"), default=dict)
    insurer = models.ForeignKey(Insurer, models.PROTECT, "+", null=True, verbose_name=_("insurer"))
    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "+", null=True, verbose_name=_("jurisdiction"))
    digest = models.CharField(max_length=64)

    objects = BusinessQuerySet.as_manager()

    class Meta:
        ordering = ["-sequence"]

    def __str__(self) -> str:
        return f"{self.sequence} {self.action} {self.subject}"

    def digest_after(self, previous: str) -> str:
        return hashlib.sha256(self.text_after(previous).encode()).hexdigest()

    def text_after(self, previous: str) -> str:
        when = self.at.astimezone(UTC).isoformat(timespec="microseconds")
        facts = [previous, self.sequence, when, self.actor, self.action, self.subject, self.reason, self.details]
        return json.dumps([*facts, self.insurer_id, self.jurisdiction_id], sort_keys=True)


class WaitingEntries(models.Model):
    """The entries of an act that ended while another had the chain. The next to have it numbers them."""

    guards = (Guard("UPDATE"),)
    _KEPT = ("actor", "action", "subject", "reason", "details", "insurer_id", "jurisdiction_id")

    content = models.JSONField()

    def __str__(self) -> str:
        return str(self.pk)

    @classmethod
    def of(cls, entries: list[AuditEntry]) -> "WaitingEntries":
        rows = [{name: getattr(each, name) for name in cls._KEPT} | {"at": each.at.isoformat()} for each in entries]
        return cls(content=rows)

    def entries(self) -> list[AuditEntry]:
        return [AuditEntry(**row | {"at": datetime.fromisoformat(row["at"])}) for row in self.content]
