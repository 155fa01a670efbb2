"""The authority's name, crest, contact and default language."""

from io import BytesIO

import pytest
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from PIL import Image
from PIL.PngImagePlugin import PngInfo
from pypdf import PdfReader

from accounts.authority import site_head
from accounts.models import AuditEntry, Crest, Jurisdiction
from common import pictures
from tests.conftest import make_user
from tests.installation import pdf_text
from tests.office import VAN, Office, Refused, words
from tests.own_site.conftest import picture

NAME = "Dirección <b>de</b> Seguros, Test"
CONTACT = "help@example.org"
RED, BLUE = (255, 0, 0), (0, 0, 255)


def present(by, code="gq", **changes):
    details = {"authority": NAME, "contact": CONTACT, "default_language": "fr", "heads_site": "on"}
    Office(by).send(f"/site/authorities/{code}/", **details | changes)
    return Jurisdiction.objects.get(code=code)


def colours_in(pdf):
    return [each.image.convert("RGB").getpixel((1, 1)) for each in PdfReader(BytesIO(pdf)).pages[0].images]


def test_pages_carry_the_name_as_text_with_the_crest_and_contact(approver, client):
    place = present(approver, new_crest=picture())
    for page in ("/", "/verify/", "/sign-in/", "/nowhere/"):
        shown = client.get(page).content.decode()
        assert "&lt;b&gt;de&lt;/b&gt; Seguros, Test</title>" in shown and NAME not in shown
        assert place.crest_url in shown and CONTACT in shown
    served = client.get(place.crest_url)
    assert (served["Content-Type"], served["X-Content-Type-Options"]) == ("image/png", "nosniff")
    assert present(approver).crest_url == place.crest_url
    assert AuditEntry.objects.filter(action="setting_changed", actor="approver").count() == 1
    assert present(approver, remove_crest="on").crest is None
    assert client.get(place.crest_url).status_code == 404


def test_the_default_language_gives_way_to_the_readers_and_leaves_the_api_alone(approver, client):
    present(approver)

    def language(page="/", asked=""):
        return client.get(page, headers={"Accept-Language": asked})["Content-Language"]

    assert [language(asked=asked) for asked in ("", "de,*", "de,pt-BR;q=0.5")] == ["fr", "fr", "pt"]
    assert 'lang="fr">\n<head>' in client.get("/nowhere/").content.decode()
    assert language("/api/v1/tariffs") == "en"
    client.post("/language/", {"language": "es"})
    assert language() == "es"
    assert Office(approver).client.get("/team/invite/").context["form"]["language"].value() == "fr"


def test_a_document_keeps_what_it_was_issued_under_even_if_printed_later(approver, clerk, client):
    desk = Office(clerk)
    plain = desk.insure("gq-2020", VAN, plate="LT-1").documents.get(kind="certificate")
    present(approver, new_crest=picture("red"))
    policy = desk.insure("gq-2020", VAN, plate="LT-2")
    present(approver, authority="Another Name", contact="new@example.org", new_crest=picture("blue"))
    assert colours_in(desk.pdf(plain)) == [] and "Ministerio de Hacienda" in desk.printed(plain)
    for document in policy.documents.filter(kind__in=["certificate", "schedule"]):
        text = " ".join(desk.printed(document).split())
        assert colours_in(desk.pdf(document)) == [RED]
        assert NAME in text and CONTACT in text and "Another Name" not in text
    assert len(PdfReader(BytesIO(desk.pdf(policy.documents.get(kind="certificate")))).pages) == 1
    verified = words(client.get(plain.verification_url))
    assert "Another Name" in verified and "new@example.org" in verified
    report = Office(approver).pdf("/market/?export=pdf")
    assert colours_in(report) == [BLUE] and "Another Name" in pdf_text(report)


def test_issuing_does_not_read_the_crest(approver, clerk):
    present(approver, new_crest=picture())
    desk = Office(clerk)
    quote = desk.file("gq-2020", VAN, holder_id="H-1", plate="LT-1")
    with CaptureQueriesContext(connection) as queries:
        policy = desk.issue(quote, plate="LT-1")
    assert all(document.content["crest"] for document in policy.documents.all())
    assert not [query for query in queries if "accounts_crest" in query["sql"]]


def test_e_mails_carry_the_name_contact_and_crest(approver, django_capture_on_commit_callbacks):
    place = present(approver, new_crest=picture())
    with django_capture_on_commit_callbacks(execute=True):
        invited = {"email": "new@example.org", "role": "editor", "language": "es", "jurisdictions": place.pk}
        Office(approver).send("/team/invite/", **invited)
    [sent] = mail.outbox
    assert sent.body.endswith(f"-- \n{NAME}\n{CONTACT}\n") and "Seguros" in sent.message()["From"]
    parts = {part.get_content_type(): part.get_payload(decode=True) for part in sent.message().walk()}
    assert parts["image/png"] == bytes(place.crest.png)
    assert b"cid:crest" in parts["text/html"] and b"<b>de</b>" not in parts["text/html"]


def test_only_someone_of_every_jurisdiction_chooses_who_heads_the_site(approver):
    present(approver, "es")
    local = make_user("local", "approver", jurisdictions=["gq"])
    assert present(local).contact == CONTACT and site_head().code == "es"
    assert present(approver) == site_head()
    assert present(local, heads_site="") == site_head()


def test_a_crest_keeps_nothing_but_its_pixels(approver):
    notes = PngInfo()
    notes.add_text("Comment", "private note")
    kept = bytes(present(approver, new_crest=picture(pnginfo=notes, after=b"private tail")).crest.png)
    assert b"private" not in kept and Image.open(BytesIO(kept)).size == (320, 213)


@pytest.mark.parametrize(
    ("kind", "mode", "grey"), [("JPEG", "CMYK", (0, 0, 0, 127)), ("WEBP", "L", 128), ("PNG", "I;16", 32768)]
)
def test_a_picture_looks_the_same_however_it_was_saved(kind, mode, grey):
    kept = Image.open(BytesIO(pictures.small_png(picture(grey, kind=kind, mode=mode))))
    assert kept.getpixel((1, 1)) == pytest.approx((128, 128, 128, 255), abs=3)


def test_a_crest_that_is_no_picture_or_too_large_is_refused(approver):
    for upload, cause in (
        (SimpleUploadedFile("crest.png", b'<svg xmlns="http://www.w3.org/2000/svg"/>'), "not a whole PNG"),
        (SimpleUploadedFile("crest.png", picture().read()[:200]), "not a whole PNG"),
        (picture(size=(pictures.LONGEST_SIDE + 1, 1)), "pixels wide or high"),
        (picture(after=bytes(pictures.MEGABYTES * 2**20)), "larger than 5 MB"),
    ):
        with pytest.raises(Refused, match=cause):
            present(approver, new_crest=upload)
    assert not Crest.objects.exists() and site_head() is None


def test_a_name_that_would_stop_the_certificates_is_refused(approver):
    with pytest.raises(Refused, match="U\\+10FFF0"):
        present(approver, authority="Seguros \U0010fff0")
    assert present(approver, authority="Two\r\nlines").authority == "Two lines"
