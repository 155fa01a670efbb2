"""PAdES signatures, with the installation's own key or an authority's."""

import warnings
from functools import cache
from typing import Any

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.base import ContentFile
from django.db.models import F, Q
from django.utils.translation import gettext as _

from accounts.authority import site_head
from accounts.models import Jurisdiction
from audit import log
from common.acts import NotAllowed, act

from ..models.documents import DistrustedKey, SigningKey
from .key_certificates import LIFETIME as LIFETIME
from .key_certificates import require_fit_to_sign, self_signed
from .key_expiry import require_unexpired

PEM = serialization.Encoding.PEM
# pyHanko imports DSA, which no key here uses.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")


def generate_key(jurisdiction: Jurisdiction | None = None) -> SigningKey:
    private = ec.generate_private_key(ec.SECP256R1())
    return _store(private, [self_signed(private, _authority_of(jurisdiction))], jurisdiction)


def _authority_of(jurisdiction: Jurisdiction | None) -> str:
    """The installation's key is in an authority's name only if that heads the site, or is the only one."""
    place = jurisdiction or site_head()
    places = [place] if place else Jurisdiction.objects.all()
    names = {place.authority.strip() for place in places}
    return names.pop() if len(names) == 1 and all(names) else "Tarifario"


def import_key(content: bytes, password: str, jurisdiction: Jurisdiction | None = None) -> SigningKey:
    try:
        private, certificate, chain = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except (ValueError, UnsupportedAlgorithm):
        raise NotAllowed(_("The file is not PKCS#12, or the password is wrong.")) from None
    if certificate is None or not isinstance(private, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise NotAllowed(_("The file has to hold an RSA or elliptic-curve key, and its certificate."))
    require_fit_to_sign(certificate)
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
        subject=chain[0].subject.rfc4514_string({x509.NameOID.SERIAL_NUMBER: "serialNumber"})[:300],
        certificates=b"".join(each.public_bytes(PEM) for each in chain).decode(),
        private_key=ContentFile(secret, f"{fingerprint}.pem"),
    )
    log.record(log.Action.SETTING_CHANGED, None, key, signing_key=key.subject)
    return key


def current_key(jurisdiction: Jurisdiction | None = None) -> SigningKey:
    keys = SigningKey.objects.filter(Q(jurisdiction=jurisdiction) | Q(jurisdiction=None))
    keys = keys.order_by(F("jurisdiction").asc(nulls_last=True), "-pk")
    if key := keys.first():
        return key
    with act():
        return keys.first() or generate_key()


@act()
def set_trust(key: SigningKey, is_trusted: bool) -> None:
    if is_trusted:
        DistrustedKey.objects.filter(key=key).delete()
    elif key == current_key(key.jurisdiction):
        raise NotAllowed(_("That key still signs. Add the one that takes its place first."))
    else:
        DistrustedKey.objects.get_or_create(key=key)
    log.record(log.Action.SETTING_CHANGED, None, key, signing_key=key.subject, trusted=is_trusted)


@cache
def _signer(certificates: str, private_key: bytes) -> Any:
    # Imported late, like WeasyPrint: most processes never sign.
    from .cades import Signer

    return Signer(certificates.encode(), private_key)


def sign(pdf: bytes, key: SigningKey) -> bytes:
    """Call it outside any act: it may wait for the timestamp authority. It raises `CannotSign`."""
    require_unexpired(key)
    with key.private_key.open("rb") as stored:
        signer = _signer(key.certificates, stored.read())
    return bytes(signer.sign_pdf(pdf))
