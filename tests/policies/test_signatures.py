"""Signatures as pyHanko's validator and OpenSSL see them, and the keys that may make them."""

import hashlib
import io
import socket
import subprocess
import threading
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from asn1crypto import keys, tsp
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.timestamps import DummyTimeStamper, HTTPTimeStamper
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from accounts.models import Jurisdiction
from common import acts
from common.locks import REGISTER, insurer_lock
from policies.documents import signing
from policies.documents.cades import Signer
from policies.documents.key_expiry import expiry_warnings
from policies.documents.printing import pdf_of
from policies.documents.signing import current_key, generate_key, import_key
from policies.models import SigningKey, StoredPdf
from tests.office import VAN, Office, words

PURPOSES = x509.ExtendedKeyUsageOID
KEYS = {
    "P-256": lambda: ec.generate_private_key(ec.SECP256R1()),
    "P-384": lambda: ec.generate_private_key(ec.SECP384R1()),
    "RSA-3072": lambda: rsa.generate_private_key(65537, 3072),
}


def certified(name, key, issuer, issuers_key, is_authority=False, days=900, signs=True, purposes=()):
    names = [x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, each)]) for each in (issuer, name)]
    now = datetime.now(UTC)
    builder = x509.CertificateBuilder(
        *names, key.public_key(), x509.random_serial_number(), now - timedelta(9), now + timedelta(days)
    )
    builder = builder.add_extension(x509.BasicConstraints(is_authority, None), critical=True)
    if purposes:
        builder = builder.add_extension(x509.ExtendedKeyUsage(purposes), critical=True)
    usage = x509.KeyUsage(signs, signs, not signs, False, False, is_authority, False, False, False)
    return builder.add_extension(usage, critical=True).sign(issuers_key, hashes.SHA256())


def install(key, certificate, chain=None, place=None):
    bundle = pkcs12.serialize_key_and_certificates(b"k", key, certificate, chain, serialization.NoEncryption())
    return import_key(bundle, "", place)


def install_own(key=None, place=None, **traits):
    key = key or KEYS["P-256"]()
    return install(key, certified("Test Authority", key, "Test Authority", key, **traits), place=place)


def as_asn1(certificate):
    return Certificate.load(certificate.public_bytes(serialization.Encoding.DER))


def new_certificate(office, plate="AB-1"):
    return office.insure("gq-2020", VAN, plate=plate).documents.get(kind="certificate")


def signature_in(pdf):
    (signature,) = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
    return signature


@pytest.mark.parametrize("kind", KEYS)
def test_a_signature_carries_its_chain_and_is_trusted_through_it(alfa, kind):
    root_key, middle_key, key = KEYS["P-256"](), KEYS["P-256"](), KEYS[kind]()
    root = certified("Test Root", root_key, "Test Root", root_key, True)
    middle = certified("Test Issuer", middle_key, "Test Root", root_key, True)
    own = certified("Test Authority", key, "Test Issuer", middle_key, False)
    install(key, own, [middle])
    signature = signature_in(alfa.pdf(new_certificate(alfa)))
    status = validate_pdf_signature(signature, ValidationContext([as_asn1(root)]))
    assert (status.intact, status.valid, status.trusted, status.coverage.name) == (True, True, True, "ENTIRE_FILE")
    assert status.signing_cert.subject.native["common_name"] == "Test Authority"
    attributes = {each["type"].native for each in signature.signer_info["signed_attrs"]}
    assert attributes == {"content_type", "message_digest", "signing_certificate_v2"}


def openssl_verifies(signature, content, folder):
    (folder / "keys.pem").write_bytes(Client().get("/verify/keys.pem").content)
    (folder / "signature.der").write_bytes(signature)
    (folder / "content").write_bytes(content)
    command = "openssl cms -verify -binary -inform DER -in signature.der -content content -CAfile keys.pem"
    return subprocess.run(command.split(), cwd=folder, capture_output=True).returncode == 0


def signed_parts(pdf):
    signature = signature_in(pdf)
    _start, first_length, second_start, _length = signature.byte_range
    return bytes(signature.pkcs7_content), pdf[:first_length] + pdf[second_start:]


def test_openssl_verifies_every_keys_signature_with_the_published_keys_after_rotations(alfa, tmp_path):
    # As release 0.1.0 generated it: the product's name, and no key identifiers.
    old = KEYS["P-256"]()
    signing._store(old, [certified("Tarifario", old, "Tarifario", old)], None)
    pdfs = [alfa.pdf(new_certificate(alfa))]
    gq = Jurisdiction.objects.get(code="gq")
    for number, place in enumerate([None, None, gq, gq]):
        generate_key(place)
        pdfs.append(alfa.pdf(new_certificate(alfa, f"NEW-{number}")))
    assert StoredPdf.objects.values("key").distinct().count() == 5
    assert [openssl_verifies(*signed_parts(pdf), tmp_path) for pdf in pdfs] == [True] * 5
    signature, content = signed_parts(pdfs[-1])
    assert not openssl_verifies(signature, content + b" ", tmp_path)


def test_the_released_signer_still_signs_a_digest(tmp_path):
    key = current_key()
    with key.private_key.open("rb") as stored:
        signer = Signer(key.certificates.encode(), stored.read())
    assert openssl_verifies(signer.sign(hashlib.sha256(b"Anything").digest()), b"Anything", tmp_path)


@pytest.mark.parametrize(
    ("authority", "name"),
    [("Dirección de Seguros", "Dirección de Seguros"), ("a" + "Ж" * 70, "a" + "Ж" * 31), ("n" * 65, "n" * 64)],
)
def test_a_generated_certificate_has_the_authoritys_name_and_key_identifiers(authority, name):
    def certificate_for(place):
        return as_asn1(x509.load_pem_x509_certificate(generate_key(place).certificates.encode()))

    Jurisdiction.objects.filter(code="gq").update(authority=authority)
    own = certificate_for(Jurisdiction.objects.get(code="gq"))
    assert own.subject.native["common_name"] == name
    assert own.key_identifier == own.authority_key_identifier is not None
    assert certificate_for(None).subject.native["common_name"] == "Tarifario"
    Jurisdiction.objects.update(authority=authority)
    assert certificate_for(None).subject.native["common_name"] == name


@pytest.mark.parametrize(
    ("make_key", "traits", "says"),
    [
        (lambda: rsa.generate_private_key(65537, 1024), {}, "it has 1024 bits, .* at least 2048"),
        (lambda: ec.generate_private_key(ec.SECP224R1()), {}, "it has 224 bits, .* at least 256"),
        (KEYS["P-256"], {"signs": False}, "does not allow its key to sign"),
        (KEYS["P-256"], {"purposes": [PURPOSES.SERVER_AUTH, PURPOSES.CLIENT_AUTH]}, "does not allow its key to sign"),
        (KEYS["P-256"], {"days": -1}, "not valid today"),
    ],
)
def test_a_weak_or_non_signing_key_is_refused(make_key, traits, says):
    with pytest.raises(acts.NotAllowed, match=says):
        install_own(make_key(), **traits)
    assert not SigningKey.objects.exists()
    assert install_own(purposes=[PURPOSES.CLIENT_AUTH, PURPOSES.EMAIL_PROTECTION]) == current_key()


def test_a_certificate_signed_with_sha1_is_refused(tmp_path):
    for command in (
        "req -x509 -sha1 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=Test -keyout key -out cert",
        "pkcs12 -export -inkey key -in cert -passout pass: -out key.p12",
    ):
        subprocess.run(["openssl", *command.split()], cwd=tmp_path, check=True, capture_output=True)
    with pytest.raises(CommandError, match="weak or unknown hash"):
        call_command("signing_key", "--pkcs12", tmp_path / "key.p12")


def test_the_operator_is_warned_sixty_days_before_a_certificate_expires(alfa, operator):
    install_own(days=61)
    alfa.pdf(new_certificate(alfa))
    assert (expiry_warnings(), operator.notifications.count()) == ([], 0)
    key = install_own(days=60, place=Jurisdiction.objects.get(code="gq"))
    for plate in ("AB-2", "AB-3"):
        alfa.pdf(new_certificate(alfa, plate))
    assert f"{key.short_name} ({key.expires_at:%Y-%m-%d}) expires soon" in str(operator.notifications.get())
    assert "“CN=Test Authority” expires on" in Office(operator).read("/")
    assert "Test Authority" not in alfa.read("/")
    warnings = io.StringIO()
    call_command("signing_key", stdout=io.StringIO(), stderr=warnings)
    assert "signing_key --pkcs12 FILE --jurisdiction gq" in warnings.getvalue()


def test_an_expired_certificate_signs_nothing_and_is_named_until_it_is_replaced(alfa, api, operator, monkeypatch):
    key = install_own(days=0.01)
    printed = new_certificate(alfa)
    earlier = alfa.pdf(printed)
    later = key.expires_at + timedelta(seconds=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    waiting = new_certificate(alfa, "AB-2")
    page = alfa.client.get(waiting.get_absolute_url())
    assert (page.status_code, "certificate that signs documents expired on" in words(page)) == (409, True)
    assert "expired on" in api.call("GET", f"documents/{waiting}/pdf").json()["message"]
    assert "has expired" in str(operator.notifications.first())
    assert alfa.pdf(printed) == earlier
    assert alfa.pdf(waiting.policy.documents.get(kind="schedule"))
    report = io.StringIO()
    with pytest.raises(CommandError, match="1 fault"):
        call_command("verify_register", stdout=report)
    assert f"{key.fingerprint}: The signing certificate “CN=Test Authority” expired on" in report.getvalue()

    generate_key()
    assert signature_in(alfa.pdf(waiting))
    call_command("verify_register", stdout=report)


def test_a_key_that_no_jurisdiction_is_left_to_raises_no_warning():
    install_own(days=5)
    assert len(expiry_warnings()) == 1
    for place in Jurisdiction.objects.all():
        generate_key(place)
    assert expiry_warnings() == []


@pytest.fixture(scope="module")
def dummy_authority():
    key = rsa.generate_private_key(65537, 2048)
    certificate = certified("Test Clock", key, "Test Clock", key, purposes=[PURPOSES.TIME_STAMPING])
    secret = key.private_bytes(
        serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    return DummyTimeStamper(as_asn1(certificate), keys.PrivateKeyInfo.load(secret))


@pytest.fixture
def timestamp_server(dummy_authority, settings):
    """pyHanko's dummy authority, over HTTP. A test may set another `answer`."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(200)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.end_headers()
            self.wfile.write(server.answer(request))

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.answer = lambda request: dummy_authority.request_tsa_response(request).dump()
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        settings.TIMESTAMP_URL = f"http://127.0.0.1:{server.server_port}/"
        yield server
        server.shutdown()


def test_a_signature_is_timestamped_by_one_call_outside_any_act(alfa, timestamp_server, dummy_authority, monkeypatch):
    acts_under_way = []
    ask = HTTPTimeStamper.async_request_tsa_response

    def noting(authority, request):
        acts_under_way.append(acts._under_way.get())
        return ask(authority, request)

    monkeypatch.setattr(HTTPTimeStamper, "async_request_tsa_response", noting)
    signature = signature_in(alfa.pdf(new_certificate(alfa)))
    trusted = ValidationContext([signature.signer_cert, dummy_authority.tsa_cert])
    status = validate_pdf_signature(signature, trusted)
    stamp = status.timestamp_validity
    assert (status.bottom_line, stamp.intact, stamp.valid, stamp.trusted) == (True, True, True, True)
    assert acts_under_way == [None]


@pytest.mark.parametrize("trouble", ["refuses the connection", "never answers", "sends rubbish", "answers another"])
def test_a_timestamp_authority_in_trouble(alfa, timestamp_server, dummy_authority, settings, caplog, trouble):
    certificate = new_certificate(alfa)
    working_url = settings.TIMESTAMP_URL
    working_answer = timestamp_server.answer
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if trouble == "sends rubbish":
            timestamp_server.answer = lambda _request: b"Not a timestamp"
        elif trouble == "answers another":
            _nonce, other = dummy_authority.request_cms(bytes(32), "sha256")
            timestamp_server.answer = lambda _request: working_answer(other)
        else:
            settings.TIMESTAMP_URL = f"http://user:hush@127.0.0.1:{silent.getsockname()[1]}/"
        if trouble == "never answers":
            silent.listen()
            settings.LONGEST_TIMESTAMP_WAIT = 0.1
        page = alfa.client.get(certificate.get_absolute_url())
    assert (page.status_code, "timestamp authority gave no timestamp" in words(page)) == (409, True)
    assert "hush" not in caplog.text + page.text
    assert not StoredPdf.objects.exists()
    settings.TIMESTAMP_URL = working_url
    settings.LONGEST_TIMESTAMP_WAIT = 30
    timestamp_server.answer = working_answer
    (attribute,) = signature_in(alfa.pdf(certificate)).signer_info["unsigned_attrs"]
    assert attribute["type"].native == "signature_time_stamp_token"


def test_storing_a_pdf_takes_only_its_insurers_lock(alfa, monkeypatch):
    certificate = new_certificate(alfa)
    current_key()
    taken = set()
    take = acts.take

    def noting(locks, patience, is_first):
        taken.update(locks)
        return take(locks, patience, is_first)

    monkeypatch.setattr(acts, "take", noting)
    pdf_of(certificate)
    assert taken == {insurer_lock(certificate.insurer_id), REGISTER.shared}
