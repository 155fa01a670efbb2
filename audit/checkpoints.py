"""Signed statements of the log's head, for anybody to keep. One that is kept elsewhere pins all history before it."""

import base64
import json
import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import AuditEntry
from common.acts import NotAllowed
from policies.documents.signing import current_key
from policies.models import SigningKey

from .log.chaining import chain_waiting
from .models import Checkpoint

# The first line keeps the signature from standing for anything else that the key signs.
_STATEMENT = "Tarifario log checkpoint 1\n{site}\n{digest}\n{made_at}\n"
_PARTS = re.compile(_STATEMENT.format(site=".*", digest="(?P<digest>[0-9a-f]{64})", made_at="(?P<made_at>[0-9TZ:-]+)"))


@dataclass(frozen=True)
class Published:
    """A checkpoint as it is served and kept. It can be checked without the installation."""

    statement: str
    signature: str
    certificate: str

    @classmethod
    def of(cls, checkpoint: Checkpoint) -> "Published":
        own = _certificate(checkpoint.key.certificates).public_bytes(serialization.Encoding.PEM)
        return cls(checkpoint.statement, checkpoint.signature, own.decode())

    def as_line(self) -> str:
        return json.dumps(asdict(self)) + "\n"

    @property
    def digest(self) -> str:
        return self._part("digest")

    @property
    def made_at(self) -> str:
        return self._part("made_at")

    def _part(self, name: str) -> str:
        found = _PARTS.fullmatch(self.statement)
        return found[name] if found else ""

    def signer(self) -> str | None:
        """The fingerprint of its certificate, if the signature is that certificate's."""
        try:
            certificate = _certificate(self.certificate)
            public: Any = certificate.public_key()
            public.verify(base64.b64decode(self.signature), self.statement.encode(), *_scheme(public))
        except (InvalidSignature, UnsupportedAlgorithm, ValueError):
            return None
        return certificate.fingerprint(hashes.SHA256()).hex()


def _certificate(chain: str) -> x509.Certificate:
    return x509.load_pem_x509_certificates(chain.encode())[0]


def _scheme(public: object) -> tuple[Any, ...]:
    """What `openssl dgst -sha256` uses for such a key."""
    if isinstance(public, rsa.RSAPublicKey):
        return padding.PKCS1v15(), hashes.SHA256()
    if isinstance(public, ec.EllipticCurvePublicKey):
        return (ec.ECDSA(hashes.SHA256()),)
    raise UnsupportedAlgorithm("Only RSA and elliptic-curve keys sign here.")


def _signature(statement: str, key: SigningKey) -> str:
    if _certificate(key.certificates).not_valid_after_utc < timezone.now():
        raise NotAllowed(_("The installation's signing certificate has expired, so no checkpoint can be signed."))
    with key.private_key.open("rb") as stored:
        private: Any = serialization.load_pem_private_key(stored.read(), None)
    return base64.b64encode(private.sign(statement.encode(), *_scheme(private.public_key()))).decode()


def make_checkpoint() -> Checkpoint:
    """Of the log as it stands. While the log does not grow, its latest checkpoint serves."""
    # First, because making a key is logged.
    key = current_key()
    chain_waiting()
    sequence, digest = AuditEntry.objects.values_list("sequence", "digest")[0]
    if made := Checkpoint.objects.filter(sequence=sequence).first():
        return made
    statement = _STATEMENT.format(site=settings.SITE_URL, digest=digest, made_at=f"{timezone.now():%Y-%m-%dT%H:%M:%SZ}")
    signed = {"statement": statement, "signature": _signature(statement, key), "key": key}
    return Checkpoint.objects.get_or_create(sequence=sequence, defaults=signed)[0]


def read_kept(content: bytes) -> list[Published]:
    """One checkpoint or many, one after another. Raises ValueError if there is none, or anything else."""
    kept = list(map(_as_published, _json_values(content.decode(json.detect_encoding(content)))))
    if not kept:
        raise ValueError("empty")
    return kept


def _as_published(value: Any) -> Published:
    names = ("statement", "signature", "certificate")
    if not (isinstance(value, dict) and all(isinstance(value.get(name), str) for name in names)):
        raise ValueError("not a checkpoint")
    return Published(*(value[name] for name in names))


def _json_values(text: str) -> Iterator[Any]:
    decoder = json.JSONDecoder()
    visible = re.compile(r"[^\s\ufeff]")
    position = 0
    while start := visible.search(text, position):
        value, position = decoder.raw_decode(text, start.start())
        yield value
