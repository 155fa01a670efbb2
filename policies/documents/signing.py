"""PAdES signatures, with the installation's own key or an authority's."""

import asyncio
import io
import warnings
from datetime import timedelta
from functools import cache
from typing import Any

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.base import ContentFile
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Jurisdiction
from common.acts import NotAllowed, act

from ..models import SigningKey

LIFETIME = timedelta(days=20 * 365)
PEM = serialization.Encoding.PEM
# pyHanko imports DSA, which no key here uses.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")


def generate_key(jurisdiction: Jurisdiction | None = None) -> SigningKey:
    private, now = ec.generate_private_key(ec.SECP256R1()), timezone.now()
    name = x509.Name(
        [x509.NameAttribute(x509.NameOID.COMMON_NAME, jurisdiction.authority[:60] if jurisdiction else "Tarifario")]
    )
    usage = x509.KeyUsage(True, True, *[False] * 7)
    certificate = (
        x509.CertificateBuilder(name, name, private.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + LIFETIME)
        .add_extension(usage, critical=True)
        .sign(private, hashes.SHA256())
    )
    return _store(private, [certificate], jurisdiction)


def import_key(content: bytes, password: str, jurisdiction: Jurisdiction | None = None) -> SigningKey:
    try:
        private, certificate, chain = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except ValueError:
        raise NotAllowed(_("The file is not PKCS#12, or the password is wrong.")) from None
    if certificate is None or not isinstance(private, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise NotAllowed(_("The file has to hold an RSA or elliptic-curve key, and its certificate."))
    if not certificate.not_valid_before_utc <= timezone.now() <= certificate.not_valid_after_utc:
        raise NotAllowed(_("The certificate is not valid today."))
    return _store(private, [certificate, *chain], jurisdiction)


@act()
def _store(private: Any, chain: list[x509.Certificate], jurisdiction: Jurisdiction | None) -> SigningKey:
    fingerprint = chain[0].fingerprint(hashes.SHA256()).hex()
    if SigningKey.objects.filter(fingerprint=fingerprint).exists():
        raise NotAllowed(_("That key is already installed."))
    secret = private.private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    key = SigningKey.objects.create(
        jurisdiction=jurisdiction,
        fingerprint=fingerprint,
        subject=chain[0].subject.rfc4514_string()[:300],
        certificates=b"".join(each.public_bytes(PEM) for each in chain).decode(),
        private_key=ContentFile(secret, f"{fingerprint}.pem"),
    )
    audit.record(audit.Action.SETTING_CHANGED, None, key, signing_key=key.subject)
    return key


def current_key(jurisdiction: Jurisdiction | None = None) -> SigningKey:
    keys = SigningKey.objects.filter(Q(jurisdiction=jurisdiction) | Q(jurisdiction=None))
    keys = keys.order_by(F("jurisdiction").asc(nulls_last=True), "-pk")
    if key := keys.first():
        return key
    with act():
        return keys.first() or generate_key()


@cache
def _signer(certificates: str, private_key: bytes) -> Any:
    # Imported late, like WeasyPrint: most processes never sign.
    from .cades import Signer

    return Signer(certificates.encode(), private_key)


def sign(pdf: bytes, key: SigningKey) -> bytes:
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign.fields import SigSeedSubFilter
    from pyhanko.sign.signers import ExternalSigner, PdfSignatureMetadata, PdfSigner

    with key.private_key.open("rb") as stored:
        signer = _signer(key.certificates, stored.read())
    settings = PdfSignatureMetadata("Tarifario", md_algorithm="sha256", subfilter=SigSeedSubFilter.PADES)
    # Stating the room for the signature saves the trial signature that would measure it.
    room = 2 * (len(key.certificates) + 3000)
    embedder = PdfSigner(settings, ExternalSigner(signer.certificate, None))
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    gap, _document, output = asyncio.run(embedder.async_digest_doc_for_signing(writer, bytes_reserved=room))
    gap.fill_with_cms(output, signer.sign(gap.document_digest))
    output.seek(0)
    return bytes(output.read())
