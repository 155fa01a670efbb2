"""pyHanko's signer, for one key. It is slow to import, so only a process that signs does."""

import asyncio
import io
import logging

from asn1crypto import cms, keys, pem, x509
from cryptography.hazmat.primitives import serialization
from django.conf import settings
from django.utils.translation import gettext as _
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.signers import PdfSignatureMetadata, PdfSigner, SimpleSigner
from pyhanko.sign.timestamps import HTTPTimeStamper, TimestampRequestError
from pyhanko_certvalidator.registry import SimpleCertificateStore

from common.pdf import CannotSign

# In bytes. Stating the room saves a trial signature, and a trial call to the timestamp authority.
_SIGNATURE_ROOM = 3000
_TIMESTAMP_ROOM = 16_000


class _TimestampAuthority(HTTPTimeStamper):
    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        try:
            return await super().async_timestamp(message_digest, md_algorithm)
        # pyHanko lets the last four through from an answer that is malformed, or is for another request.
        except (TimestampRequestError, ValueError, TypeError, KeyError, AttributeError) as error:
            # The cause's own text may quote the address, and so its password.
            cause = type(error.__cause__).__name__ if error.__cause__ else str(error)
            logging.getLogger(__name__).error("The timestamp authority gave no timestamp: %s", cause)
            message = _(
                "The timestamp authority gave no timestamp, so the document was not signed. Nothing is lost: "
                "print it again in a few minutes. If this goes on, tell the operator."
            )
            raise CannotSign(message) from None


class Signer:
    def __init__(self, certificates: bytes, private_key: bytes) -> None:
        chain = [x509.Certificate.load(der) for _kind, _headers, der in pem.unarmor(certificates, multiple=True)]
        self.certificate = chain[0]
        self.key = serialization.load_pem_private_key(private_key, None)
        secret = self.key.private_bytes(
            serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        issuers = SimpleCertificateStore.from_certs(chain[1:])
        self._signer = SimpleSigner(self.certificate, keys.PrivateKeyInfo.load(secret), issuers)
        self._room = len(certificates) + _SIGNATURE_ROOM

    def sign(self, digest: bytes) -> bytes:
        """A detached CMS signature of the content that has this SHA-256 digest."""
        return bytes(asyncio.run(self._signer.async_sign(digest, "sha256", use_pades=True)).dump())

    def sign_pdf(self, pdf: bytes) -> bytes:
        """With a PAdES signature, which has a timestamp if the installation names an authority for them."""
        authority = None
        room = self._room
        if settings.TIMESTAMP_URL:
            authority = _TimestampAuthority(settings.TIMESTAMP_URL, timeout=settings.LONGEST_TIMESTAMP_WAIT)
            room += _TIMESTAMP_ROOM
        field = PdfSignatureMetadata("Tarifario", md_algorithm="sha256", subfilter=SigSeedSubFilter.PADES)
        writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
        output = io.BytesIO()
        # A PDF holds its signature in hexadecimal.
        PdfSigner(field, self._signer, timestamper=authority).sign_pdf(writer, bytes_reserved=2 * room, output=output)
        return output.getvalue()
