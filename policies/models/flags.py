"""What the authority has to see or decide."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business, User
from common.fields import ExactField
from common.guards import Guard, frozen_columns
from quotes.models import Approval

from .claims import Claim
from .policies import Policy, Term


class FlagKind(models.TextChoices):
    BACKDATED = "backdated", _("Issued with a past first day")
    BACKDATED_CANCELLATION = "backdated_cancellation", _("Cancelled from a past day")
    BACKDATED_CHANGE = "backdated_change", _("Changed from a past day")
    LATE_REVERSAL = "late_reversal", _("Undone after it took effect")
    EARLIER_CONTRACT = "earlier_contract", _("Earlier contract")
    IDENTITY_CORRECTED = "identity_corrected", _("Number corrected")
    HISTORY_DIFFERS = "history_differs", _("The corrected number has another claims history")
    CLAIMS_RENUMBERED = "claims_renumbered", _("A correction took claims to a quite different number")
    SOLD_BACK = "sold_back", _("A new holder, with an earlier holder or owner back on the policy")
    BRINGS_MALUS = "brings_malus", _("The new holder or object has a malus that the term does not charge")
    OWNER_DROPPED = "owner_dropped", _("The same holder and object, without the owner who has the history")
    DRIVER_RENUMBERED = "driver_renumbered", _("A driver was replaced by one with nearly the same number")
    RESTATED = "restated", _("An answer was changed at the renewal")
    DOUBTFUL_IDENTIFIER = "doubtful_identifier", _("Doubtful number")
    DOUBLE_COVER = "double_cover", _("Insured twice on the same days")
    MISBOOKED = "misbooked", _("Booked wrongly by an earlier release")
    VOIDED = "voided", _("Voided by the authority")
    INCOMPLETE = "incomplete", _("Lacks a detail that the decree requires")
    PROVISIONAL = "provisional", _("Renewed at a provisional price")
    BELOW_MINIMUM = "below_minimum", _("Imported with a premium below the minimum")
    ABOVE_MAXIMUM = "above_maximum", _("Imported with a premium above the maximum")
    OFF_TARIFF = "off_tariff", _("Imported on terms that the tariff does not price")
    NEW_BUSINESS = "new_business", _("Imported, though it looks like new business")
    VOIDED_BEFORE = "voided_before", _("Imported again after the authority voided it")
    CLAIM_INCOMPLETE = "claim_incomplete", _("Claim paid with no basis recorded")
    CLAIM_NO_TRIP = "claim_no_trip", _("Accident on a day with no trip declared")
    CLAIM_AFTER_RENEWAL = "claim_after_renewal", _("Paid after an early renewal, which it does not load")
    CLAIM_OVERPAID = "claim_overpaid", _("Paid more than its cover or its facts now allow")
    CLAIM_BACKDATED = "claim_backdated", _("Accident before the cover was recorded")
    CLAIM_HOUR_UNKNOWN = "claim_hour_unknown", _("Accident on a partly covered day, with no hour")
    CLAIM_REDATED = "claim_redated", _("Day of the accident corrected")
    CLAIM_RESTATED = "claim_restated", _("The driver or an answer that bonus-malus reads was changed")
    CLAIM_VOIDED = "claim_voided", _("Claim voided")

    @property
    def code(self) -> str:
        """As the `flags` of its policy or claim list it."""
        return self.value.removeprefix("claim_")


class Flag(Business):
    """An index of what the facts of a policy and its claims give the inspector to look at."""

    policy = models.ForeignKey(Policy, models.PROTECT, "flag_rows")
    claim = models.ForeignKey(Claim, models.PROTECT, "flag_rows", null=True)
    kind = models.CharField(max_length=25, choices=FlagKind)
    day = models.DateField()
    at = models.DateTimeField()
    by = models.ForeignKey(User, models.PROTECT, "+", null=True, db_index=False)
    note = models.TextField(blank=True)
    amount = ExactField(null=True)
    currency = models.CharField(max_length=5, blank=True)
    # What was flagged has been undone or put right since. The inspector still sees it.
    undone = models.BooleanField(default=False)
    # It came with a whole file. The inspector's list counts these, and names them only when asked.
    of_import = models.BooleanField(default=False, db_default=False)

    class Meta:
        ordering = ["-at", "-pk"]
        indexes = [
            models.Index(fields=["-at", "-id"], name="flags_by_moment"),
            models.Index(fields=["kind"], name="flags_by_kind"),
        ]

    def __str__(self) -> str:
        return f"{self.policy} {self.kind}"

    @property
    def code(self) -> str:
        return FlagKind(self.kind).code


class Overlap(models.Model):
    """Days on which an import found one object insured twice. Each of the two policies has a row."""

    guards = frozen_columns("policy_id", "term_id", "other_term_id", "starts", "until")

    policy = models.ForeignKey(Policy, models.PROTECT, "overlaps")
    term = models.ForeignKey(Term, models.PROTECT, "+")
    other_term = models.ForeignKey(Term, models.PROTECT, "+", db_index=False)
    starts = models.DateField()
    until = models.DateField()
    found_at = models.DateTimeField(default=timezone.now)
    is_settled = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.policy} {self.starts}"


class VoidRequest(Business):
    """An insurer asks the authority to agree that a term never should have existed."""

    guards = (Guard("UPDATE", "OLD.status <> 'filed'"), Guard("DELETE"))

    policy = models.ForeignKey(Policy, models.PROTECT, "void_requests")
    term = models.ForeignKey(Term, models.PROTECT, "+", db_index=False)
    reason = models.TextField(_("reason"))
    filed_at = models.DateTimeField(_("filed"), default=timezone.now)
    filed_by = models.ForeignKey(User, models.PROTECT, "+", null=True, db_index=False)
    status = models.CharField(_("status"), max_length=10, choices=Approval, default=Approval.FILED)
    comment = models.TextField(_("the authority's comment"), blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.policy)

    def get_absolute_url(self) -> str:
        return reverse("policy", args=[self.policy.number])
