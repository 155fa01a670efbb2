"""The keys that sign QR codes. Each of the installation's signing keys yields one.

They are P-256 whatever they come from: every phone's browser verifies it, and an RSA signature would not fit the code.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache

from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, utils
from cryptography.hazmat.primitives.kdf.hkdf import HKDF
from django.core.files.storage import default_storage
from django.utils import timezone

from ...models import SigningKey
from ..signing import current_key

# A new key is published this long before it signs, so that phones have it by then.
NOTICE = timedelta(days=30)
NAME_BYTES = 4
_CURVE = ec.SECP256R1()


@dataclass(frozen=True)
class CodeKey:
    name: bytes
    added_at: datetime
    private: ec.EllipticCurvePrivateKey

    @property
    def public(self) -> bytes:
        form = serialization.PublicFormat.UncompressedPoint
        return self.private.public_key().public_bytes(serialization.Encoding.X962, form)

    def sign(self, message: bytes) -> bytes:
        """In the 64 bytes that WebCrypto takes."""
        halves = utils.decode_dss_signature(self.private.sign(message, ec.ECDSA(hashes.SHA256())))
        return b"".join(half.to_bytes(32) for half in halves)


@cache
def _derived_from(stored_name: str) -> ec.EllipticCurvePrivateKey:
    """Printed codes depend on this, so it can never change."""
    with default_storage.open(stored_name, "rb") as stored:
        # Longer than the key, so that the remainder has no bias.
        seed = HKDF(hashes.SHA256(), 48, salt=None, info=b"Tarifario QR code key").derive(stored.read())
    return ec.derive_private_key(int.from_bytes(seed) % (_CURVE.group_order - 1) + 1, _CURVE)


def code_keys() -> list[CodeKey]:
    """Those that phones trust, the newest first."""
    found = []
    for key in SigningKey.objects.filter(jurisdiction=None, distrust=None):
        try:
            private = _derived_from(str(key.private_key.name))
        except FileNotFoundError:
            # A lost key must not stop the others. Its codes are still checked online.
            continue
        found.append(CodeKey(bytes.fromhex(key.fingerprint)[:NAME_BYTES], key.added_at, private))
    return found


def current_code_key() -> CodeKey | None:
    """The newest that phones have had time to learn of, or else the one that they have known longest."""
    current_key()
    keys = code_keys()
    known = [key for key in keys if key.added_at + NOTICE <= timezone.now()]
    return next(iter(known or reversed(keys)), None)
