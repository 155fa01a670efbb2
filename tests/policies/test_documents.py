import io
import subprocess
import zipfile
from collections import defaultdict
from datetime import UTC, datetime, timedelta

import pytest
import zxingcpp
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.test import Client
from PIL import Image
from pypdf import PdfReader

from common import throttle
from policies.models import Document
from tariffs.models import TariffVersion
from tariffs.publishing.versions import amend, publish_unreviewed
from tests.installation import pdf_text
from tests.office import CARGO_SHIP, LORRY, SEAT_600, VAN, words


@pytest.fixture(autouse=True)
def _one_minute_with_no_calls_yet(monkeypatch):
    throttle.forget_calls()
    monkeypatch.setattr(throttle, "time", type("Clock", (), {"time": staticmethod(lambda: 600)}))


@pytest.fixture
def van(alfa):
    return alfa.insure(
        "gq-2020", VAN, "2026-01-01", plate="LT-100-X", holder_address="1 Private Road", description="Of Mr Holder"
    )


def certificate_of(policy):
    return policy.documents.filter(kind="certificate").last()


def signature_report(content, folder):
    (folder / "signed.pdf").write_bytes(content)
    return subprocess.run(["pdfsig", "-nocert", folder / "signed.pdf"], capture_output=True, text=True).stdout


def uploaded(content):
    return words(Client().post("/verify/", {"pdf": SimpleUploadedFile("c.pdf", content)}))


def standing(document):
    return Client().get(f"/verify/{document.code}/").context["found"].standing


def test_the_qr_code_on_the_page_verifies_with_no_personal_data(van, alfa):
    picture = subprocess.run(
        ["pdftoppm", "-r", "110", "-png"], input=alfa.pdf(certificate_of(van)), capture_output=True
    ).stdout
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(picture)))
    page = words(Client().get(code.text))
    assert all(part in page for part in ("Valid", "LT-100-X", "Alfa Test Insurance", "1 Jan 2026 – 31 Dec 2026"))
    assert not any(part in page for part in ("Holder", "H-1", "Private Road"))


def test_the_signature_is_intact_and_one_changed_byte_breaks_it(van, alfa, tmp_path):
    original = alfa.pdf(certificate_of(van))
    report = signature_report(original, tmp_path)
    assert all(part in report for part in ("Signature is Valid", "ETSI.CAdES.detached", "Total document signed"))
    altered = original[:11] + bytes([original[11] ^ 1]) + original[12:]
    assert "Digest Mismatch" in signature_report(altered, tmp_path)
    assert "The file is the original" in uploaded(original)
    assert "This file was altered" in uploaded(altered)
    assert alfa.pdf(certificate_of(van)) == original


def authority_key(path):
    key, now = rsa.generate_private_key(65537, 2048), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Test Authority")])
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(9))
    locked = serialization.BestAvailableEncryption(b"for this test")
    path.write_bytes(pkcs12.serialize_key_and_certificates(b"k", key, builder.sign(key, hashes.SHA256()), None, locked))
    return path


def test_an_authoritys_own_key_signs_from_then_on_and_old_documents_still_verify(van, alfa, tmp_path, monkeypatch):
    old = alfa.pdf(certificate_of(van))
    install = ("signing_key", "--pkcs12", authority_key(tmp_path / "key.p12"), "--jurisdiction", "gq")
    with pytest.raises(CommandError, match="password is wrong"):
        call_command(*install)
    monkeypatch.setenv("SIGNING_KEY_PASSWORD", "for this test")
    call_command(*install, stdout=io.StringIO())
    report = signature_report(alfa.pdf(alfa.act(van, "statement")), tmp_path)
    assert "Test Authority" in report
    assert "Signature is Valid" in report
    elsewhere = alfa.insure("es-1964", SEAT_600, plate="M1")
    assert "Test Authority" not in signature_report(alfa.pdf(certificate_of(elsewhere)), tmp_path)
    assert "The file is the original" in uploaded(old)
    assert len(x509.load_pem_x509_certificates(Client().get("/verify/keys.pem").content)) == 2


def test_a_certificate_goes_through_every_standing(van, alfa, set_today):
    first = certificate_of(van)
    alfa.endorse(van, "owner", starts="2026-07-01", holder_name="Buyer", holder_id="B")
    second = certificate_of(van)
    assert (standing(first), standing(second)) == ("valid", "not_yet_valid")
    set_today("2026-07-01")
    assert (standing(first), standing(second)) == ("replaced", "valid")
    alfa.renew(van)
    alfa.cancel(van, "request", "2027-02-01")
    set_today("2027-02-01")
    assert (standing(second), standing(certificate_of(van))) == ("expired", "cancelled")


def test_a_number_verifies_only_with_its_plate(van):
    def checked(number, plate):
        return words(Client().get("/verify/", {"number": number, "plate": plate}))

    assert "Valid" in checked(certificate_of(van).number.lower().replace("-", " "), "lt 100x")
    assert "Valid" in checked(van.number, "LT100X")
    assert checked(van.number, "LT100Y") == checked("ALFA-P2026-000002", "LT100X")
    assert Client().get(f"/verify/{'0' * 32}/").status_code == 404
    assert Client().get(f"/verify/{van.documents.get(kind='schedule').code}/").status_code == 404


def test_look_ups_are_rate_limited(db, settings):
    settings.VERIFICATIONS_A_MINUTE = 3
    assert [Client().get(f"/verify/{n}/").status_code for n in range(4)] == [404, 404, 404, 429]
    assert Client().get("/verify/", {"number": "x", "plate": "y"})["Retry-After"] == "60"
    assert Client(REMOTE_ADDR="192.0.2.7").get("/verify/1/").status_code == 404


def test_long_names_other_scripts_and_markup_print_as_text_on_one_page(alfa):
    name = "<b>Ñandú</b> & Сыновья Ωμέγα " + "Wolfeschlegelsteinhausen" * 7
    risk = {
        "category": "motor_commercial",
        "own_damage": "full",
        "vehicle_value": "9000",
        "age_years": "1",
        "weight": "heavy",
        "injury_limit": "5000_25000",
    }
    long = {"holder_address": "W" * 200, "description": "W " * 100, "chassis": "W" * 30, "holder_id": "W" * 40}
    policy = alfa.insure(
        "pa-2006",
        risk,
        plate="<img src=x>",
        holder_name=name,
        fees="1",
        extra_cover="2",
        extra_cover_text="W" * 200,
        **long,
    )
    content = alfa.pdf(certificate_of(policy))
    assert len(PdfReader(io.BytesIO(content)).pages) == 1
    assert name.replace(" ", "") in pdf_text(content).replace(" ", "")
    assert "<img src=x>" in pdf_text(content)
    assert "<b>Ñ" not in alfa.client.get(policy.get_absolute_url()).content.decode()


def test_a_certificate_with_every_particular_at_its_longest_is_one_page(alfa):
    particulars = {
        f"particular-{code}": "W" * 200 for code in ("purchase_value", "current_value", "load", "zone", "usual_driver")
    }
    policy = alfa.insure(
        "gq-2020", VAN, plate="P", holder_name="W" * 200, holder_address="W" * 200, description="W" * 200, **particulars
    )
    assert len(PdfReader(io.BytesIO(alfa.pdf(certificate_of(policy)))).pages) == 1


def test_a_certificate_is_in_its_tariffs_language_whatever_the_clerks(alfa):
    ship = alfa.insure("cv-maritime", CARGO_SHIP, ship_number="S1")
    text = alfa.printed(certificate_of(ship))
    assert all(part in text for part in ("Certificado de seguro", "Tomador do seguro", "50 000 000 CVE", "800 000 CVE"))


def test_a_schedule_prints_summaries_until_the_official_wording_is_there(alfa):
    details = {"particular-collection_address": "2 Collection Street"}
    text = alfa.printed(
        alfa.insure("ve-2003", LORRY, "2004-03-01", plate="L1", **details).documents.get(kind="schedule")
    )
    assert all(
        part in text
        for part in ("2 Collection Street", "00:00", "24:00", "10.670.400,00 VEB", "Cláusula décima octava")
    )
    assert text.count("resumen") == 18
    draft = amend(TariffVersion.objects.get(decree__code="ve-2003"), datetime(2005, 1, 1).date(), "Wording", None)
    draft.clause_set.filter(code="venue").update(official="Texto oficial <i>pegado</i>")
    publish_unreviewed(draft)
    text = alfa.printed(alfa.insure("ve-2003", LORRY, "2005-03-01", plate="L1").documents.get(kind="schedule"))
    assert "Texto oficial <i>pegado</i>" in text
    assert text.count("resumen") == 17


def test_a_statement_lists_the_holders_claims_and_verifies(alfa):
    policy = alfa.insure("ve-2003", LORRY, "2004-03-01", plate="L1")
    claim = alfa.paid_claim(policy, "2004-04-01", "1234")
    assert all(part in alfa.printed(alfa.act(policy, "statement")) for part in (claim.number, "1.234,00 VEB"))
    assert "Genuine" in words(Client().get(f"/verify/{policy.documents.get(kind='statement').code}/"))


def test_numbers_run_without_gaps_for_each_insurer_and_year(alfa, beta, set_today):
    for office, plate in ((alfa, "A"), (beta, "B"), (alfa, "C")):
        office.insure("gq-2020", VAN, plate=plate)
    set_today("2027-01-01")
    alfa.insure("gq-2020", VAN, plate="D")
    numbers = Document.objects.filter(kind="certificate").values_list("number", flat=True)
    assert list(numbers) == ["ALFA-C2026-000001", "BETA-C2026-000001", "ALFA-C2026-000002", "ALFA-C2027-000001"]


def test_a_fleets_certificates_download_together_as_the_same_bytes(van, alfa):
    second = alfa.insure("gq-2020", VAN, plate="LT-2")
    alfa.insure("gq-2020", VAN, plate="LT-3", holder_id="Other")
    archive = zipfile.ZipFile(io.BytesIO(alfa.client.get("/policies/certificates/", {"q": "H-1"}).getvalue()))
    assert {name: archive.read(name) for name in archive.namelist()} == {
        f"{certificate_of(policy)}.pdf": alfa.pdf(certificate_of(policy)) for policy in (van, second)
    }


@pytest.mark.parametrize(
    ("tariff", "risk", "mark"),
    [("gq-2020", VAN, {"plate": "LT-123-X"}), ("cv-maritime", CARGO_SHIP, {"ship_number": "SHIP-77"})],
)
def test_the_plate_or_ships_number_is_the_largest_thing_after_the_title(alfa, tariff, risk, mark):
    sizes = defaultdict(str)

    def note(text, matrix, text_matrix, _font, size):
        sizes[round(size * abs(matrix[0] * text_matrix[0]), 1)] += text.strip()

    certificate = alfa.insure(tariff, risk, **mark).documents.get(kind="certificate")
    PdfReader(io.BytesIO(alfa.pdf(certificate))).pages[0].extract_text(visitor_text=note)
    title, second = [sizes[size] for size in sorted(sizes, reverse=True) if sizes[size]][:2]
    assert title.startswith("Certificado")
    assert [second] == list(mark.values())
