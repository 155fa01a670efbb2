"""Text that nobody marked for translation: names that Django makes up from the source, and codes shown raw."""

import re

import django_filters
import django_tables2
import pytest
from django import forms
from django.apps import apps
from django.conf import settings
from django.contrib import admin
from django.contrib.admin.utils import label_for_field
from django.urls import get_resolver
from django.utils import translation
from django.utils.functional import Promise

from api.models import ApiKey
from audit import log
from common.acts import act
from enforcement.models import RegisterFile
from fleets.models import FleetFile
from policies.models import Declaration, Identity
from quotes.models import Tender
from tariffs.checks.relation import relation_findings
from tariffs.corrections.conflicts import conflicts_of
from tariffs.engine.headings import labelled_tables
from tariffs.engine.spec import LANGUAGES as LANGUAGES_OF_SHIPPED_LABELS
from tariffs.models import Coverage, OfferedCorrection, RateCell, TariffVersion
from tariffs.wording.prose.fields import field_words
from tariffs.wording.prose.formulas import Vocabulary
from tariffs.wording.prose.rules import rules_in_words
from tests.conftest import signed_in
from tests.engine.shipped import CODES, tariff
from tests.installation import ROOT

QUOTED_CODE = re.compile(r"[“«][a-z][a-z0-9_]*[”»](?![”»])")
# These lists take some headings from the fields of what they list.
LISTED = {"FleetTable": FleetFile, "BookTable": FleetFile, "RegisterTable": RegisterFile}
SPANISH = {"Accept-Language": "es"}


def is_ours(kind):
    package = kind.__module__.partition(".")[0]
    return package != "tests" and (ROOT / package / "__init__.py").exists()


def our_subclasses(base):
    assert get_resolver().url_patterns, "They import every view."
    for kind in base.__subclasses__():
        yield from filter(is_ours, [kind])
        yield from our_subclasses(kind)


def is_translated(text, *arguments):
    """A word may be the same in two languages, but hardly in all."""
    wordings = set()
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            wordings.add(str(text(*arguments)))
    return len(wordings) > 1


def test_a_name_made_up_by_django_is_noticed():
    assert label_for_field("table__version", RateCell).split() == ["Table", "version"]
    assert not is_translated(label_for_field, "table__version", RateCell)
    assert is_translated(label_for_field, "figure", RateCell)


def test_the_workbench_names_its_models_columns_and_fields_in_the_readers_language():
    untranslated = []
    for model, pages in admin.site._registry.items():
        filters = [each for each in pages.list_filter if isinstance(each, str)]
        fields = [field.name for field in model._meta.fields if field.editable and not field.auto_created]
        names = [*pages.list_display, *filters, *pages.readonly_fields, *fields]
        untranslated += [(model, name) for name in names if not is_translated(label_for_field, name, model, pages)]
        untranslated += [model] * (not is_translated(str, model._meta.verbose_name_plural))
    assert untranslated == []


def test_every_choice_has_a_translated_label():
    # Languages and ways of writing a number name themselves. How a cover ended is never shown.
    excused = {"language", "default_language", "number_choice", "ended"}
    fields = [field for model in filter(is_ours, apps.get_models()) for field in model._meta.fields if field.choices]
    assert len(fields) > 50
    raw = {field.name for field in fields for _code, label in field.flatchoices if not isinstance(label, Promise)}
    assert raw == excused


def test_every_column_and_filter_of_a_list_has_a_translated_heading():
    untranslated = []
    for table in our_subclasses(django_tables2.Table):
        for name, column in table.base_columns.items():
            heading = column.verbose_name or LISTED[table.__name__]._meta.get_field(name).verbose_name
            untranslated += [(table, name)] * (not isinstance(heading, Promise))
    for filters in our_subclasses(django_filters.FilterSet):
        for name, each in filters.base_filters.items():
            is_shown = each.extra.get("widget") is not forms.HiddenInput
            untranslated += [(filters, name)] * (is_shown and not isinstance(each.label, Promise))
    assert untranslated == []


def test_every_field_of_a_form_has_a_translated_label():
    # The first two are never drawn, and Django names the third when it makes the form.
    excused = {"ticket", "loaded_state", "username"}
    fields = [each for form in our_subclasses(forms.BaseForm) for each in form.base_fields.items()]
    shown = [(name, field) for name, field in fields if not field.widget.is_hidden]
    assert {name for name, field in shown if not isinstance(field.label, Promise)} == excused


@pytest.mark.parametrize("language", LANGUAGES_OF_SHIPPED_LABELS)
@pytest.mark.parametrize("code", CODES)
def test_a_shipped_tariffs_rules_in_words_quote_no_code(code, language):
    with translation.override(language):
        sentences = [rule.sentence for _title, rules in rules_in_words(tariff(code).spec) for rule in rules]
    assert sentences
    assert [sentence for sentence in sentences if QUOTED_CODE.search(sentence)] == []


def test_a_value_that_looks_a_table_up_takes_the_labels_of_its_headings():
    with translation.override("es"):
        words = Vocabulary(tariff("gq-2020").spec).words
        column = words('if(trial_plate, "month", "year")', "period")
        assert column == "«Mensual» si «Matrícula de prueba»; si no, «Anual»"
        assert words('period = "month"') == "«Columna de la tabla» es «Mensual»"
        assert words('cause = "at_fault"') == "«Causa» es «Con culpa»"


def test_percentages_that_are_added_up_are_numbered_only_where_there_are_several_sums():
    spec = tariff("ve-2003").spec
    assert Vocabulary(spec).words("aggravations > 50") == "“Combined percentage” is over 50"
    another = spec.steps[-1].model_copy(update={"stack": "rebates"})
    both = Vocabulary(spec.model_copy(update={"steps": (*spec.steps, another)}))
    assert both.words("aggravations + rebates") == "“Combined percentage 1” + “Combined percentage 2”"


def test_a_conflict_over_a_choice_is_told_with_its_labels():
    conflicts = [
        {"path": ["categories", "car", "period"], "kept": "month", "shipped": "year"},
        {"path": ["covers", "third_party", "damages"], "kept": ["bodily"], "shipped": ["bodily", "property"]},
    ]
    offer = OfferedCorrection(version=TariffVersion(), document={}, conflicts=conflicts)
    with translation.override("es"):
        told = [(each.kept, each.shipped) for each in conflicts_of(offer)]
    assert told == [("por cada mes", "por un año"), ("Daños corporales", "Daños corporales, Daños materiales")]


def test_a_list_of_codes_is_told_with_its_labels():
    cover = tariff("ve-2003").spec.covers[0].model_copy(update={"damages": ("bodily", "property")})
    with translation.override("es"):
        assert field_words(Coverage, cover)["Daños que paga"] == "Daños corporales, Daños materiales"


def test_the_log_names_its_subjects_in_the_readers_language(operator):
    with act():
        for subject in (ApiKey(prefix="trf_1"), Declaration(pk=7), Tender(pk=8), Identity(pk=9, is_party=True)):
            log.record(log.Action.SETTING_CHANGED, operator, getattr(subject, "audit_name", str(subject)))
    page = signed_in(operator).get("/log/", headers=SPANISH).text
    for words in ("Clave de la API trf_1", "Historial declarado 7", "Concurso 8", "Ficha 9"):
        assert words in page


def test_a_broken_relation_is_told_with_the_labels_of_its_headings():
    with translation.override("es"):
        findings = [each for table in labelled_tables(tariff("gq-2020").spec) for each in relation_findings(table)]
    assert findings
    assert [each.text for each in findings if "«Anual» = 12 × «Mensual»" not in each.text] == []


def test_a_list_of_the_workbench_says_yes_and_no_in_words(operator):
    page = signed_in(operator).get("/admin/accounts/user/", headers=SPANISH).text
    assert ">Sí</td>" in page and ">No</td>" in page
    assert "True" not in page and "False" not in page


def test_the_api_reference_says_where_a_parameter_goes(db, client):
    page = client.get("/api/v1/docs", headers=SPANISH).text
    assert "(en una cabecera)" in page and "(en la dirección)" in page
