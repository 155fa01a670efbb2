import io
from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.utils import translation
from openpyxl import load_workbook

from common.acts import NotAllowed
from fleets.acts import upload_fleet
from fleets.blanks import template_columns
from fleets.models import FleetFile
from fleets.reading import Survey, Vocabulary, match_columns, open_table
from spreadsheets import Limits, csv_lines
from tariffs.catalogue import Catalogue
from tariffs.models import Decree
from tests.office import Refused, words
from tests.spreadsheets.samples import cells_of, xlsx

from .conftest import VANS, FleetOffice, form_values, verdicts

OWN_WORDS = "Clase;Motor;Carb.;Color\n2;12;súper;rojo\n2;12;vapor;azul\n"


def word_field(page, text):
    return next(name for name, field in page.context["form"].fields.items() if field.label == f"“{text}”")


def corrected(office):
    fleet = office.upload(OWN_WORDS)
    page = office.confirm(fleet, column_0="category", column_1="power_cv", column_2="fuel")
    assert "Your choices raise new questions" in words(page)
    assert office.confirm(fleet, page, **{word_field(page, "súper"): "petrol"}, set_trailer="no") is None
    return fleet


def test_the_user_corrects_the_match_and_translates_a_value(office):
    rows = office.results(corrected(office))
    assert verdicts(rows) == [("rated", "125580"), ("refused", "")]
    assert [row["Color"] for row in rows] == ["rojo", "azul"]


def test_the_match_is_remembered_for_the_insurer_alone(office, manager, other_clerk):
    corrected(office)
    colleague, reordered = FleetOffice(manager), "CARB.;clase;Motor\nSuper;2;12\n"
    assert verdicts(colleague.results(colleague.checked(reordered))) == [("rated", "125580")]
    assert colleague.upload(OWN_WORDS).matching["values"] == {"trailer": "no"}
    assert colleague.upload(reordered).matching["values"] == {}
    assert FleetOffice(other_clerk).upload(OWN_WORDS).matching["columns"] == [""] * 4


def test_a_set_value_is_checked_and_a_set_day_is_not_remembered(office):
    fleet, chosen = office.upload("Idade\n10\n", "cv-maritime"), {"set_covers": ["cargo"], "set_date": "2026-05-01"}
    assert "Enter a number" in words(office.confirm(fleet, set_gross_tonnage="heavy", **chosen))
    office.confirm(fleet, set_gross_tonnage="1000.125", **chosen)
    request = fleet.rows.get().proposal["request"]
    assert request["risk"] == {"covers": ["cargo"], "age_years": "10", "gross_tonnage": "1000.1250"}
    assert request["date"] == "2026-05-01"
    again = form_values(office.client.get(office.upload("Idade\n11\n", "cv-maritime").get_absolute_url(), follow=True))
    assert (again["set-covers"], again["set-date"]) == (["cargo"], "")


def test_a_checked_file_can_be_matched_again(office):
    fleet = office.checked("category,fuel,power_cv,date\n2,petrol,12,03/04/2026\n")
    assert "could be 2026-04-03 or 2026-03-04" in office.read(fleet)
    office.confirm(fleet, date_order="dmy")
    assert verdicts(office.results(fleet)) == [("rated", "125580")]


def test_another_sheet_can_be_chosen(office):
    def add_taxis(workbook):
        sheet = workbook.create_sheet("Taxis")
        sheet.append(["category", "fuel", "power_cv"])
        sheet.append(["4a", "petrol", 7])

    fleet = office.upload(xlsx([["category", "fuel", "power_cv"], [2, "petrol", 12]], add_taxis))
    office.act(fleet, "sheet", sheet="1")
    office.confirm(fleet, set_seats="7")
    assert verdicts(office.results(fleet)) == [("rated", "225225")]


def test_the_results_are_filtered_and_downloaded_as_a_workbook(office):
    fleet = office.checked(VANS)
    page = office.read(fleet, verdict="refused")
    assert "Column “seats”: “unas cinco” is not a number." in page
    assert "KN-301-A" not in page
    header, first, *_rest = cells_of(office.download(f"{fleet.get_absolute_url()}results.xlsx"))
    assert (header[:3], first[:3], first[header.index("plate")]) == (
        ["row", "verdict", "minimum"],
        [2, "compliant", 125580],
        "KN-301-A",
    )
    assert "fleet.csv gq-2020" in office.read("/fleets/")
    assert b"fleet.csv,gq-2020" in office.download("/fleets/?export=csv")


def test_an_unreadable_or_oversized_file_is_refused_and_not_kept(office, clerk):
    with pytest.raises(Refused, match="The file is a PDF"):
        office.upload(b"%PDF-1.7")
    too_large = ContentFile(b"", "large.csv")
    too_large.size = Limits().max_bytes + 1
    with pytest.raises(NotAllowed, match="larger than 100 MB"):
        upload_fleet(too_large, Decree.objects.get(code="gq-2020"), clerk)
    assert not FleetFile.objects.exists()


def test_a_deleted_file_leaves_the_storage(office, django_capture_on_commit_callbacks):
    stored = (fleet := office.checked(VANS)).file
    with django_capture_on_commit_callbacks(execute=True):
        office.send(f"{fleet.get_absolute_url()}delete/")
    assert not (FleetFile.objects.exists() or stored.storage.exists(stored.name))


@pytest.mark.parametrize("page", ["", "columns/", "sheet/", "results.csv", "file/", "resume/", "delete/"])
def test_a_file_is_its_insurer_s_alone(page, office, other_clerk, inspector):
    url = office.checked(VANS).get_absolute_url() + page
    assert FleetOffice(other_clerk).client.post(url).status_code == 404
    assert FleetOffice(inspector).client.post(url).status_code == 403


def test_a_template_has_drop_downs_and_is_read_back_once_filled_in(office):
    assert "Taxis XLSX" in office.read("/fleets/templates/")
    workbook = load_workbook(io.BytesIO(office.download("/fleets/templates/gq-2020/4a.xlsx")))
    form, headings = workbook["Fleet"], [cell.value for cell in workbook["Fleet"][1]]
    [fuels] = [each.formula1 for each in form.data_validations.dataValidation if "D2" in each.sqref]
    offered = [cell.value for (cell,) in workbook["Choices"][fuels.split("!")[1]]]
    assert (headings[3], offered) == ("Fuel", ["Petrol", "Diesel", "Gas", "Hybrid"])
    for heading, value in {
        "First day of cover": date(2026, 5, 1),
        "Fuel": "Petrol",
        "Fiscal power (CV)": 7,
        "Seats": 7,
    }.items():
        form.cell(2, headings.index(heading) + 1, value)
    workbook.save(filled := io.BytesIO())
    assert verdicts(office.results(office.checked(filled.getvalue()))) == [("rated", "225225")]
    assert cells_of(office.download("/fleets/templates/gq-2020/4a.csv")) == [headings, ["Taxis"]]


@pytest.mark.parametrize("language", ["en", "es", "pt"])
def test_every_template_s_columns_match_themselves(db, language):
    for timeline in Catalogue().timelines.values():
        vocabulary = Vocabulary.of(timeline)
        for compiled in vocabulary.latest.categories.values():
            with translation.override(language):
                columns = template_columns(vocabulary, compiled)
            rows = [[each.heading for each in columns], [each.options[-1] if each.options else "" for each in columns]]
            table, _sheets = open_table("".join(csv_lines(rows)).encode(), vocabulary)
            matched = match_columns(Survey.of(table), vocabulary)
            assert matched[: len(compiled.questions) + 4] == [
                "category",
                "date",
                "until",
                *compiled.questions,
                "premium",
            ]
            assert all(vocabulary.fields[code].group == "filing" for code in matched[len(compiled.questions) + 4 :])
