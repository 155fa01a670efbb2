"""The register's index of who is covered when. A policy and its covers are derived from its facts."""

from datetime import date
from typing import TYPE_CHECKING, Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business, BusinessQuerySet
from common.fields import ExactField
from common.guards import APPEND_ONLY, frozen_columns
from common.period import Period
from quotes.insured import IDENTIFIERS, Insured
from quotes.models import Quote
from tariffs.models import Decree

from .identity import Identity
from .outlets import Outlet

if TYPE_CHECKING:
    from ..timeline.dossier import Dossier

OWNERS = ("insurer_id", "jurisdiction_id", "decree_id")


class Standing(models.TextChoices):
    VALID = "valid", _("Valid")
    NOT_YET_VALID = "not_yet_valid", _("Not yet valid")
    EXPIRED = "expired", _("Expired")
    REPLACED = "replaced", _("Replaced")
    CANCELLED = "cancelled", _("Cancelled")

    @property
    def tone(self) -> str:
        return {"valid": "good", "not_yet_valid": "warn"}.get(self.value, "bad")


class Ending(models.TextChoices):
    REPLACED = "replaced"
    CANCELLED = "cancelled"


def standing(starts: date, until: date, ended: str, today: date) -> Standing:
    if ended and (today > until or until < starts):
        return Standing(ended)
    return Standing.NOT_YET_VALID if today < starts else Standing.EXPIRED if today > until else Standing.VALID


class Policy(Business):
    """One contract, through all its renewals, as it stands now."""

    guards = frozen_columns("number", *OWNERS, "starts", "broker", "fee_assigned")

    number = models.CharField(_("number"), max_length=40, unique=True)
    decree = models.ForeignKey(Decree, models.PROTECT, "+", verbose_name=_("tariff"))
    category = models.CharField(_("category"), max_length=60)
    holder_name = models.CharField(_("policyholder"), max_length=200)
    name_key = models.CharField(max_length=60, db_index=True)
    object_label = models.CharField(_("insured object"), max_length=200)
    starts = models.DateField(_("first day"))
    until = models.DateField(_("last day"))
    insured_object = models.ForeignKey(Identity, models.PROTECT, "+", null=True, db_index=False)
    # The first day of the latest term, where a gap in cover comes before it.
    resumes_on = models.DateField(null=True)
    cancelled = models.BooleanField(default=False)
    renewable = models.BooleanField(default=True)
    renews_itself = models.BooleanField(default=False)
    notice_on = models.DateField(null=True)
    particulars = models.JSONField(default=dict)
    flags = models.JSONField(default=list)
    broker = models.CharField(_("broker"), max_length=200, blank=True)
    branch = models.ForeignKey(Outlet, models.PROTECT, "+", null=True, db_index=False)
    fee_assigned = models.BooleanField(default=False)
    # For one that was taken over from another insurer: the policy as which the contract was first sold.
    origin = models.ForeignKey("self", models.PROTECT, "+", null=True, db_index=False)
    # For one that was imported: the number under which its insurer sold it, and that number as it is searched for.
    own_number = models.CharField(_("the insurer's own number"), max_length=40, blank=True, db_default="", default="")
    own_key = models.CharField(max_length=60, blank=True, db_default="", default="")
    # So that an act on any other policy need not look for them.
    has_overlaps = models.BooleanField(default=False, db_default=False)

    # All its rows, on the instance that its issue gave, so that they can be shown without being read again.
    just_opened: "Dossier | None" = None

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["insurer", "-id"], name="policies_of_insurer"),
            models.Index(fields=["insurer", "until", "id"], name="policies_falling_due"),
            models.Index("insurer", "broker", condition=~models.Q(broker=""), name="policies_by_broker"),
            models.Index("branch", condition=models.Q(branch__isnull=False), name="policies_by_branch"),
            models.Index(fields=["until", "id"], name="policies_by_last_day"),
            models.Index("origin", condition=models.Q(origin__isnull=False), name="policies_taken_over"),
            models.Index(fields=["own_key"], name="policies_by_own_number"),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("policy", args=[self.number])

    @property
    def standing(self) -> Standing:
        ended = Ending.CANCELLED if self.cancelled else ""
        return standing(self.resumes_on or self.starts, self.until, ended, self.jurisdiction.today())

    @property
    def period(self) -> Period:
        return Period(self.starts, self.until)

    @property
    def is_imported(self) -> bool:
        return bool(self.own_number)

    @property
    def contract_id(self) -> int:
        """The same for all the policies that one contract has been, from insurer to insurer."""
        return self.origin_id or self.pk

    def latest_cover(self) -> "Cover":
        covers = self.covers.filter(route="").select_related("term", "quote__version__decree", "quote__jurisdiction")
        return covers.defer("quote__version__document").latest_first()[0]

    def cover_on(self, day: date) -> "Cover":
        """The cover in force on that day, or else the next one, or else the last."""
        following = self.covers.filter(route="").during(day, self.until).order_by("starts").first()
        return following or self.latest_cover()


class Term(models.Model):
    """One period of a policy as it was priced. Money in it is in `currency`, at `index_value` if the tariff has one."""

    guards = APPEND_ONLY

    policy = models.ForeignKey(Policy, models.PROTECT, "terms")
    quote = models.OneToOneField(Quote, models.PROTECT, related_name="term")
    starts = models.DateField()
    until = models.DateField()
    currency = models.CharField(max_length=5)
    index_value = ExactField(null=True)
    index_is_example = models.BooleanField(default=False)
    # The smallest amount that is billed. It is kept, because the list of the world's currencies changes.
    unit = ExactField(null=True)
    issued_at = models.DateTimeField(default=timezone.now)
    # For one that was taken over from another insurer: the term as it was first sold, whose dates it keeps.
    continues = models.ForeignKey("self", models.PROTECT, "+", null=True, db_index=False)
    # For one that was imported: the class or coefficient on its first day, by scheme.
    opening = models.JSONField(default=dict, db_default={})

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index("continues", condition=models.Q(continues__isnull=False), name="terms_taken_over")]

    def __str__(self) -> str:
        return f"{self.policy} {self.starts}"

    @property
    def period(self) -> Period:
        return Period(self.starts, self.until)

    @property
    def days(self) -> int:
        return self.period.days

    @property
    def whole_id(self) -> int:
        """The same for each insurer's part of a term that was transferred."""
        return self.continues_id or self.pk

    def parts(self) -> "models.QuerySet[Term]":
        return Term.objects.filter(models.Q(pk=self.whole_id) | models.Q(continues=self.whole_id))


class Identified(Business):
    """Days on which a holder's object was insured. The keys are normalised."""

    decree = models.ForeignKey(Decree, models.PROTECT, "+")
    category = models.CharField(max_length=60)
    holder_key = models.CharField(max_length=60)
    plate = models.CharField(max_length=60, blank=True)
    chassis = models.CharField(max_length=60, blank=True)
    ship_number = models.CharField(max_length=60, blank=True)
    starts = models.DateField()
    until = models.DateField()

    class Meta:
        abstract = True
        indexes = [
            models.Index(fields=[key], name=f"%(class)s_{key}")
            for key in ("holder_key", "plate", "chassis", "ship_number")
        ]

    @property
    def period(self) -> Period:
        return Period(self.starts, self.until)

    @property
    def days(self) -> int:
        return self.period.days


class CoverQuerySet(BusinessQuerySet["Cover"]):
    def with_days(self) -> Self:
        """A cover that was replaced or cancelled from its first day ends the day before it starts."""
        return self.filter(until__gte=models.F("starts"))

    def during(self, starts: date, until: date) -> Self:
        return self.filter(starts__lte=until, until__gte=starts).with_days()

    def in_force(self, day: date) -> Self:
        """One cover for each policy in force: trips are left out."""
        return self.filter(starts__lte=day, until__gte=day, route="")

    def latest_first(self) -> Self:
        """Those with no days come last."""
        has_days = models.ExpressionWrapper(models.Q(until__gte=models.F("starts")), models.BooleanField())
        return self.order_by(has_days.desc(), "-starts", "-pk")


class Cover(Identified):
    """A stretch of a term with one holder, object and risk, and so one certificate. A trip is a cover with a route."""

    guards = frozen_columns(
        *OWNERS,
        "policy_id",
        "term_id",
        "quote_id",
        "category",
        "starts",
        "route",
        "details",
        "holder_key",
        *IDENTIFIERS,
    )

    policy = models.ForeignKey(Policy, models.PROTECT, "covers")
    term = models.ForeignKey(Term, models.PROTECT, "covers")
    quote = models.ForeignKey(Quote, models.PROTECT, "+")
    details = models.JSONField()
    particulars = models.JSONField(default=dict)
    # The local hour at which it began. With none, it runs from the start of its first day.
    hour = models.TimeField(null=True)
    holder = models.ForeignKey(Identity, models.PROTECT, "+", null=True)
    owner = models.ForeignKey(Identity, models.PROTECT, "+", null=True, db_index=False)
    insured_object = models.ForeignKey(Identity, models.PROTECT, "+", null=True)
    route = models.CharField(max_length=200, blank=True)
    ended = models.CharField(max_length=10, choices=Ending, blank=True)

    objects = CoverQuerySet.as_manager()  # type: ignore[misc]

    class Meta(Identified.Meta):
        indexes = [
            *Identified.Meta.indexes,
            models.Index("owner", condition=models.Q(owner__isnull=False), name="covers_by_owner"),
        ]

    def __str__(self) -> str:
        return f"{self.policy} {self.starts}"

    @property
    def insured(self) -> Insured:
        return Insured(**self.details)

    @property
    def standing(self) -> Standing:
        return standing(self.starts, self.until, self.ended, self.jurisdiction.today())
