from decimal import Decimal

import pytest
from django.urls import reverse

from accounts.models import AuditEntry, Jurisdiction
from common.pdf import render_pdf
from tariffs import models
from tariffs.authoring import attachments
from tariffs.catalogue import rate_on, spec_of
from tariffs.checks.report import check_version
from tariffs.storage import PARTS, content_hash

from .conftest import figure, first_version, table_of
from .pages import at, form_of, new, opened, upload


def row(model, version, code):
    return model.objects.get(version=version, code=code)


def premium(draft, category="machine", **risk):
    return rate_on(draft, {"category": category, "risk": risk}).result.minimum


def varied(rows):
    """One row for each way of filling in the form."""

    def filled(each):
        axes = [(axis.name, axis.kind, len(axis.keys)) for axis in each.axes.all()] if hasattr(each, "axes") else []
        return str([getattr(each, "kind", ""), axes, [name for name, value in vars(each).items() if value]])

    return {filled(each): each for each in rows}.values()


@pytest.mark.parametrize(("code", "language"), [("cv-maritime", "pt"), ("es-1964", "es"), ("ve-2003", "en")])
def test_saving_a_form_untouched_changes_nothing(draft_of, desk, code, language):
    draft = draft_of(code)
    desk.cookies["django_language"] = language
    rows = [each for model in PARTS.values() for each in varied(model.objects.filter(version=draft))]
    for each in [draft, *rows]:
        page = opened(desk, form_of(each))
        assert desk.post(page.url, page.fields).status_code == 302, page.send().text
    assert [entry.details for entry in AuditEntry.objects.filter(action="draft_changed")] == []
    assert content_hash(spec_of(draft)) == first_version(code).content_hash


def test_a_new_decree_starts_with_an_empty_draft(desk):
    form = opened(desk, reverse("admin:tariffs_decree_add"))
    facts = {
        "jurisdiction": Jurisdiction.objects.first().pk,
        "title_en": "Boats",
        "reference": "Law 1",
        "code": "boats",
    }
    refused = form.send(facts, valid_from="2030-01-01", regime="fixed", currency="euros")
    assert "two to five capital letters" in refused.text
    assert not models.Decree.objects.filter(code="boats").exists()
    hub = refused.send(currency="EUR")
    assert "boats, version 1 Draft" in hub.text and "Categories needed" in hub.text
    hub.follow("Discard the draft").send(comment="A slip")
    again = opened(desk, reverse("admin:index")).follow("Boats")
    assert "boats, version 1" in again.send(valid_from="2030-01-01", regime="floor", currency="EUR").text


def test_a_surcharge_needs_no_code_and_takes_the_readers_decimal_comma(desk, draft):
    desk.cookies["django_language"] = "es"
    opened(desk, new("surcharge", draft)).send(kind="surcharge", label_es="Grúa móvil", amount="7,5", source="Art. 9")
    assert row(models.Step, draft, "grua_movil").amount == "7.5"
    assert premium(draft) == Decimal("5.375")


def test_a_formula_error_shows_its_position_and_the_name_meant(desk, draft):
    page = opened(desk, new("step", draft)).send(kind="fee", label_en="Stamp", amount="2 * <b>", when="not hazardus")
    assert "At character 5: The name “hazardus” is not known here. Did you mean “hazardous”?" in page.text
    assert "not <mark>hazardus</mark>" in page.html and "<b>" not in page.html
    assert not models.Step.objects.filter(version=draft, code="stamp").exists()


def test_changing_a_steps_kind_drops_the_fields_that_it_no_longer_uses(desk, draft):
    opened(desk, new("step", draft)).send(kind="fee", label_en="Stamp", amount="2", stack="risk", applies_to="premium")
    assert row(models.Step, draft, "stamp").stack == row(models.Step, draft, "stamp").applies_to == ""


def test_a_step_goes_where_it_is_put_unless_that_is_circular(desk, draft):
    opened(desk, new("step", draft)).send(kind="minimum", label_en="Floor", amount="10", after="first")
    assert spec_of(draft).steps[0].code == "floor"
    assert "circular" in opened(desk, form_of(row(models.Step, draft, "group_premium"))).send(after="first").text


def add_a_levy(desk, draft):
    opened(desk, new("step", draft)).send(kind="levy", label_en="Fund", amount="2", source="Art. 3")
    return row(models.Step, draft, "fund")


def late_steps(draft):
    return [each.place.code for each in check_version(draft).open_warnings if each.kind == "after_levy"]


@pytest.mark.parametrize("form", ["step", "surcharge"])
def test_a_new_surcharge_goes_before_the_closing_levies_and_is_levied_on(desk, draft, form):
    add_a_levy(desk, draft)
    opened(desk, new("step", draft)).send(kind="fee", label_en="Stamp", amount="1", source="Art. 4")
    page = opened(desk, new(form, draft))
    assert "last, but before the levies if it changes the premium" in page.text
    page.send(kind="surcharge", label_en="Crane", amount="100", source="Art. 9")
    assert [step.code for step in spec_of(draft).steps[-3:]] == ["crane", "fund", "stamp"]
    rating = rate_on(draft, {"category": "machine", "risk": {}}).result
    assert (rating.minimum, rating.levies) == (10, Decimal("1.2"))
    assert late_steps(draft) == []


def test_a_surcharge_that_is_put_after_a_levy_stays_there_with_a_warning(desk, draft):
    levy = add_a_levy(desk, draft)
    opened(desk, new("surcharge", draft)).send(kind="surcharge", label_en="Crane", amount="100", after=levy.pk)
    opened(desk, form_of(row(models.Step, draft, "crane"))).send(source="Art. 9")
    assert late_steps(draft) == ["crane"]
    assert "It changes the premium after “Fund” is worked out" in opened(desk, at("version_checks", draft)).text


def test_a_questions_default_is_hinted_and_typed_in_the_readers_language(desk, draft):
    desk.cookies["django_language"] = "es"
    page = opened(desk, new("factor", draft))
    assert "Un número como 1,5, el código de una opción o «sí»" in page.text
    assert "«quizá»" in page.send(kind="yes_no", label_es="Taxi", default="quizá").text
    page.send(kind="yes_no", label_es="Taxi", default="Si")
    taxi = row(models.Factor, draft, "taxi")
    assert (taxi.default, opened(desk, form_of(taxi)).fields["default"]) == ("yes", ["sí"])


def test_two_people_on_one_form_do_not_overwrite_each_other(desk, colleague, draft):
    for record, field in ((row(models.Step, draft, "extra_tonnes"), "source"), (draft, "reference")):
        mine = opened(desk, form_of(record))
        opened(colleague, form_of(record)).send({field: "Theirs"})
        refused = mine.send({field: "Mine"})
        record.refresh_from_db()
        assert "Someone else changed this" in refused.text
        assert (getattr(record, field), refused.fields[field]) == ("Theirs", ["Mine"])
    assert {author.username for author in draft.authors.all()} == {"editor", "colleague"}


def test_choices_are_typed_or_pasted_as_lines(desk, draft):
    lines = "Private car\nvan | Delivery van\nbus\tBus\tAutobús\tAutocarro\tcoach"
    opened(desk, new("factor", draft)).send(label_en="Kind", kind="choice", choices=lines, optional="on")
    assert [(c.code, c.label, c.synonyms) for c in spec_of(draft).factors[-1].choices] == [
        ("private_car", {"en": "Private car"}, {}),
        ("van", {"en": "Delivery van"}, {}),
        ("bus", {"en": "Bus", "es": "Autobús", "pt": "Autocarro"}, {"en": "coach"}),
    ]


@pytest.mark.parametrize(
    ("model", "old"), [(models.Category, "cargo"), (models.Category, "bus"), (models.RateTable, "groups")]
)
def test_what_refers_to_a_renamed_row_follows_it(desk, draft, model, old):
    saved = opened(desk, form_of(row(model, draft, old))).send(code="renamed")
    assert row(model, draft, "renamed") and "no longer work" not in saved.text
    assert check_version(draft).errors == []


def test_formulas_tables_and_examples_follow_a_renamed_question(desk, draft):
    for old in ("weight_kg", "hazardous"):
        opened(desk, form_of(row(models.Factor, draft, old))).send(code=f"new_{old}")
    assert check_version(draft).errors == []
    assert premium(draft, "private", new_weight_kg=900, new_hazardous=True) == 13


def test_deleting_a_table_in_use_warns_and_is_logged(desk, draft):
    page = opened(desk, form_of(table_of(draft, "extra_tonne"))).follow("Delete").send(post="yes", change_reason="Gone")
    assert "Other rules no longer work" in page.text
    assert "There is no table “extra_tonne”" in page.follow("See the checks").text
    assert AuditEntry.objects.first().reason == "Gone"


def test_a_new_table_takes_its_headings_from_the_question_and_bands_as_people_write_them(desk, draft):
    axes = {"axis0-name": "capacity_t", "axis0-headings": "≤2,5\n3-6\n7+", "axis1-name": "route"}
    grid = opened(desk, new("ratetable", draft)).send(axes, label_en="Loads", source="Art. 2")
    assert [name for name in grid.fields if name.startswith("cell:")][::4] == [
        "cell:<=2.5|urban",
        "cell:3..6|suburban",
        "cell:>=7|interurban",
    ]


def test_a_yearly_increase_needs_the_question_that_grows(desk, draft):
    page = opened(desk, new("policyrule", draft)).send(kind="yearly_increase", label_en="Older")
    assert "Choose the question whose answer grows" in page.text
    assert "Saved: Older" in page.send(figure_from="weight_kg").text


def test_a_typed_band_that_could_hold_thousands_is_refused(desk, draft):
    axis = {"axis0-name": "weight_kg", "axis0-headings": "hasta 800\nde 801 a 1.600"}
    page = opened(desk, new("ratetable", draft)).send(axis, label_en="By weight")
    assert "Line 2: “1.600” could have a thousands separator or decimals. Write 1600 or 1.6000." in page.text


def test_a_heading_may_be_a_choices_label_in_any_language(desk, draft):
    axis = {"axis0-name": "body", "axis0-headings": "Camión\ntrailer"}
    opened(desk, new("ratetable", draft)).send(axis, label_en="By body")
    assert [each["key"] for each in table_of(draft, "by_body").axes.get().keys] == ["truck", "trailer"]


def test_a_heading_that_is_no_band_is_refused_by_its_line(desk, draft):
    page = opened(desk, form_of(table_of(draft, "weight_groups"))).send({"axis0-headings": "<=800\nheavy"})
    assert "Line 2: “heavy” is not a band" in page.text


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("<=900\n>900", {"<=900": 1, ">900": 2}),
        (">800\n<=800", {"<=800": 1, ">800": 2}),
        ("<=500\n>500 <=800\n>800", {"<=500": 1, ">800": 2}),
    ],
)
def test_figures_follow_their_headings(desk, draft, headings, cells):
    table = table_of(draft, "weight_groups")
    opened(desk, form_of(table)).send({"axis0-headings": headings})
    assert dict(table.cells.values_list("key", "figure")) == cells


def test_figures_stay_when_an_axis_is_added_and_go_only_with_consent(desk, draft):
    table = table_of(draft, "weight_groups")
    opened(desk, form_of(table)).send({"axis1-name": "hazardous"})
    assert figure(table, ">800|no") == 2
    asked = opened(desk, form_of(table)).send({"axis0-headings": "<=800"})
    assert "Figures that would lose their heading: 1." in asked.text and table.cells.count() == 2
    asked.send({"axis1-name": ""}, drop_figures="on")
    assert dict(table.cells.values_list("key", "figure")) == {"<=800": 1}


def test_a_relation_is_checked_when_it_is_saved(desk, draft):
    page = opened(desk, form_of(table_of(draft, "groups"))).send(relation="persons = 2 * proprty")
    assert "Did you mean “property”?" in page.text


def test_a_worked_example_keeps_its_numbers_exact(desk, draft):
    form = opened(desk, new("workedexample", draft))
    assert "not valid JSON" in form.send(label_en="Van", request="{").text
    form.send(label_en="Van", request='{"category": "cargo", "risk": {"capacity_t": 1.10}}', minimum="7.5")
    assert row(models.WorkedExample, draft, "van").request["risk"] == {"capacity_t": "1.10"}
    assert check_version(draft).errors == []


@pytest.mark.parametrize("kind", ["txt", "pdf"])
def test_a_clause_takes_its_official_wording_from_a_file(desk, draft, kind):
    wording = "Cláusula única: la compañía pagará"
    content = wording.encode("cp1252") if kind == "txt" else render_pdf("pdf/base.html", {"title": wording}, "es")
    clause = models.Clause.objects.filter(version=draft).first()
    opened(desk, form_of(clause)).send(wording_file=upload(content, f"clause.{kind}"))
    clause.refresh_from_db()
    assert wording in clause.official


def test_the_decrees_file_is_served_only_as_a_download(desk, client, draft):
    opened(desk, form_of(draft)).send(attachment=upload("<script>alert(1)</script>", "decree.txt"))
    response = desk.get(at("version_file", draft))
    assert response["Content-Disposition"].startswith("attachment")
    assert b"".join(response.streaming_content) == b"<script>alert(1)</script>"
    assert client.get(reverse("decree_file", args=["ve-2003", 2])).status_code == 404
    opened(desk, form_of(draft)).send(detach="on")
    assert desk.get(at("version_file", draft)).status_code == 404


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [("a.html", "<p>", "one of these types"), ("a.pdf", "<p>", "one of these types"), ("a.txt", "x" * 2**21, "larger")],
    ids=["page", "disguised", "large"],
)
def test_other_attachments_are_refused(desk, draft, monkeypatch, name, content, words):
    monkeypatch.setattr(attachments, "LARGEST_MEGABYTES", 1)
    assert words in opened(desk, form_of(draft)).send(attachment=upload(content, name)).text


def test_an_index_value_is_added_and_changed_with_a_reason(desk):
    value = {"unit": "UT", "value": "9", "currency": "VES", "valid_from": "2030-01-01", "source": "Gazette"}
    form = opened(desk, reverse("admin:tariffs_indexvalue_add"))
    form.send(value, jurisdiction=Jurisdiction.objects.get(code="ve").pk)
    refused = opened(desk, form_of(models.IndexValue.objects.first())).send(value="10")
    assert "required" in refused.text
    refused.send(change_reason="Misread")
    assert (models.IndexValue.objects.first().value, AuditEntry.objects.first().reason) == (10, "Misread")
