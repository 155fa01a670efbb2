import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.template.loader import render_to_string
from django.test import Client
from django.utils import translation

from accounts.models import AuditEntry, Jurisdiction
from common import writing
from policies.documents.printing import page_context
from policies.documents.renewal_notice import issue_renewal_notice
from policies.documents.writing import writing_of
from policies.models import Document
from policies.wording.changing import change_wording, missing_phrases, wording_problem
from policies.wording.phrases import document_phrases
from spreadsheets import open_file, write_csv, write_xlsx
from tests.installation import pdf_text
from tests.language.conftest import boxes, fonts_of, phrase, write_in
from tests.office import CARGO_SHIP, SEAT_600, VAN, Office, Refused, words

PAGE = "/wording/gq/"
VIETNAMESE = {
    "Certificate of insurance": "Giấy chứng nhận bảo hiểm",
    "Policyholder": "Bên mua bảo hiểm",
    "Issued on {day} by {name}.": "{name} cấp ngày {day}.",
    "Valid": "Còn hiệu lực",
}


def word(writer, wording, revision=0):
    writer.send(PAGE, revision=revision, **boxes(wording))


def test_a_certificate_prints_in_the_jurisdictions_wording_dates_and_numbers(writer, alfa):
    write_in("vi", "VN")
    word(writer, VIETNAMESE)
    certificate = alfa.insure("gq-2020", VAN, plate="51A-1", holder_name="Nguyễn Thị Hường").documents.first()
    pdf = alfa.pdf(certificate)
    for printed in ("Giấy chứng nhận bảo hiểm", "Nguyễn Thị Hường", "cấp ngày 15 tháng 6, 2026.", "125.580 XAF"):
        assert printed in pdf_text(pdf)
    assert "Legal basis" in pdf_text(pdf)
    assert all(name.startswith("Tarifario") for name in fonts_of(pdf))
    checked = words(Client().get(f"/verify/{certificate.code}/"))
    assert checked.index("Còn hiệu lực") < checked.index("Valid")


def test_an_issued_document_keeps_its_wording_even_if_it_is_first_printed_later(writer, alfa):
    write_in("vi", "VN")
    Jurisdiction.objects.update(number_language="en-in")
    word(writer, {"Legal basis": "Cơ sở pháp lý", "Calculation": "Cách tính"})
    policy = alfa.insure("gq-2020", VAN, plate="A-1")
    word(writer, {"Legal basis": "Another", "Calculation": ""}, revision=1)
    write_in("el", "GR")
    Jurisdiction.objects.update(number_language="")
    schedule = alfa.printed(policy.documents.get(kind="schedule"))
    assert "Cơ sở pháp lý" in schedule and "Cách tính" in schedule and "1,25,580 XAF" in schedule


def test_a_change_is_logged_and_can_be_changed_back(writer):
    place = write_in("vi")
    word(writer, {"Policyholder": "Một", "Premium": "Phí"})
    word(writer, {"Policyholder": "Hai"}, revision=1)
    entry = AuditEntry.objects.first()
    assert (entry.actor, entry.jurisdiction) == ("editor", place)
    assert entry.details["changes"] == [{"field": "Policyholder", "from": "Một", "to": "Hai"}]
    writer.send(f"{PAGE}restore/1/")
    assert place.current_writing().phrases == {"Policyholder": "Một", "Premium": "Phí"}
    writer.send(f"{PAGE}restore/0/")
    assert (place.current_writing().phrases, place.current_writing().revision) == ({}, 4)


def test_a_page_opened_earlier_does_not_undo_a_colleagues_change(writer):
    place = write_in("vi")
    word(writer, {"Policyholder": "Một"})
    word(writer, {"Policyholder": "", "Premium": "Phí"}, revision=0)
    assert place.current_writing().phrases == {"Policyholder": "Một", "Premium": "Phí"}


def test_the_page_says_which_phrases_are_missing(writer, inspector):
    assert "No phrase is missing" in writer.read(PAGE)
    write_in("vi")
    word(writer, VIETNAMESE)
    total = len(document_phrases())
    missing = writer.read(PAGE, missing="")
    assert f"Phrases missing: {total - 4} of {total}" in missing
    assert "Legal basis" in missing and "Issued on {day}" not in missing
    assert "Bên mua bảo hiểm" in Office(inspector).read(PAGE)
    assert Office(inspector).client.post(PAGE, {"revision": 1}).status_code == 403


@pytest.mark.parametrize(
    ("english", "text", "says"),
    [
        ("Issued on {day} by {name}.", "Ngày {day}", "Keep {name}"),
        ("Issued on {day} by {name}.", "{day} {name} {ten}", "in place of {ten}"),
        ("Issued on {day} by {name}.", "{day} {name} {", "cannot hold {"),
        ("Premium", "<b>Phí</b>", "cannot hold < >"),
        ("Calculation", 'a" hidden="', 'cannot hold "'),
        ("Premium", "&lt;", "cannot hold &"),
        ("Premium", "x" * 601, "at most 600"),
    ],
)
def test_a_wording_that_would_not_print_as_typed_is_refused(english, text, says):
    assert says in wording_problem(phrase(english), text)


def test_a_percent_sign_in_a_wording_stands_for_itself():
    share = phrase("{figure}%")
    with writing.Writing("tr", "tr", {share.message: "%{figure}"}).active():
        with translation.override("es"):
            assert translation.gettext("Premium") == "Prima"
        assert translation.gettext(share.message) % {"figure": "20"} == "%20"


def test_one_bad_phrase_saves_none(writer):
    place = write_in("vi")
    with pytest.raises(Refused, match=r"Keep \{name\}"):
        word(writer, {"Premium": "Phí", "Issued on {day} by {name}.": "{day}"})
    assert not place.wording_revisions.exists()


def downloaded(writer, language="en"):
    response = writer.client.get(PAGE, {"export": "xlsx"}, headers={"Accept-Language": language})
    return [row.cells for row in open_file(b"".join(response.streaming_content))[0].rows()]


def upload(writer, rows, kind="xlsx"):
    stream = io.BytesIO()
    write_xlsx(stream, [("Sheet", rows)]) if kind == "xlsx" else write_csv(stream, rows, ";")
    writer.send(f"{PAGE}upload/", file=SimpleUploadedFile(f"wording.{kind}", stream.getvalue()))


@pytest.mark.parametrize(("kind", "language"), [("xlsx", "fr"), ("csv", "en")])
def test_a_whole_wording_goes_through_a_spreadsheet(writer, kind, language):
    place = write_in("uk")
    header, *rows = downloaded(writer, language)
    upload(writer, [header, *([*row, f"-Ї; {row[2]}"] for row in rows)], kind)
    assert missing_phrases(place.current_writing()) == []
    assert place.current_writing().phrases["Premium"] == "-Ї; Premium"
    upload(writer, downloaded(writer), kind)
    assert place.wording_revisions.count() == 1


def test_a_bad_spreadsheet_names_each_row_and_saves_nothing(writer):
    place = write_in("uk")
    rows = [["Key of the phrase", "Your wording"], [phrase("Premium").key, "Премія"], ["ph0", "?"]]
    with pytest.raises(Refused) as refusal:
        upload(writer, [*rows, [phrase("Policy {number}").key, "Поліс"]])
    assert "row 3, column A: No phrase has this key" in str(refusal.value)
    assert "row 4, column B: Keep {number}" in str(refusal.value)
    with pytest.raises(Refused, match="“Your wording” is missing"):
        upload(writer, [["Key of the phrase", "Other"], ["ph0", "?"]])
    assert not place.wording_revisions.exists()


def test_every_phrase_that_a_document_prints_can_be_worded(editor, alfa, set_today, monkeypatch):
    marked = {each: "§" + "".join(f"{{{name}}}" for name in each.placeholders) for each in document_phrases()}
    for place in Jurisdiction.objects.all():
        change_wording(write_in("vi", code=place.code), marked, editor)
    unworded, look_up = set(), writing._OwnWording.gettext

    def noting(catalogue, message):
        if not (given := look_up(catalogue, message)).startswith("§"):
            unworded.add(message)
        return given

    monkeypatch.setattr(writing._OwnWording, "gettext", noting)
    car = alfa.insure("es-1964", SEAT_600, plate="M-1", owner_name="An Owner", owner_id="O-1")
    alfa.insure("cv-maritime", CARGO_SHIP, ship_number="9074729")
    alfa.insure("pa-2006", {"category": "motor_private"}, plate="P-1")
    van = alfa.insure("gq-2020", VAN, plate="G-1")
    alfa.pay(van.charges.first(), "2026-06-15")
    claim = alfa.paid_claim(car, "2026-06-15")
    alfa.act(claim, "form")
    alfa.act(car, "statement")
    alfa.confirm_act(alfa.claim(van, "2026-06-15"), "void")
    set_today("2026-08-01")
    alfa.cancel(van, "risk_ceased", "2026-08-01")
    set_today("2027-06-01")
    issue_renewal_notice(car, alfa.user)
    for document in Document.objects.all():
        with writing_of(document).active():
            render_to_string(f"pdf/{document.kind}.html", page_context(document))
    assert Document.objects.values("kind").distinct().order_by().count() >= 8
    assert unworded == set()
