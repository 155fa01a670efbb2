"""The workbench's pages and the command."""

from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from accounts.models import Jurisdiction
from tariffs.catalogue import spec_of
from tariffs.checks.report import check_version
from tariffs.engine.spec import PARTS
from tariffs.intake.unattended import time_zone_of
from tariffs.models import Decree, TariffVersion
from tests.conftest import make_user, signed_in

from ..conftest import first_version
from ..pages import at, opened, upload
from . import documents
from .documents import figures, premium

BUSES = "Autobuses\n\nPlazas\tUrbano\tRural\nHasta 20\t1.500\t9S0\nVeintiuna y más\t2100\t<b>1800</b>\n"
START = "admin:decree_read"


def test_the_officer_corrects_a_pasted_table_and_the_draft_keeps_what_it_held(desk, draft):
    before = spec_of(draft)
    page = opened(desk, at("workbench", draft)).follow("Add tables from the gazette").send(text=BUSES)
    assert "“1.500” could have a thousands separator" in page.text
    assert "“9S0” could not be read" in page.text
    page = page.send({"use-0": "number"}, confirm="")
    assert "“Veintiuna y más” is not a band" in page.text
    changes = {"heading-0-1": "más de 20", "figure-1": "950", "name-0": "Asientos", "name-1": "Servicio"}
    page = page.send(changes, decimal_mark=",", category="Autocares", source="Art. 9", confirm="")
    assert spec_of(draft) == before
    assert "1 table was added." in page.send().text
    after = spec_of(draft)
    assert figures(after.tables[-1]) == {
        "<=20|urbano": "1500",
        "<=20|rural": "950",
        ">20|urbano": "2100",
        ">20|rural": "1800",
    }
    assert premium(after, "autocares", asientos=20, servicio="urbano") == 1500
    assert after.tables[:-1] == before.tables
    assert all(
        {row.code for row in getattr(before, part)} <= {row.code for row in getattr(after, part)} for part in PARTS
    )
    assert check_version(draft).errors == []
    assert "The draft has these tables already." in page.send().text


def test_a_new_decree_takes_only_the_confirmed_tables(desk):
    page = opened(desk, reverse(START)).send(file=upload(documents.as_docx(documents.EJEMPLIA), "decree.docx"))
    page = page.send(confirm="").send(purpose="discount", confirm="").send(leave_out="")
    assert (page.fields["currency"], page.fields["reference"]) == (["EUR"], ["Decree 7/2020"])
    settings = {"jurisdiction": Jurisdiction.objects.first().pk, "valid_from": "2030-01-01"}
    assert "already exists" in page.send(settings, code="ve-2003").text
    assert "capital letters" in page.send(settings, code="ej-2020", currency="e1").text
    assert "The checks pass." in page.send(settings, code="ej-2020").text
    draft = TariffVersion.objects.get(decree__code="ej-2020")
    assert [step.kind for step in spec_of(draft).steps] == ["base", "discount"]
    assert (draft.attachment.name[-5:], [each.username for each in draft.authors.all()]) == (".docx", ["editor"])


def test_nothing_is_saved_without_a_confirmed_table(desk):
    start = opened(desk, reverse(START))
    assert "Either choose a file or paste" in start.send().text
    assert "No table of figures" in start.send(text="Nothing here.").text
    last = start.send(text=BUSES).send(leave_out="")
    settings = {"jurisdiction": Jurisdiction.objects.first().pk, "valid_from": "2030-01-01", "currency": "EUR"}
    assert "Confirm at least one table." in last.send(settings, code="new", title_en="New", reference="1").text
    assert not Decree.objects.filter(code="new").exists()


def test_only_its_editor_reaches_a_reading(desk, draft, colleague, approver):
    page = opened(desk, reverse(START)).send(text=BUSES)
    assert "has expired" in opened(colleague, page.url).text
    assert desk.get(page.url.replace("table=1", "table=2")).status_code == 404
    assert desk.get(page.url + "&picture=1").status_code == 404
    assert {signed_in(approver).get(url).status_code for url in (reverse(START), at("version_read", draft))} == {403}
    assert (
        signed_in(make_user("outsider", "editor", jurisdictions=["pa"])).get(at("version_read", draft)).status_code
        == 404
    )
    assert "never changes" in opened(desk, at("version_read", first_version("ve-2003"))).text


@pytest.fixture
def read_decree(db, tmp_path):
    def run(content, *arguments):
        (tmp_path / "decree").write_bytes(content)
        call_command("read_decree", tmp_path / "decree", *arguments, stdout=(output := StringIO()))
        return output.getvalue()

    return run


def test_the_command_makes_a_decree_and_then_adds_to_its_draft(read_decree):
    content = documents.as_html(documents.EJEMPLO)
    assert "Cells read: 11, of which marked as missing or doubtful: 0." in read_decree(content, "--code", "ej-2023")
    draft = TariffVersion.objects.get(decree__code="ej-2023", status="draft", decree__jurisdiction__code="ej")
    assert premium(spec_of(draft), "carga", capacidad=5, zona="3") == 93250
    assert (draft.decree.jurisdiction.time_zone, time_zone_of("VN")) == ("UTC", "Asia/Ho_Chi_Minh")
    assert "left as it was" in read_decree(content, "--code", "ej-2023")
    assert "marked [Hasta 20; Rural] “9S0” could not be read" in read_decree(BUSES.encode(), "--code", "ej-2023")
    assert len(spec_of(draft).tables) == 3
    assert draft.decree.versions.count() == 1


def test_the_command_amends_a_published_decree(read_decree):
    output = read_decree(BUSES.encode(), "--code", "pa-2006", "--decimal-mark", ",")
    draft = TariffVersion.objects.get(decree__code="pa-2006", number=2, based_on__number=1)
    assert "pa-2006, version 2: draft" in output
    assert spec_of(draft).tables[:-1] == spec_of(first_version("pa-2006")).tables
    assert spec_of(draft).tables[-1].cells[0].figure == 1500


def test_the_command_saves_nothing_when_it_refuses(read_decree):
    with pytest.raises(CommandError, match="decree code"):
        read_decree(BUSES.encode(), "--code", "not a code")
    assert Decree.objects.count() == Jurisdiction.objects.count() == 5


def test_the_officer_changes_a_multiplier_and_sees_what_was_not_read(desk, draft):
    sentence = "School buses shall pay 80% of the premium of an urban bus."
    text = f"Table 1. Buses\nType\tPremium per seat\nUrban\t30\nRural\t20\n\n{sentence}"
    page = opened(desk, at("version_read", draft)).send(text=text)
    assert "multiplied by the answer to “Seats”" in page.text
    page = page.send(noughts="3", count_question="Benches", count_above="10", confirm="")
    assert sentence in page.text
    page.send()
    assert premium(spec_of(draft), "urban", benches=12) == 60_000


def test_the_command_lists_what_was_not_read(read_decree):
    sentence = "Los autobuses escolares pagan el 80% de la prima que les corresponda."
    assert f"   {sentence}" in read_decree(f"{BUSES}\n{sentence}".encode(), "--code", "ej-2023")


def test_a_premium_for_each_passenger_follows_its_renamed_category(desk, draft):
    text = (
        "Table 1. Taxis\nEngine\tBasic premium\tPremium per passenger\nUp to 1000 cc\t600\t110\nOver 1000 cc\t700\t90"
    )
    page = opened(desk, at("version_read", draft)).send(text=text)
    page.send({"name-0": "Motor"}, category="Cabs", confirm="").send(confirm="").send()
    assert premium(spec_of(draft), "cabs", motor=1000, passengers=4) == 1040
