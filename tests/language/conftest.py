import io

import pytest
from pypdf import PdfReader

from accounts.models import Jurisdiction
from policies.wording.phrases import document_phrases
from tests.office import Office
from tests.policies.conftest import _a_fixed_day, _the_register_stays_sound, alfa  # noqa: F401

# No font has a letter of the last private-use plane, whatever is installed.
NO_FONT_HAS = "\U0010fff0"


def write_in(language, country="", code="gq"):
    Jurisdiction.objects.filter(code=code).update(language=language, country=country)
    return Jurisdiction.objects.get(code=code)


def phrase(english):
    return next(each for each in document_phrases() if each.english == english)


def boxes(wording):
    """What the wording page sends, for a wording by the English phrase."""
    return {phrase(english).key: text for english, text in wording.items()}


def fonts_of(pdf):
    pages = PdfReader(io.BytesIO(pdf)).pages
    return {
        font.get_object()["/BaseFont"].partition("+")[2]
        for page in pages
        for font in page["/Resources"]["/Font"].values()
    }


@pytest.fixture
def writer(editor):
    return Office(editor)
