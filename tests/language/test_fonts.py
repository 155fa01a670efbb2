import unicodedata

import pytest
from fontTools.ttLib import TTFont

from common.fonts import FACES, MissingLetters, static_path
from common.pdf import missing_letters, render_pdf
from policies.documents import writing
from policies.models import Document, Policy, StoredPdf
from tests.api.system import VAN_REQUEST, System
from tests.installation import pdf_text
from tests.language.conftest import NO_FONT_HAS, boxes, fonts_of, write_in
from tests.office import VAN, Office, Refused, words

# Latin with its extensions and Vietnamese, Greek, and Cyrillic.
BLOCKS = ((0x41, 0x24F), (0x1E00, 0x1E9B), (0x1EA0, 0x1EF9), (0x386, 0x3CE), (0x1F00, 0x1FFC), (0x400, 0x513))


@pytest.mark.parametrize("file", [file for _family, _weight, file in FACES])
def test_each_bundled_face_has_all_of_latin_greek_and_cyrillic_for_pages_too(file):
    letters = {code for first, last in BLOCKS for code in range(first, last + 1) if chr(code).isalpha()}
    for name in (file, file.replace(".ttf", ".woff2")):
        assert letters - TTFont(static_path(f"fonts/{name}"), lazy=True).getBestCmap().keys() == set()
    assert name in static_path("css/tokens.css").read_text()


def test_no_word_changes_font_and_the_pdf_stays_small():
    text = "Giấy chứng nhận Βεβαίωση ασφάλισης Свідоцтво ґрунт Ƙasa Башҡорт Łódź"
    pdf = render_pdf("pdf/base.html", {"title": text, "subtitle": f"{text} −1\u202f234", "number": text}, "fr")
    assert unicodedata.normalize("NFC", pdf_text(pdf)).count(text) >= 3
    assert len(fonts_of(pdf)) == 3 and all(name.startswith("Tarifario") for name in fonts_of(pdf))
    assert len(pdf) < 60_000


def test_only_a_letter_that_no_font_has_is_missing():
    assert missing_letters(f"Việt Ωμέγα عربي \u200d\u200f {NO_FONT_HAS}") == {NO_FONT_HAS}


@pytest.mark.parametrize(
    ("letters", "says"),
    [
        ("बी", "letters: ब ी. If they are not a slip, ask the operator to install fonts-noto-core and"),
        ("語ब", "install fonts-noto-cjk, fonts-noto-core and"),
        ("🚗", "install fonts-noto-color-emoji and"),
        ("\x07", "invisible characters: U+0007."),
    ],
)
def test_the_refusal_names_the_letters_and_what_to_install(letters, says):
    assert says in str(MissingLetters(letters))


def test_the_clerk_is_told_before_a_policy_is_left_without_a_certificate(alfa):
    quote = alfa.file("gq-2020", VAN)
    with pytest.raises(Refused, match=r"cannot be printed.*U\+10FFF0"):
        alfa.issue(quote, plate="A-1", holder_name=f"Asha {NO_FONT_HAS}")
    assert not Policy.objects.exists() and not Document.objects.exists()
    assert alfa.issue(quote, plate="A-1", holder_name="Asha").number.endswith("000001")


def test_a_policy_that_has_such_letters_already_is_renewed_and_never_signed_with_boxes(alfa, set_today, monkeypatch):
    with monkeypatch.context() as with_the_font:
        with_the_font.setattr(writing, "missing_letters", lambda _text: set())
        policy = alfa.insure("gq-2020", VAN, plate="A-1", holder_name=f"Asha {NO_FONT_HAS}")
    response = alfa.client.get(policy.documents.first().get_absolute_url())
    assert response.status_code == 409 and "U+10FFF0" in words(response)
    assert not StoredPdf.objects.exists()
    set_today("2027-06-14")
    assert alfa.renew(policy).kind == "renewal"


def test_the_api_still_issues_such_a_policy_and_the_manager_is_told(manager):
    system = System(manager)
    policy = system.insure(VAN_REQUEST, plate="A-1", holder_name=f"Asha {NO_FONT_HAS}")
    assert Office(manager).read("/notifications/").count(f"{policy['number']} cannot be printed yet") == 1
    assert system.call("GET", f"documents/{Document.objects.first()}/pdf").status_code == 409


def test_a_wording_that_cannot_be_printed_is_not_saved(writer):
    place = write_in("hi")
    with pytest.raises(Refused, match=r"U\+10FFF0"):
        writer.send("/wording/gq/", revision=0, **boxes({"Premium": NO_FONT_HAS}))
    assert not place.wording_revisions.exists()


def test_a_french_certificate_has_french_words_dates_and_numbers(alfa):
    write_in("fr")
    printed = alfa.printed(alfa.insure("gq-2020", VAN, plate="A-1").documents.first())
    for text in (
        "Guinée équatoriale".upper(),
        "Attestation d’assurance",
        "Souscripteur",
        "15 juin 2026",
        "125 580 XAF",
    ):
        assert text.replace(" ", "") in printed.replace(" ", "")
