"""The CMS signature that PAdES embeds. What a key's signatures have in common is encoded once.

pyHanko's own signer builds the same structure in four times as long, re-encoding the certificates as it goes.
"""

import hashlib

from asn1crypto import cms, tsp
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa

_SHA256 = {"algorithm": "sha256"}


class Signer:
    def __init__(self, certificates: bytes, private_key: bytes) -> None:
        key = serialization.load_pem_private_key(private_key, None)
        assert isinstance(key, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey)
        self.key = key
        chain = [
            each.public_bytes(serialization.Encoding.DER) for each in x509.load_pem_x509_certificates(certificates)
        ]
        self.certificate = own = Certificate.load(chain[0])
        self.chain = cms.CertificateSet([Certificate.load(each) for each in chain]).dump()
        self.identifier = cms.IssuerAndSerialNumber({"issuer": own.issuer, "serial_number": own.serial_number}).dump()
        named = tsp.SigningCertificateV2({"certs": [{"cert_hash": hashlib.sha256(chain[0]).digest()}]})
        self.attribute = cms.CMSAttribute({"type": "signing_certificate_v2", "values": [named]}).dump()

    def sign(self, digest: bytes) -> bytes:
        """A detached signature of the content that has this SHA-256 digest."""
        attributes = cms.CMSAttributes(
            [
                {"type": "content_type", "values": ["data"]},
                {"type": "message_digest", "values": [digest]},
                cms.CMSAttribute.load(self.attribute),
            ]
        ).dump()
        if isinstance(self.key, rsa.RSAPrivateKey):
            algorithm, signature = "sha256_rsa", self.key.sign(attributes, padding.PKCS1v15(), hashes.SHA256())
        else:
            algorithm, signature = "sha256_ecdsa", self.key.sign(attributes, ec.ECDSA(hashes.SHA256()))
        signer = {
            "version": "v1",
            "sid": cms.IssuerAndSerialNumber.load(self.identifier),
            "digest_algorithm": _SHA256,
            "signed_attrs": cms.CMSAttributes.load(attributes),
            "signature_algorithm": {"algorithm": algorithm},
            "signature": signature,
        }
        content = {
            "version": "v1",
            "digest_algorithms": [_SHA256],
            "encap_content_info": {"content_type": "data"},
            "certificates": cms.CertificateSet.load(self.chain),
            "signer_infos": [signer],
        }
        return bytes(cms.ContentInfo({"content_type": "signed_data", "content": content}).dump())
