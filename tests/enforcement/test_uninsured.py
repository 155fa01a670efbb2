"""Which vehicles of the authority's register have no cover, by the command and on the pages."""

import csv
import io
from decimal import Decimal

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django_tasks_db.models import DBTaskResult

from enforcement.models import RegisterFile
from enforcement.registers import acts, checking, grouping
from enforcement.registers.outcomes import Tally
from enforcement.registers.tasks import check_register
from spreadsheets import write_xlsx
from tests.office import CARGO_SHIP, SEAT_600, Office, words

from .conftest import TARIFF, is_insured

REGISTER = """Dirección de Tráfico

Nº de matrícula;Bastidor;Provincia;Titular
kn 1O1;;Litoral;Total Demo SA
KN-2;;LITORAL;=1+1
En trámite;VF100003;Litoral;Demo
KN-4;VF199999;Bioko;Demo
M-5;;Bioko;Demo
;;Bioko;Demo
S/N;;Bioko;Demo
ilegible;;Bioko;Demo
;1,23E+16;Bioko;Demo
KN-1?;;Bioko;Demo
KN-11;;Bioko;Demo;stray
Nº de matrícula;Bastidor;Provincia;Titular
Total;11;;
""".encode("cp1252")


@pytest.fixture
def policies(alfa, insure):
    alfa.insure("es-1964", SEAT_600, plate="M-5")
    return [insure(plate="KN-101"), insure(chassis="VF100003"), insure(plate="KN-4", chassis="VF100004")]


@pytest.fixture
def uninsured(tmp_path):
    def run(content, *options, tariff=TARIFF):
        (tmp_path / "register").write_bytes(content)
        out, err = io.StringIO(), io.StringIO()
        call_command("uninsured", tmp_path / "register", "--tariff", tariff, *options, stdout=out, stderr=err)
        return list(csv.reader(io.StringIO(out.getvalue())))[1:], err.getvalue()

    return run


def upload(office, content, **more):
    office.send("/uninsured/upload/", tariff=TARIFF, file=SimpleUploadedFile("parque.csv", content), **more)
    return RegisterFile.objects.first()


def test_the_command_prints_the_uninsured_and_counts_the_unreadable_apart(policies, uninsured, monkeypatch):
    monkeypatch.setattr(checking, "_ROWS_AT_ONCE", 3)
    rows, notes = uninsured(REGISTER)
    assert rows == [
        ["KN-2", "", "LITORAL", "'=1+1", "5", ""],
        ["KN-4", "VF199999", "Bioko", "Demo", "7", "Its plate is insured with another chassis number."],
        ["M-5", "", "Bioko", "Demo", "8", ""],
    ]
    assert "insured: 2 (40.0%). With no cover: 3" in notes
    assert "no readable number: 6. Headings, totals and notes: 2" in notes
    assert [int(row[-2]) for row in uninsured(REGISTER, "--apart")[0]] == list(range(9, 17))
    assert len(uninsured(REGISTER, "--date", "2026-06-14")[0]) == 5


def test_the_list_and_the_look_up_agree_about_a_backdated_cancellation(alfa, insure, uninsured, set_clock):
    policy = insure(plate="KN-1")
    set_clock("2026-08-10 15:00")
    alfa.cancel(policy, "risk_ceased", "2026-07-01")
    set_clock("2026-08-10 16:00")
    for day, is_covered in (("2026-06-14", False), ("2026-07-20", True), ("2026-08-11", False)):
        is_listed = bool(uninsured(b"plate\nKN-1\n", "--date", day)[0])
        assert is_insured(plate="KN-1", date=day) == is_covered != is_listed
    assert uninsured(b"plate\nKN-1\n")[0] == [["KN-1", "2", ""]]


def test_a_workbook_of_ships_and_a_file_that_lacks_the_numbers_of_some_policies(alfa, policies, uninsured):
    alfa.insure("cv-maritime", CARGO_SHIP, ship_number="IMO 9074729")
    stream = io.BytesIO()
    write_xlsx(stream, [("Navios", [["Matrícula", "Nome"], [9074729, "A"], [9176187, "B"], [9074728, "C"]])])
    rows, notes = uninsured(stream.getvalue(), tariff="cv-maritime")
    assert [row[1] for row in rows] == ["B"] and "no readable number: 1" in notes
    assert "bear no number of the kinds in this file: 1" in uninsured(b"Placa\nKN-101\n")[1]


def test_the_command_refuses_what_it_cannot_read(uninsured):
    unnamed = b"Code,Town\nKN-1,Bata\n"
    for options, message in [
        ((), "No column was found"),
        (("--map", "Other=plate"), "no column “Other”"),
        (("--map", "Code=colour"), "HEADER=KIND"),
        (("--date", "31/31/2026"), "date"),
        (("--tariff", "xx"), "no published tariff"),
    ]:
        with pytest.raises(CommandError, match=message):
            uninsured(unnamed, *options)
    assert uninsured(unnamed, "--map", "code=plate")[0] == [["KN-1", "Bata", "2", ""]]


def test_the_page_gives_the_share_by_any_column_with_a_chart_and_downloads(policies, inspector):
    authority = Office(inspector)
    register = upload(authority, REGISTER)
    page = authority.client.get(register.get_absolute_url(), {"by": 2})
    assert "Bioko 0 2 6 0.0 Litoral 2 1 0 66.6 Total 2 3 6 40.0" in words(page)
    assert "10:00 WAT" in words(page)
    assert b"<svg" in page.content and "KN-4 VF199999" in words(page)
    assert "Total Demo SA 1 0 0 100.0" in authority.read(register, by=3)
    assert "Share insured by" in authority.read(register, by="nothing")

    def downloaded(address):
        return authority.client.get(register.get_absolute_url() + address).getvalue().decode("utf-8-sig").splitlines()

    assert [line.split(";")[0] for line in downloaded("uninsured.csv")] == ["Nº de matrícula", "KN-2", "KN-4", "M-5"]
    assert len(downloaded("apart.csv")) == 9
    assert "Litoral,2,1,0,66.6" in downloaded("?by=2&export=csv")
    assert "40.0%" in authority.read("/uninsured/")


def test_a_share_is_100_only_when_every_vehicle_is_insured():
    assert [Tally(9999, 1, 0).percent_insured, Tally(0, 0, 5).percent_insured] == [Decimal("99.9"), None]


def test_values_beyond_the_limit_are_counted_together(inspector, monkeypatch):
    monkeypatch.setattr(grouping, "MOST_GROUPS", 2)
    authority = Office(inspector)
    register = upload(authority, b"plate,town\nA1,X\nA2,Y\nA3,Z\nA4,X\nA5,W\n")
    assert "X 0 2 0 0.0 Y 0 1 0 0.0 All other values 0 2 0" in authority.read(register, by=1)


def test_the_columns_and_the_day_can_be_chosen_afterwards_and_the_file_deleted(
    insure, inspector, django_capture_on_commit_callbacks
):
    insure(plate="KN-1")
    authority = Office(inspector)
    register = upload(authority, b"Town,Code\nBata,KN-1\n")
    assert "No column was found" in authority.read(register)
    stored = [register.file.name]
    with django_capture_on_commit_callbacks(execute=True):
        for day, insured in (("2026-06-15", 1), ("2026-06-14", 0)):
            authority.act(register, "again", day=day, plate=1)
            assert register.counts == {"insured": insured, "uninsured": 1 - insured, "unreadable": 0, "skipped": 0}
            stored += [register.uninsured_list.name, register.apart_list.name]
        assert all(map(default_storage.exists, stored))
        authority.send(f"{register.get_absolute_url()}delete/")
    assert not RegisterFile.objects.exists() and not any(map(default_storage.exists, stored))


def test_a_long_file_is_checked_in_the_background_and_survives_a_dead_worker(inspector, monkeypatch):
    monkeypatch.setattr(acts, "BYTES_AT_ONCE", 5)
    authority = Office(inspector)
    register = upload(authority, b"plate\nKN-1\n")
    assert "Being checked" in authority.read(register)
    acts.resume_checks()
    runs = sorted(
        each.args_kwargs["args"] for each in DBTaskResult.objects.filter(task_path__endswith="check_register")
    )
    assert runs == [[register.pk, 1], [register.pk, 2]]
    check_register.call(*runs[0])
    assert "Being checked" in authority.read(register)
    check_register.call(*runs[1])
    assert "KN-1" in authority.read(register) and "parque.csv has ended" in authority.read("/notifications/")
