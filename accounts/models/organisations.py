from datetime import date, time
from functools import cached_property
from typing import Any, NotRequired, TypedDict
from zoneinfo import ZoneInfo, available_timezones

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.compiled import compiled
from common.fields import TextsField
from common.language import pick
from common.locales import LONGEST_CODE, locale_in_country, locale_of, tidy_code, validate_language
from common.writing import Writing

from .crests import Crest
from .wording import WordingRevision


def validate_time_zone(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError(_("Enter a time zone as Area/City, by its English name in the IANA time zone database."))


def _wordings(jurisdiction_id: int, language: str) -> models.QuerySet[WordingRevision, Any]:
    return WordingRevision.objects.filter(jurisdiction=jurisdiction_id, language=language).values_list(
        "phrases", "number"
    )


@compiled
def _latest_wording(jurisdiction_id: int, language: str) -> models.QuerySet[WordingRevision, Any]:
    return _wordings(jurisdiction_id, language)[:1]


@compiled
def _licences_in_force(insurer_id: int) -> models.QuerySet["Licence", Any]:
    return Licence.objects.filter(insurer=insurer_id, suspended=False).values_list("jurisdiction", flat=True)


class Letterhead(TypedDict):
    country: str
    authority: str
    authority_contact: NotRequired[str]
    crest: NotRequired[str]


class Jurisdiction(models.Model):
    code = models.SlugField(_("code"), max_length=20, unique=True)
    name = TextsField(_("name"))
    authority = models.CharField(_("authority"), max_length=150)
    country = models.CharField(
        _("country"),
        max_length=2,
        blank=True,
        validators=[RegexValidator(r"^[A-Z]{2}\Z")],
        help_text=_("Its two-letter ISO code, in capitals. It gives the national holidays."),
    )
    language = models.CharField(
        _("language of documents"),
        max_length=LONGEST_CODE,
        validators=[validate_language],
        help_text=_("The code of any language, such as es, fr, vi or ar. Its phrases are under Wording of documents."),
    )
    number_language = models.CharField(
        _("numbers are written as in"),
        max_length=LONGEST_CODE,
        blank=True,
        validators=[validate_language],
        help_text=_("A code such as en-GB or fr-CH. Empty means the language of documents, as this country writes it."),
    )
    time_zone = models.CharField(_("time zone"), max_length=60, default="UTC", validators=[validate_time_zone])
    most_days_back = models.PositiveSmallIntegerField(
        _("most days back"),
        null=True,
        blank=True,
        help_text=_("How long ago a policy, a change or a cancellation may take effect. Empty means no limit."),
    )
    most_days_ahead = models.PositiveSmallIntegerField(
        _("most days ahead"),
        null=True,
        blank=True,
        help_text=_("How far ahead a new policy, a change or a cancellation may take effect. Empty means no limit."),
    )
    # These are set on the authority's own page, which checks them.
    contact = models.CharField(_("Contact"), max_length=200, blank=True, editable=False)
    crest = models.ForeignKey(Crest, models.PROTECT, "+", null=True, editable=False, verbose_name=_("Crest"))
    default_language = models.CharField(
        _("Default language"), max_length=2, choices=settings.LANGUAGES, blank=True, editable=False
    )
    heads_site = models.BooleanField(_("Heads the site"), default=False, editable=False)
    look_up_closed = models.BooleanField(
        _("look-up closed to the public"),
        default=False,
        help_text=_(
            "Where it is closed, only the police and the authority's staff can ask whether a vehicle is insured."
        ),
    )

    class Meta:
        ordering = ["code"]
        constraints = [
            models.UniqueConstraint(fields=["heads_site"], condition=models.Q(heads_site=True), name="one_site_head")
        ]
        verbose_name = _("jurisdiction")
        verbose_name_plural = _("jurisdictions")

    def __str__(self) -> str:
        return pick(self.name, self.code)

    def clean(self) -> None:
        self.language = tidy_code(self.language)
        self.number_language = tidy_code(self.number_language)

    @property
    def crest_url(self) -> str:
        return reverse("crest", args=[self.crest_id]) if self.crest_id else ""

    @property
    def letterhead(self) -> Letterhead:
        """What heads the authority's documents, in the active language. It takes no query."""
        letterhead: Letterhead = {"country": str(self), "authority": self.authority}
        if self.contact:
            letterhead["authority_contact"] = self.contact
        if self.crest_id:
            letterhead["crest"] = self.crest_id
        return letterhead

    @property
    def number_locale(self) -> str:
        return locale_of(self.number_language) or locale_in_country(self.language, self.country)

    def current_writing(self) -> Writing:
        return self._writing(_latest_wording(self.pk, self.language))

    def writing_as_of(self, revision: int) -> Writing:
        return self._writing(list(_wordings(self.pk, self.language).filter(number__lte=revision)[:1]))

    @cached_property
    def writing(self) -> Writing:
        """As it stood when first asked for, so that filing many quotes looks it up once."""
        return self.current_writing()

    def _writing(self, latest: list[tuple[dict[str, str], int]]) -> Writing:
        phrases, number = latest[0] if latest else ({}, 0)
        return Writing(self.language, self.number_locale, phrases, number)

    def today(self) -> date:
        return timezone.localdate(timezone=ZoneInfo(self.time_zone))

    def hour_now(self) -> time:
        return timezone.localtime(timezone=ZoneInfo(self.time_zone)).time().replace(second=0, microsecond=0)


class Holiday(models.Model):
    """A day off that the national calendar does not list."""

    jurisdiction = models.ForeignKey(Jurisdiction, models.CASCADE, "holidays", verbose_name=_("jurisdiction"))
    day = models.DateField(_("day"))
    name = models.CharField(_("name"), max_length=100)

    class Meta:
        ordering = ["-day"]
        constraints = [models.UniqueConstraint("jurisdiction", "day", name="one_holiday_a_day")]
        verbose_name = _("extra holiday")
        verbose_name_plural = _("extra holidays")

    def __str__(self) -> str:
        return self.name


class Insurer(models.Model):
    code = models.CharField(
        _("code"),
        max_length=10,
        unique=True,
        validators=[RegexValidator(r"^[A-Z0-9]{2,10}\Z")],
        help_text=_("Two to ten capitals or digits. It begins the numbers of the insurer's documents."),
    )
    name = models.CharField(_("name"), max_length=120)
    tax_id = models.CharField(_("tax number"), max_length=40, blank=True)
    address = models.CharField(_("address"), max_length=160, blank=True)
    representative = models.CharField(_("representative"), max_length=120, blank=True)
    registry = models.CharField(_("entry in the commercial and insurers' registries"), max_length=300, blank=True)
    contact = models.CharField(_("telephone, e-mail or website"), max_length=160, blank=True)
    claims_contact = models.CharField(
        _("contact for claims"),
        max_length=160,
        blank=True,
        help_text=_(
            "Shown to anyone who looks up a vehicle that you insure. If it is empty, the letterhead's is shown."
        ),
    )
    is_demo = models.BooleanField(_("demonstration data"), default=False, editable=False)

    class Meta:
        ordering = ["name"]
        verbose_name = _("insurer")
        verbose_name_plural = _("insurers")

    def __str__(self) -> str:
        return self.name

    @property
    def letterhead(self) -> dict[str, str]:
        return {
            name: getattr(self, name) for name in ("name", "tax_id", "address", "representative", "registry", "contact")
        }

    @property
    def contact_for_claims(self) -> str:
        return self.claims_contact or self.contact or self.address

    def licensed_in(self) -> list[int]:
        """The keys of the jurisdictions where it may write new business."""
        return _licences_in_force(self.pk)

    def may_write_in(self, jurisdiction: Jurisdiction) -> bool:
        return jurisdiction.pk in self.licensed_in()

    def series(self, letter: str, jurisdiction: Jurisdiction) -> str:
        """Documents of one kind are numbered by insurer and year."""
        return f"{self.code}-{letter}{jurisdiction.today().year}"


class Licence(models.Model):
    insurer = models.ForeignKey(Insurer, models.CASCADE, "licences", verbose_name=_("insurer"))
    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "licences", verbose_name=_("jurisdiction"))
    suspended = models.BooleanField(
        _("suspended"), default=False, help_text=_("It writes no new business, and still serves its policies.")
    )
    suspension_reason = models.TextField(_("reason for the suspension"), blank=True)

    class Meta:
        constraints = [models.UniqueConstraint("insurer", "jurisdiction", name="one_licence_each")]
        verbose_name = _("licence")
        verbose_name_plural = _("licences")

    def __str__(self) -> str:
        return f"{self.insurer} · {self.jurisdiction}"
