"""What a QR code and the list of cancellations hold, read as the docs say, and the windscreen certificate."""

import hashlib
import io
import json
import struct
from datetime import date, timedelta

import pytest
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa, utils
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone
from pypdf import PdfReader

from accounts.models import Insurer, Jurisdiction
from audit.checks import Tally, check_pdfs
from common import pdf as rendering
from common import throttle
from policies.documents.offline import cancellations, keys
from policies.documents.printing import pdf_of
from policies.documents.signing import current_key, generate_key
from tests.installation import pdf_text
from tests.office import CARGO_SHIP, SEAT_600, VAN, words

from .scanning import qr_text, signed_bytes
from .test_signatures import install_own, signature_in

PRIVATE = {"holder_name": "Private Holder", "holder_address": "1 Private Road", "description": "Private van"}


@pytest.fixture(autouse=True)
def _nothing_kept_from_another_test(monkeypatch):
    throttle.forget_calls()
    monkeypatch.setattr(cancellations, "_kept", cancellations._Kept())


def certificate_of(policy):
    return policy.documents.filter(kind="certificate").last()


def scanned(office, plate):
    return qr_text(office.pdf(certificate_of(office.insure("gq-2020", VAN, plate=plate))))


def new_list():
    header, _line_end, entries = cancellations.new_list().partition(b"\n")
    return json.loads(header), [entries[start : start + 8] for start in range(0, len(entries), 8)]


def verified_key(text):
    """The name of the published key that signed the code, or None if none of that name is published."""
    content = signed_bytes(text)
    name = content[1:5].hex()
    if point := new_list()[0]["keys"].get(name):
        public = ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), bytes.fromhex(point))
        signature = utils.encode_dss_signature(int.from_bytes(content[-64:-32]), int.from_bytes(content[-32:]))
        public.verify(signature, text.split("/")[-2].encode() + content[:-64], ec.ECDSA(hashes.SHA256()))
        return name
    return None


def listed(document):
    """The days that it has left and whether it was replaced, if the list has it."""
    header, entries = new_list()
    digest = hashlib.sha256((header["salt"] + document.code).encode()).digest()
    found = [int.from_bytes(entry[6:]) ^ int.from_bytes(digest[6:8]) for entry in entries if entry[:6] == digest[:6]]
    return divmod(found[0], 2) if found else None


def test_a_code_opens_the_same_address_and_holds_the_object_insurer_and_dates(alfa):
    certificate = certificate_of(alfa.insure("gq-2020", VAN, "2026-01-01", plate="LT-100-Ж", **PRIVATE))
    text = qr_text(alfa.pdf(certificate))
    assert text.partition("#")[0] == certificate.verification_url
    content = signed_bytes(text)
    first, last = ((day - date(1970, 1, 1)).days for day in (date(2026, 1, 1), date(2026, 12, 31)))
    assert struct.unpack(">BiiH", content[5:16]) == (0, first, last, 0xFFFF)
    assert content[16:-64].decode().split("\x1f") == ["gq", certificate.number, "Alfa Test Insurance", "LT-100-Ж"]
    assert verified_key(text) == current_key().fingerprint[:8]


def test_a_statement_proves_no_cover_so_its_code_is_only_its_address(alfa):
    policy = alfa.insure("gq-2020", VAN, plate="AB-1")
    assert qr_text(alfa.pdf(alfa.act(policy, "statement"))) == policy.documents.get(kind="statement").verification_url


def test_the_key_that_a_stored_file_yields_never_changes():
    name = default_storage.save("keys/fixed.pem", ContentFile(b"A fixed secret"))
    assert f"{keys._derived_from(name).public_key().public_numbers().x:x}"[:32] == "84dc72e2878a7eb4aec4bb78aba1bec0"


def test_a_new_key_of_any_kind_is_published_a_month_before_it_signs_codes(alfa, monkeypatch):
    first = current_key().fingerprint[:8]
    early = scanned(alfa, "AB-1")
    second = install_own(rsa.generate_private_key(65537, 2048)).fingerprint[:8]
    generate_key(Jurisdiction.objects.get(code="gq"))
    assert set(new_list()[0]["keys"]) == {first, second}
    assert verified_key(scanned(alfa, "AB-2")) == first
    waiting = certificate_of(alfa.insure("gq-2020", VAN, plate="AB-3"))
    later = timezone.now() + keys.NOTICE + timedelta(seconds=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    late = qr_text(pdf_of(waiting))
    assert (verified_key(early), verified_key(late)) == (first, second)
    assert len(signed_bytes(late)) == len(signed_bytes(early))


def test_a_leaked_key_is_distrusted_and_that_can_be_undone(alfa):
    def signing_key(*arguments):
        output = io.StringIO()
        call_command("signing_key", *arguments, stdout=output)
        return output.getvalue()

    leaked = current_key()
    early = scanned(alfa, "AB-1")
    with pytest.raises(CommandError, match="still signs"):
        signing_key("--distrust", leaked.fingerprint)
    with pytest.raises(CommandError, match="No key has that fingerprint"):
        signing_key("--distrust", leaked.short_name)
    successor = generate_key()
    assert f"{leaked.subject} (distrusted)" in signing_key("--distrust", leaked.fingerprint)
    assert Client().get("/verify/keys.pem").text == successor.certificates
    assert (verified_key(early), verified_key(scanned(alfa, "AB-2"))) == (None, successor.fingerprint[:8])
    assert "Valid" in words(Client().get(early))
    assert "distrusted" not in signing_key("--trust", leaked.fingerprint)
    assert verified_key(early) == leaked.fingerprint[:8]


def test_a_lost_earlier_key_stops_no_print(alfa):
    default_storage.delete(current_key().private_key.name)
    successor = generate_key()
    assert verified_key(scanned(alfa, "AB-1")) == successor.fingerprint[:8]


def test_the_list_follows_cancelling_replacing_and_undoing_and_forgets_what_has_run_out(alfa, set_today):
    policies = [alfa.insure("gq-2020", VAN, "2026-01-01", plate=f"AB-{number}") for number in range(4)]
    certificates = [certificate_of(policy) for policy in policies]
    _standing, cancelled, ending, sold = policies
    alfa.cancel(cancelled, "risk_ceased", "2026-06-15")
    alfa.cancel(ending, "risk_ceased", "2026-06-25")
    alfa.endorse(sold, "owner", starts="2026-06-16", holder_name="Buyer", holder_id="B")
    assert [listed(each) for each in certificates] == [None, (0, False), (10, False), (1, True)]
    assert listed(certificate_of(sold)) is None
    alfa.confirm_act(ending, "undo/2")
    assert listed(certificates[2]) is None
    set_today("2026-12-31")
    assert listed(certificates[1]) == (0, False)
    set_today("2027-01-01")
    assert listed(certificates[1]) is None


def test_the_list_tells_nothing_without_a_certificate_in_hand(alfa):
    _header, empty = new_list()
    alfa.cancel(alfa.insure("gq-2020", VAN, "2026-01-01", plate="AB-1"), "risk_ceased", "2026-06-15")
    header, entries = new_list()
    assert len(entries) == len(empty) == header["entries"] == 1024
    assert entries == sorted(entries)
    assert {entry[:6] for entry in entries}.isdisjoint(entry[:6] for entry in new_list()[1])
    assert set(header) == {"format", "made_at", "day", "time_zones", "keys", "salt", "entries"}


def test_a_long_list_is_rounded_up_by_at_most_an_eighth():
    many = [cancellations.Cancellation(f"{number:032x}", number * 9, False) for number in range(20_001)]
    assert len(cancellations.packed(many, "salt")) == len(cancellations.packed(many[:19_000], "salt")) == 20_480 * 8


def test_a_list_that_was_slow_to_make_is_kept_for_a_while_and_downloads_are_counted(monkeypatch, settings):
    clock = iter([0, 60, 899, 900, 900])
    monkeypatch.setattr(cancellations, "time", type("Clock", (), {"monotonic": staticmethod(lambda: next(clock))}))
    monkeypatch.setattr(throttle, "time", type("Clock", (), {"time": staticmethod(lambda: 600)}))
    settings.VERIFICATIONS_A_MINUTE = 3
    first, kept, fresh, refused = (Client().get("/verify/offline/list") for _ in range(4))
    assert first.content == kept.content != fresh.content
    assert refused.status_code == 429


def test_the_page_that_a_phone_keeps_says_nothing_of_its_reader_and_alone_may_use_the_camera(alfa):
    page = alfa.client.get("/verify/offline/")
    assert page.content == Client().get("/verify/offline/").content
    assert "camera=(self)" in page["Permissions-Policy"]
    in_french = Client(headers={"Accept-Language": "fr"}).get("/verify/offline/").text
    assert '<html lang="fr">' in in_french and "Vérifier une attestation" in in_french
    online = alfa.client.get("/verify/")
    assert "camera=()" in online["Permissions-Policy"]
    assert page["Content-Security-Policy"] == online["Content-Security-Policy"]
    assert 'href="/verify/offline/"' in online.text


def test_a_windscreen_certificate_is_small_signed_stored_once_and_has_no_personal_data(alfa, api):
    policy = alfa.insure("gq-2020", VAN, "2026-01-01", plate="LT-100-X", **PRIVATE)
    certificate = certificate_of(policy)
    address = f"/documents/{certificate}/windscreen.pdf"
    assert f'href="{address}"' in alfa.client.get(policy.get_absolute_url()).text
    pdf = alfa.pdf(address)
    (page,) = PdfReader(io.BytesIO(pdf)).pages
    assert [round(side / 72 * 25.4) for side in (page.mediabox.width, page.mediabox.height)] == [80, 80]
    text = pdf_text(pdf)
    assert all(part in text for part in ("LT-100-X", "Alfa Test Insurance", "31 dic 2026", certificate.number))
    assert "Private" not in text
    assert signature_in(pdf)
    assert signed_bytes(qr_text(pdf))[:-64] == signed_bytes(qr_text(alfa.pdf(certificate)))[:-64]
    assert "The file is the original" in words(Client().post("/verify/", {"pdf": SimpleUploadedFile("w.pdf", pdf)}))
    link = api.get(f"documents/{certificate}")["windscreen_pdf"]
    assert api.call("GET", link.removeprefix("/api/v1/")).content == pdf

    schedule = policy.documents.get(kind="schedule")
    assert api.get(f"documents/{schedule}")["windscreen_pdf"] is None
    assert api.call("GET", f"documents/{schedule}/windscreen").status_code == 404
    assert list(check_pdfs(Tally())) == []
    default_storage.delete(certificate.windscreen.file.name)
    assert [str(fault) for fault in check_pdfs(Tally())] == [f"{certificate}-windscreen: Its PDF is missing."]


def test_a_ship_is_offered_no_windscreen_certificate(alfa):
    ship = alfa.insure("cv-maritime", CARGO_SHIP, ship_number="S1")
    assert "windscreen" not in alfa.client.get(ship.get_absolute_url()).text


def test_the_longest_names_leave_one_page_and_a_code_that_scans(alfa, settings):
    settings.SITE_URL = "https://compulsory-insurance.supervisory-authority.government.example"
    Insurer.objects.update(name="Ж" * 120, is_demo=True)
    certificate = certificate_of(alfa.insure("gq-2020", VAN, plate="Ж" * 20))
    for pdf in (alfa.pdf(certificate), alfa.pdf(f"/documents/{certificate}/windscreen.pdf")):
        assert len(PdfReader(io.BytesIO(pdf)).pages) == 1
        assert signed_bytes(qr_text(pdf))[16:-64].decode().split("\x1f")[2:] == ["Ж" * 22 + "…", "Ж" * 20]


def test_a_full_certificate_with_two_notices_and_its_code_is_laid_out_once(alfa, monkeypatch):
    Insurer.objects.update(is_demo=True)
    certificate = certificate_of(alfa.insure("es-1964", SEAT_600, plate="M-600123"))
    monkeypatch.setattr(rendering, "_DENSITIES", ("",))
    assert len(PdfReader(io.BytesIO(alfa.pdf(certificate))).pages) == 1
