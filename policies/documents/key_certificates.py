"""The X.509 certificate of a signing key: making one, and judging one that is brought in."""

from datetime import timedelta

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from django.utils import timezone
from django.utils.translation import gettext as _

from common.acts import NotAllowed

LIFETIME = timedelta(days=20 * 365)
LEAST_RSA_BITS = 2048
LEAST_CURVE_BITS = 256
_LONGEST_NAME_BYTES = 64
_DOCUMENT_PURPOSES = {
    x509.ExtendedKeyUsageOID.ANY_EXTENDED_KEY_USAGE,
    x509.ExtendedKeyUsageOID.EMAIL_PROTECTION,
    # Document signing, as RFC 9336, Adobe and Microsoft name it.
    x509.ObjectIdentifier("1.3.6.1.5.5.7.3.36"),
    x509.ObjectIdentifier("1.2.840.113583.1.1.5"),
    x509.ObjectIdentifier("1.3.6.1.4.1.311.10.3.12"),
}
_ONLY_SIGNING = x509.KeyUsage(
    digital_signature=True,
    content_commitment=True,
    key_encipherment=False,
    data_encipherment=False,
    key_agreement=False,
    key_cert_sign=False,
    crl_sign=False,
    encipher_only=False,
    decipher_only=False,
)


def self_signed(private: ec.EllipticCurvePrivateKey, owner: str) -> x509.Certificate:
    identifier = x509.SubjectKeyIdentifier.from_public_key(private.public_key())
    common_name = owner.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore").strip()
    # OpenSSL confuses two certificates of one name if either lacks key identifiers, as release 0.1.0's do.
    serial = x509.NameAttribute(x509.NameOID.SERIAL_NUMBER, identifier.digest[:8].hex())
    name = x509.Name([serial, x509.NameAttribute(x509.NameOID.COMMON_NAME, common_name)])
    now = timezone.now()
    return (
        x509.CertificateBuilder(name, name, private.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + LIFETIME)
        .add_extension(_ONLY_SIGNING, critical=True)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(identifier, critical=False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_subject_key_identifier(identifier), critical=False)
        .sign(private, hashes.SHA256())
    )


def require_fit_to_sign(certificate: x509.Certificate) -> None:
    if not certificate.not_valid_before_utc <= timezone.now() <= certificate.not_valid_after_utc:
        raise NotAllowed(_("The certificate is not valid today."))
    _require_strong(certificate)
    try:
        uses = [extension.value for extension in certificate.extensions]
    except (ValueError, x509.DuplicateExtension, x509.UnsupportedGeneralNameType):
        raise NotAllowed(_("The certificate's extensions cannot be read. Ask its issuer for another.")) from None
    if any(map(_bars_signing, uses)):
        raise NotAllowed(_("The certificate does not allow its key to sign documents. Ask its issuer for another."))


def _require_strong(certificate: x509.Certificate) -> None:
    key = certificate.public_key()
    assert isinstance(key, rsa.RSAPublicKey | ec.EllipticCurvePublicKey)
    least = LEAST_RSA_BITS if isinstance(key, rsa.RSAPublicKey) else LEAST_CURVE_BITS
    if key.key_size < least:
        message = _("The key is too weak: it has %(bits)s bits, and a key of its kind needs at least %(least)s.")
        raise NotAllowed(message % {"bits": key.key_size, "least": least})
    try:
        is_weak = isinstance(certificate.signature_hash_algorithm, hashes.MD5 | hashes.SHA1)
    except UnsupportedAlgorithm:
        is_weak = True
    if is_weak:
        raise NotAllowed(_("The certificate was signed with a weak or unknown hash. Ask its issuer for SHA-256."))


def _bars_signing(use: x509.ExtensionType) -> bool:
    if isinstance(use, x509.KeyUsage):
        return not (use.digital_signature or use.content_commitment)
    return isinstance(use, x509.ExtendedKeyUsage) and _DOCUMENT_PURPOSES.isdisjoint(use)
