from datetime import date

import pytest
from django import forms
from django.utils import translation

from accounts.models import Jurisdiction
from common.forms import TextsFormField
from common.language import pick
from common.locales import locale_of
from common.writing import Writing
from tariffs.admin.lines import choice_lines, read_choices
from tariffs.engine.spec import Choice
from tariffs.models import TariffVersion
from tariffs.publishing.versions import amend
from tests.conftest import signed_in
from tests.language.conftest import write_in


@pytest.mark.parametrize(
    ("language", "label", "picked"),
    [
        ("vi", {"en": "Car", "vi": "Xe"}, "Xe"),
        ("fr", {"pt": "Carro", "en": "Car"}, "Car"),
        ("en", {"vi": "Xe", "es": ""}, "Xe"),
        ("pt-br", {"en": "Car", "pt": "Carro"}, "Carro"),
        ("pt", {"en": "Car", "pt-br": "Carro"}, "Carro"),
        ("el", {"es": ""}, "code"),
    ],
)
def test_a_label_is_picked_in_the_nearest_language_that_it_has(language, label, picked):
    with Writing(language, "en_GB").active():
        assert pick(label, "code") == picked


@pytest.mark.parametrize("code", ["", "xx", "und", "root", "../en", "en-", "vi-x-1", "english"])
def test_a_code_that_babel_does_not_know_is_no_language(code):
    assert locale_of(code) is None


def test_the_operator_sets_any_language(operator):
    place = Jurisdiction.objects.get(code="gq")
    page, client = f"/admin/accounts/jurisdiction/{place.pk}/change/", signed_in(operator)
    facts = {"code": "gq", "name_en": "Test", "authority": "Test", "time_zone": "UTC"}
    assert "not the code of a known language" in client.post(page, facts | {"language": "xx"}).text
    assert client.post(page, facts | {"language": "sr_Latn", "number_language": "en-IN"}).status_code == 302
    place.refresh_from_db()
    assert (place.language, place.number_locale) == ("sr-latn", "en_IN")
    assert 'name="name_sr-latn"' in client.get(page).text


def test_a_labels_form_offers_the_language_of_its_own_jurisdiction(editor):
    write_in("vi")
    write_in("el", code="pa")
    draft = amend(TariffVersion.objects.get(decree__code="gq-2020"), date(2040, 1, 1), "A trial", None)
    category = draft.category_set.first()
    for url in (f"/admin/tariffs/category/{category.pk}/change/", f"/admin/tariffs/category/add/?version={draft.pk}"):
        page = signed_in(editor).get(url).text
        assert 'name="label_vi"' in page and "Tiếng Việt" in page and 'name="label_fr"' in page
        assert 'name="label_el"' not in page


def test_a_form_keeps_a_text_in_any_other_language():
    class LabelForm(forms.Form):
        label = TextsFormField()

    initial = {"label": {"en": "Car", "uk": "Авто"}}
    assert 'value="Авто"' in str(LabelForm(initial=initial))
    for sent, saved in (({}, {"uk": "Авто"}), ({"label_uk": "Машина"}, {"uk": "Машина"}), ({"label_uk": ""}, {})):
        form = LabelForm({"label_en": "Van", **sent}, initial=initial)
        assert form.is_valid() and form.cleaned_data["label"] == {"en": "Van", **saved}


@pytest.mark.parametrize("reader", ["en", "fr"])
def test_lines_of_choices_keep_every_language(reader):
    choices = (
        Choice(code="car", label={"vi": "Xe con"}),
        Choice(code="van", label={"fr": "Fourgon"}, synonyms={"fr": "camionnette"}),
        Choice(code="bus", label={"en": "Bus", "fr": "Car", "el": "Α | Β"}, synonyms={"en": "coach", "el": "πούλμαν"}),
        Choice(code="old", label={"en": "[old] model"}),
    )
    with translation.override(reader):
        assert read_choices(choice_lines(choices)) == choices
    assert read_choices("taxi | Cab | [VI] Xe taxi")[0].label == {"en": "Cab", "vi": "Xe taxi"}
