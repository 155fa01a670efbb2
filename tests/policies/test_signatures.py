"""Signatures as pyHanko's validator sees them."""

import io
from datetime import UTC, datetime, timedelta

import pytest
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from policies.documents.signing import import_key
from tests.office import VAN

KEYS = {
    "P-256": lambda: ec.generate_private_key(ec.SECP256R1()),
    "P-384": lambda: ec.generate_private_key(ec.SECP384R1()),
    "RSA-3072": lambda: rsa.generate_private_key(65537, 3072),
}


def certified(name, key, issuer, issuers_key, is_authority):
    names = [x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, each)]) for each in (issuer, name)]
    now = datetime.now(UTC)
    builder = x509.CertificateBuilder(
        *names, key.public_key(), x509.random_serial_number(), now - timedelta(1), now + timedelta(9)
    )
    builder = builder.add_extension(x509.BasicConstraints(is_authority, None), critical=True)
    usage = x509.KeyUsage(True, True, False, False, False, is_authority, False, False, False)
    return builder.add_extension(usage, critical=True).sign(issuers_key, hashes.SHA256())


@pytest.mark.parametrize("kind", KEYS)
def test_a_signature_carries_its_chain_and_is_trusted_through_it(alfa, kind):
    root_key, middle_key, key = KEYS["P-256"](), KEYS["P-256"](), KEYS[kind]()
    root = certified("Test Root", root_key, "Test Root", root_key, True)
    middle = certified("Test Issuer", middle_key, "Test Root", root_key, True)
    own = certified("Test Authority", key, "Test Issuer", middle_key, False)
    import_key(pkcs12.serialize_key_and_certificates(b"k", key, own, [middle], serialization.NoEncryption()), "")
    pdf = alfa.pdf(alfa.insure("gq-2020", VAN, plate="AB-1").documents.get(kind="certificate"))

    (signature,) = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
    trusted = ValidationContext([Certificate.load(root.public_bytes(serialization.Encoding.DER))])
    status = validate_pdf_signature(signature, trusted)
    assert (status.intact, status.valid, status.trusted, status.coverage.name) == (True, True, True, "ENTIRE_FILE")
    assert status.signing_cert.subject.native["common_name"] == "Test Authority"
    attributes = {each["type"].native for each in signature.signer_info["signed_attrs"]}
    assert attributes == {"content_type", "message_digest", "signing_certificate_v2"}
