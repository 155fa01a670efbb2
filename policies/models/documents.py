import secrets
from collections.abc import Mapping
from datetime import datetime

from cryptography import x509
from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business, Jurisdiction
from common.guards import APPEND_ONLY
from common.locales import LONGEST_CODE
from common.shared_json import SharingJSONField

from ..documents.content_types import IssuedContent
from .ledger import Charge, Movement
from .policies import Cover, Policy


class DocumentKind(models.TextChoices):
    CERTIFICATE = "certificate", _("Certificate of insurance")
    SCHEDULE = "schedule", _("Policy schedule")
    RECEIPT = "receipt", _("Receipt")
    RENEWAL_NOTICE = "renewal_notice", _("Renewal notice")
    STATEMENT = "statement", _("Claims history statement")
    CANCELLATION = "cancellation", _("Cancellation note")
    NOTE = "note", _("Note of a change")
    COVER_NOTE = "cover_note", _("Provisional cover note")
    CLAIM_FORM = "claim_form", _("Claim form")
    JOINT_FORM = "joint_form", _("Joint declaration")


SERIES = {
    "certificate": "C",
    "schedule": "S",
    "receipt": "R",
    "renewal_notice": "N",
    "statement": "H",
    "cancellation": "A",
    "note": "M",
    "cover_note": "V",
    "claim_form": "D",
    "joint_form": "J",
}
PROOFS_OF_COVER = (DocumentKind.CERTIFICATE, DocumentKind.COVER_NOTE)
SIGNED = (*PROOFS_OF_COVER, DocumentKind.STATEMENT)


def new_code() -> str:
    return secrets.token_hex(16)


class Document(Business):
    """Everything that a document says, frozen when it is issued."""

    guards = APPEND_ONLY

    number = models.CharField(_("number"), max_length=40, unique=True)
    kind = models.CharField(max_length=15, choices=DocumentKind)
    policy = models.ForeignKey(Policy, models.PROTECT, "documents")
    cover = models.ForeignKey(Cover, models.PROTECT, "documents")
    movement = models.ForeignKey(Movement, models.PROTECT, "documents", null=True)
    charge = models.ForeignKey(Charge, models.PROTECT, "documents", null=True)
    issued_at = models.DateTimeField(default=timezone.now)
    language = models.CharField(max_length=LONGEST_CODE)
    content: models.JSONField[Mapping[str, object], IssuedContent] = SharingJSONField()
    # In the QR code. It cannot be guessed.
    code = models.CharField(max_length=32, unique=True, default=new_code)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("document", args=[self.number])

    @property
    def verification_url(self) -> str:
        return f"{settings.SITE_URL}{reverse('verify_code', args=[self.code])}"


class SigningKey(models.Model):
    """The latest key signs. Earlier ones stay, so that what they signed can still be checked."""

    guards = APPEND_ONLY

    # A key with no jurisdiction is the installation's, and signs wherever an authority has none of its own.
    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "+", null=True)
    fingerprint = models.CharField(max_length=64, unique=True)
    subject = models.CharField(max_length=300)
    certificates = models.TextField()
    private_key = models.FileField(upload_to="keys/", max_length=200)
    added_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.fingerprint

    @property
    def short_name(self) -> str:
        return self.fingerprint[:16]

    @property
    def expires_at(self) -> datetime:
        return x509.load_pem_x509_certificate(self.certificates.encode()).not_valid_after_utc

    @property
    def has_expired(self) -> bool:
        return self.expires_at < timezone.now()


class DistrustedKey(models.Model):
    """A key that may have leaked. It is no longer published, so only the register vouches for what it signed."""

    key = models.OneToOneField(SigningKey, models.PROTECT, primary_key=True, related_name="distrust")

    def __str__(self) -> str:
        return str(self.key)


class Print(models.Model):
    """A PDF that is made when it is first asked for, and is the same ever after."""

    guards = APPEND_ONLY

    file = models.FileField(upload_to="documents/%Y/%m/%d/", max_length=200)
    sha256 = models.CharField(max_length=64, unique=True)
    key = models.ForeignKey(SigningKey, models.PROTECT, "+", null=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.sha256


class StoredPdf(Print):
    """A document's PDF at its full size."""

    document = models.OneToOneField(Document, models.PROTECT, primary_key=True, related_name="pdf")


class WindscreenPdf(Print):
    """A certificate's small PDF, with no personal data."""

    document = models.OneToOneField(Document, models.PROTECT, primary_key=True, related_name="windscreen")
