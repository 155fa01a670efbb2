from datetime import date
from decimal import Decimal

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business, BusinessQuerySet, User
from common.attachments import attachment_path
from common.fields import ExactField
from common.guards import APPEND_ONLY, frozen_columns
from tariffs.models import Cause, Damage, Decree, Payee

from .policies import OWNERS, Cover, Policy


class ClaimQuerySet(BusinessQuerySet["Claim"]):
    def late(self, today: date) -> "ClaimQuerySet":
        """Notified after its deadline, or still open past the day by which it had to be paid."""
        unpaid = models.Q(payment_due__lt=today, first_paid_at=None, closed_on=None, denial="")
        return self.filter(models.Q(notified_late=True) | unpaid)


class Claim(Business):
    """A claim as it stands. Its events hold every change, and its amounts are their sums."""

    guards = frozen_columns("number", *OWNERS, "policy_id", "currency")

    number = models.CharField(_("number"), max_length=40, unique=True)
    policy = models.ForeignKey(Policy, models.PROTECT, "claims")
    cover = models.ForeignKey(Cover, models.PROTECT, "claims")
    decree = models.ForeignKey(Decree, models.PROTECT, "+")
    category = models.CharField(max_length=60)
    recorded_at = models.DateTimeField(default=timezone.now)

    occurred_on = models.DateField(_("day of the accident"))
    occurred_at = models.TimeField(_("hour of the accident"), null=True, blank=True)
    known_on = models.DateField(_("day the insured knew of it"))
    notified_on = models.DateField(_("day the insurer was told"))
    description = models.TextField(_("what happened"))
    cause = models.CharField(_("cause"), max_length=15, choices=Cause, default=Cause.AT_FAULT)
    evidence = models.TextField(_("evidence of the cause"), blank=True)
    theft_reported = models.BooleanField(_("the theft was reported to the police"), default=False)
    recovered_on = models.DateField(_("day it was recovered"), null=True, blank=True)
    # The cause that bonus-malus goes by: at fault, until another is proven.
    proven_cause = models.CharField(max_length=15, choices=Cause, default=Cause.AT_FAULT)
    # The code of the policy rule that excludes the claim or exonerates the insurer.
    denial = models.CharField(_("not covered, because"), max_length=60, blank=True)

    injuries = models.BooleanField(_("someone was injured or killed"), default=False)
    state_vehicle = models.BooleanField(_("a State vehicle was involved"), default=False)
    intoxication = models.BooleanField(_("a driver was intoxicated"), default=False)
    official_report = models.CharField(_("reference of the authorities' report"), max_length=200, blank=True)
    joint_declaration_on = models.DateField(_("day the joint declaration was handed in"), null=True, blank=True)
    shared_fault = models.BooleanField(_("fault cannot be placed between tractor and trailer"), default=False)
    invited_to_appraisal = models.BooleanField(_("the owner was invited to the appraisal"), default=False)
    judgment_on = models.DateField(_("day of the court's judgment"), null=True, blank=True)
    judgment_lodged_on = models.DateField(_("day the judgment was lodged"), null=True, blank=True)
    driver = models.CharField(_("who was driving"), max_length=60, blank=True)
    # To the tariff's own questions about a claim, by their codes.
    answers = models.JSONField(default=dict)

    notice_due = models.DateField(null=True)
    notified_late = models.BooleanField(default=False)
    payment_due = models.DateField(null=True)
    closed_on = models.DateField(_("closed on"), null=True)
    # A void claim is closed too, holds no money, and counts nowhere.
    voided_on = models.DateField(null=True)

    currency = models.CharField(_("currency"), max_length=5)
    reserve = ExactField(_("reserve"), default=Decimal(0))
    paid = ExactField(_("paid"), default=Decimal(0))
    recovered = ExactField(_("recovered"), default=Decimal(0))
    first_paid_at = models.DateTimeField(null=True)

    objects = ClaimQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["insurer", "-id"], name="claims_of_insurer"),
            models.Index("jurisdiction", condition=models.Q(notified_late=True), name="claims_notified_late"),
            models.Index("payment_due", condition=models.Q(closed_on=None), name="claims_to_pay"),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("claim", args=[self.number])

    @property
    def standing_third_parties(self) -> "models.QuerySet[ThirdParty]":
        withdrawn = self.events.filter(kind=EventKind.THIRD_PARTY, reversal__isnull=False)
        return self.third_parties.exclude(pk__in=withdrawn.values("third_party"))

    @property
    def flags(self) -> list[str]:
        return sorted({flag.code for flag in self.flag_rows.all() if not flag.undone})

    @property
    def bars_joint_declaration(self) -> bool:
        return self.injuries or self.state_vehicle or self.intoxication

    @property
    def payment_overdue(self) -> bool:
        settled = self.first_paid_at or self.closed_on or self.denial
        return bool(self.payment_due and not settled and self.payment_due < self.jurisdiction.today())


class ThirdParty(models.Model):
    guards = APPEND_ONLY

    claim = models.ForeignKey(Claim, models.PROTECT, "third_parties")
    name = models.CharField(_("name"), max_length=200)
    identity = models.CharField(_("identity or tax number"), max_length=40, blank=True)
    contact = models.CharField(_("address or telephone"), max_length=200, blank=True)
    # Empty where it was not asked, as for a policy that pays only one kind of person.
    role = models.CharField(_("who they are"), max_length=15, choices=Payee.choices[:-1], blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class EventKind(models.TextChoices):
    NOTICE = "notice", _("Claim notified")
    CHANGE = "change", _("Details changed")
    THIRD_PARTY = "third_party", _("Third party added")
    RESERVE = "reserve", _("Reserve set")
    PAYMENT = "payment", _("Payment")
    RECOURSE = "recourse", _("Recourse against the insured")
    RECOVERY = "recovery", _("Amount recovered")
    CLOSING = "closing", _("Closed")
    REOPENING = "reopening", _("Reopened")
    VOID = "void", _("Claim voided")
    REVERSAL = "reversal", _("Act undone")
    MOVE = "move", _("Moved to the cover as it now stands")


class Basis(models.TextChoices):
    JOINT_DECLARATION = "joint_declaration", _("Joint declaration")
    AGREEMENT = "agreement", _("Agreement with the third party")
    JUDGMENT = "judgment", _("Final judgment")


class ClaimEvent(models.Model):
    """One act on a claim, frozen. Each amount is what the act adds to, or takes from, the claim's total."""

    guards = APPEND_ONLY

    claim = models.ForeignKey(Claim, models.PROTECT, "events")
    kind = models.CharField(max_length=15, choices=EventKind)
    day = models.DateField()
    booked_on = models.DateField()
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, "+", null=True, db_index=False)
    damage = models.CharField(max_length=15, choices=Damage, blank=True)
    third_party = models.ForeignKey(ThirdParty, models.PROTECT, "+", null=True, db_index=False)
    ground = models.CharField(max_length=60, blank=True)
    reserve = ExactField(default=Decimal(0))
    paid = ExactField(default=Decimal(0))
    recourse = ExactField(default=Decimal(0))
    recovered = ExactField(default=Decimal(0))
    note = models.TextField(blank=True)
    changes = models.JSONField(default=dict)
    reverses = models.OneToOneField("self", models.PROTECT, null=True, related_name="reversal")
    # The product recorded it, as what follows from another act.
    automatic = models.BooleanField(default=False)
    document = models.ForeignKey("policies.Document", models.PROTECT, "+", null=True, db_index=False)
    attachment = models.FileField(upload_to=attachment_path, blank=True, max_length=200)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.claim} {self.kind}"

    @property
    def insurer_id(self) -> int:
        return self.claim.insurer_id

    @property
    def decree_id(self) -> int:
        return self.claim.decree_id

    @property
    def cover(self) -> str:
        """The code of the cover that a payment was made under, if it named one."""
        return str(self.changes.get("cover", ""))

    @property
    def working(self) -> list[dict[str, str]]:
        """How a payment was worked out, if it was entered as a gross loss."""
        return list(self.changes.get("working", ()))

    @property
    def basis(self) -> Basis | None:
        return Basis(self.changes["basis"]) if "basis" in self.changes else None
