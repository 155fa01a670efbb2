"""An insurer's existing policies, imported by the pages and by the command."""

import io
from datetime import date, time
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from accounts.models import Notification
from audit.checks import Tally, verify_register
from common.locks import Busy
from fleets import retrying
from fleets.books import running
from fleets.models import FleetFile
from policies.importing.entering import Importer
from policies.models import Fact, Mailing, Policy
from quotes.models import Review
from supervision.models import MarketTotal, QuoteTotal
from supervision.summary.folding import catch_up
from tests.api.system import System
from tests.conftest import make_user, signed_in
from tests.fleets.conftest import FleetOffice
from tests.office import VAN, Office, Refused
from tests.policies.laws.recipes import CLASSES, CODE, publish, recipe
from tests.test_access import attempt

HEAD = "Nº de póliza;Tomador;NIF;Matrícula;Categoría;Combustible;Potencia;Fecha de efecto;Vencimiento;Prima;Pagado"


def van(n, starts="2026-01-15", until="2027-01-14", premium=125580, paid="", plate=None, power=12):
    return f"AU/{n};Tomador {n};H-{n};{plate or f'KN-{n}-A'};2;gasolina;{power};{starts};{until};{premium};{paid}"


def own(n):
    return Policy.objects.filter(own_number=f"AU/{n}").first()


@pytest.fixture(autouse=True)
def _sound_on_a_fixed_day(db, set_today):
    set_today("2026-06-15")
    yield
    assert list(map(str, verify_register(Tally()))) == []


@pytest.fixture
def run(insurer, tmp_path):
    def run(*rows, head=HEAD, tariff="gq-2020", options=()):
        path, output = tmp_path / "book.csv", io.StringIO()
        path.write_text("\n".join([head, *rows]))
        arguments = [path, "--insurer", "ALFA", "--tariff", tariff, *options]
        call_command("import_policies", *arguments, stdout=output, stderr=io.StringIO())
        return output.getvalue()

    return run


def checked(office, *rows, head=HEAD):
    upload = SimpleUploadedFile("book.csv", "\n".join([head, *rows]).encode())
    book = FleetFile.objects.get(batch=office.send("/imports/upload/", tariff="gq-2020", file=upload).split("/")[2])
    assert office.confirm(book) is None
    return book


def test_a_manager_sees_what_will_happen_confirms_and_the_policies_are_like_any_other(manager, inspector):
    office, api = FleetOffice(manager), System(manager)
    book = checked(office, van(1), van(2, premium=90000, paid="Pagado"), van(3, paid="Pendiente"), van(4, premium="?"))
    assert "To be imported 3 Refused 1" in office.read(book)
    assert not Policy.objects.exists()
    for _click in range(2):
        office.send(f"{book.get_absolute_url()}confirm/", run=book.run)
    assert [own(n).flags for n in (1, 2)] == [["imported"], ["below_minimum", "imported"]]
    assert [each["own_number"] for each in api.get("policies?q=au-2")["items"]] == ["AU/2"]
    assert [each["own_number"] for each in api.get("policies?in_arrears=true")["items"]] == ["AU/3"]
    assert "AU/1" in office.read("/policies/", q="AU/1")
    assert api.get("cover?plate=KN-2-A&date=2026-02-01")["flags"] == []
    assert all(amount in Office(inspector).read(book, show="below_minimum") for amount in ("90,000", "125,580"))
    assert "AU/2" in office.download(f"{book.get_absolute_url()}report.csv").decode()
    assert "book.csv" in Office(inspector).read("/imports/")
    assert own(2).number not in Office(inspector).read("/policies/flagged/")
    assert own(2).number in Office(inspector).read("/policies/flagged/", kind="below_minimum")
    assert (inspector.notifications.count(), Review.objects.count(), Mailing.objects.count()) == (1, 0, 0)
    catch_up()
    written = MarketTotal.objects.filter(whole_month=False)
    assert {row.day: row.written for row in written if row.written} == {date(2026, 1, 15): 341160}
    assert not QuoteTotal.objects.exists()
    assert office.renew(own(2)).premium == 125580


@pytest.mark.parametrize(
    "head",
    [
        "policy number;holder;holder's number;plate;category;fuel;power_cv;first day;last day;premium;paid",
        "Apólice;Tomador;NIF;Matrícula;Categoria;Combustível;Potência;Início;Vencimento;Prémio;Pago",
        "N° de police;Souscripteur;NIU;Immatriculation;Catégorie;Carburant;Puissance;Date d'effet;Échéance;Prime;Payé",
    ],
)
def test_everyday_headings(run, head):
    assert "Imported: 1" in run(van(1, paid="no"), head=head)
    assert own(1).charges.get().unpaid == 125580


def test_any_term_enters_and_is_then_changed_and_renewed(run, clerk):
    said = run(
        van(1, "2025-07-01", "2026-07-01"),
        van(2, "2025-07-01", "2027-06-30", premium=1000),
        van(3, "2020-07-01", "2026-06-30"),
    )
    assert all(words in said for words in ("Days of cover: 366", "Below the minimum: 1", "No tariff on its first day"))
    office = Office(clerk)
    for policy in Policy.objects.all():
        assert policy.own_number in office.read(policy)
        assert "Imported" in office.read(policy.latest_cover().quote)
    assert office.endorse(own(1), "owner", VAN, holder_name="Buyer", holder_id="B-1").premium == 0
    assert office.endorse(own(1), "use", VAN | {"power_cv": "25"}).premium > 0
    assert office.renew(own(1)).until == date(2027, 7, 1)


def test_a_risk_with_no_price_enters(run, clerk):
    head = "policy;holder;holder_id;description;category;date;until;premium"
    said = run("AU/1;Port;H-1;An airport;special_risk;2026-01-15;2027-01-14;9100,50", head=head, tariff="pa-2006")
    assert "A risk that the authority prices: 1" in said
    assert own(1).movements.get().premium == Decimal("9100.50")
    assert Office(clerk).printed(own(1).documents.first())


def test_each_bad_row_is_named_and_nothing_is_guessed(run):
    said = run(
        van(1, "01/02/2026", "01/02/2027"),
        van(2, "2025-01-01", "2026-05-15"),
        van(3, until=""),
        van(4),
        van(4, premium=130000),
        van(4),
        van(5, until="2062-01-14"),
    )
    expected = ("could be 2026-02-01 or 2026-01-02", "It ended on", "needs an answer", "different details: Premium")
    assert all(words in said for words in (*expected, "same as row 5", "Check its dates", "Imported: 1")), said
    with pytest.raises(CommandError, match="columns are missing: Last day"):
        run(van(6), head=HEAD.replace("Vencimiento", "Color"))
    assert "To be imported: 1" in run(van(7), options=["--dry-run"])
    assert Policy.objects.count() == FleetFile.objects.count() == 1


def test_a_premium_under_an_indexed_tariff_is_in_money_only_if_the_file_says_so(run, set_today):
    set_today("2005-06-15")
    head = "Póliza;Tomador;RIF;Placa;category;capacity_t;Desde;Hasta;Prima"
    row = "AU/1;Uno;J-1;ABC123;cargo;10;2005-03-01;2006-02-28;333333,33"
    assert "could be in UT or in VEB" in run(row, head=head, tariff="ve-2003")
    run(row, head=f"{head} (Bs)", tariff="ve-2003")
    assert own(1).movements.get().premium == Decimal("333333.33")


def test_importing_again_adds_nothing_even_after_a_crash(run, inspector, monkeypatch):
    monkeypatch.setattr(running, "TERMS_AN_ACT", 2)
    monkeypatch.setattr(retrying, "PAUSES", (0,))
    enter, faults = Importer.enter, [Busy, None, KeyboardInterrupt]

    def failing(importer, sold):
        results = enter(importer, sold)
        if faults and (fault := faults.pop(0)):
            raise fault
        return results

    monkeypatch.setattr(Importer, "enter", failing)
    rows = [van(n) for n in range(1, 6)]
    with pytest.raises(KeyboardInterrupt):
        run(*rows)
    assert Policy.objects.count() == 2
    run(*rows)
    said = run(van(1, premium=130000), *reversed(rows[1:]))
    assert "with different details: Premium" in said and "Already in the register: 4" in said
    assert (Policy.objects.count(), inspector.notifications.count()) == (5, 1)


def test_two_checked_copies_enter_once_in_the_background(manager, work):
    office = FleetOffice(manager)
    books = []
    for _copy in range(2):
        upload = SimpleUploadedFile("book.csv", f"{HEAD}\n{van(1)}".encode())
        office.send("/imports/upload/", tariff="gq-2020", file=upload)
        work()
        books.append(FleetFile.objects.first())
        office.confirm(books[-1])
        work()
    for book in books:
        office.act(book, "confirm", run=book.run)
    assert "Being imported" in office.read(books[0])
    work()
    assert Policy.objects.count() == 1


def test_queries_do_not_grow_with_the_rows(run):
    counts = []
    for rows in (range(1, 3), range(10, 30), range(30, 90)):
        with CaptureQueriesContext(connection) as queries:
            run(*map(van, rows))
        counts.append(len(queries))
    assert counts[2] <= counts[1] + 5, counts


def test_an_overlap_is_told_to_both_and_both_live_on(run, clerk, other_insurer, inspector):
    rival = make_user("rival", "manager", other_insurer)
    theirs = Office(rival).insure("gq-2020", VAN, plate="KN-1-A")
    said = run(van(1), van(2, plate="KN-3-A"), van(3))
    assert "another insurer insures it too" in said and theirs.number not in said
    assert theirs.number in Office(inspector).read(FleetFile.objects.get())
    theirs.refresh_from_db()
    assert theirs.flags == ["double_cover"] and "double_cover" in own(2).flags
    last = System(rival).get("changes?limit=200")["items"][-1]
    assert (last["action"], last["number"]) == ("double_cover", theirs.number)
    assert "Tomador" not in Office(rival).read(theirs) + Office(rival).read(Notification.objects.get(user=rival).url)
    office = Office(clerk)
    office.endorse(own(1), "owner", VAN, holder_name="Buyer", holder_id="B-1")
    office.cancel(own(1), "risk_ceased", "2026-06-15")
    theirs.refresh_from_db()
    assert theirs.flags == []
    office.confirm_act(own(1), "reinstate")
    with pytest.raises(Refused, match="already insured"):
        office.renew(own(1))
    assert Office(rival).renew(theirs).premium == 125580


def test_only_a_suspicious_import_flags_its_claims(run, clerk, inspector, set_today):
    office = Office(clerk)
    run(van(1), van(2, "2026-06-10", "2027-06-09", premium=1000))
    assert "new business at an unlawful price" in str(inspector.notifications.get())
    assert [office.claim(own(n), "2026-06-12").flags for n in (1, 2)] == [[], ["backdated"]]
    set_today("2026-09-01")
    run(van(3), van(4, "2026-07-01", "2027-06-30"))
    assert [office.claim(own(3), day).flags for day in ("2026-06-01", "2026-08-01")] == [[], ["backdated"]]
    assert ["new_business" in own(n).flags for n in (1, 2, 3, 4)] == [False, True, False, True]


def test_the_look_up_says_when_a_suspicious_import_came_after_the_day(run, set_today):
    def flags(n, day):
        return System().get(f"cover?plate=KN-{n}-A&date={day}")["flags"]

    run(van(1), van(2, "2026-06-10", "2027-06-09"))
    assert [flags(n, "2026-06-12") for n in (1, 2)] == [[], ["imported_later"]]
    set_today("2026-09-01")
    run(van(3))
    assert flags(2, "2026-06-16") == []
    assert [flags(3, day) for day in ("2026-06-01", "2026-08-01")] == [[], ["imported_later"]]


@pytest.mark.parametrize("is_imported", [True, False])
def test_an_accident_hours_before_past_cover_was_recorded_is_flagged(run, clerk, monkeypatch, set_today, is_imported):
    monkeypatch.setattr(Fact, "recorded_hour", time(15, 0, 30))
    office = Office(clerk)
    if is_imported:
        run(van(1, "2026-06-14", "2027-06-13"))
    policy = own(1) or office.insure("gq-2020", VAN, "2026-06-14", plate="KN-1-A")
    set_today("2026-06-16")
    claims = [office.claim(policy, "2026-06-15", occurred_at=hour) for hour in ("09:00", "15:00", "")]
    assert [claim.flags for claim in claims] == [["backdated"], [], ["hour_unknown"]]


def test_a_number_that_a_spreadsheet_rounded_joins_no_two_vehicles(run):
    rows = [f"{van(n)};9,87654E+16" for n in (1, 2)]
    said = run(*rows, head=f"{HEAD};Bastidor")
    assert "A spreadsheet has rounded “9,87654E+16”" in said and "Doubtful number: 2" in said
    assert own(1).insured_object != own(2).insured_object
    assert [own(n).flags for n in (1, 2)] == [["imported"], ["imported"]]


@pytest.mark.parametrize("plate", ["XL-704-X (nuevo)", "XL-705-X / XL-706-X", "XL-705-X y XL-706-X"])
def test_a_plate_with_more_in_its_cell_is_reported(run, plate):
    assert f"“{plate}” is not one whole number" in run(van(1, plate=plate))
    assert "doubtful_identifier" in own(1).flags


def test_a_cancelled_policy_is_refused_and_a_huge_premium_is_reported(run):
    said = run(f"{van(1)};2026-04-30", f"{van(2)};-", f"{van(3, premium=125580000)};", head=f"{HEAD};Fecha de baja")
    assert "cancelled on 2026-04-30" in said and "Unusually high premium: 1" in said
    assert [own(n) is not None for n in (1, 2, 3)] == [False, True, True]


def test_the_columns_that_are_not_read_are_named_before_the_import(manager):
    office = FleetOffice(manager)
    assert "These columns are not read: Estado." in office.read(
        checked(office, f"{van(1)};ANULADA", head=f"{HEAD};Estado")
    )


def test_the_authoritys_void_holds_against_a_correction_and_a_second_upload(run, manager, inspector):
    run(van(1))
    voided = own(1)
    System(manager).post(f"policies/{voided.number}/endorsements", kind="correction", holder_phone="555", reason="Late")
    Office(inspector).act(FleetFile.objects.get(), "take-back", reason="Never sold")
    assert not System().get("cover?plate=KN-1-A&date=2026-03-01")["insured"]
    assert "The authority has voided an import" in str(manager.notifications.order_by("pk").last())
    assert "The authority has voided an earlier import of it: 1" in run(van(1))
    assert own(1) != voided and own(1).flags == ["imported", "voided_before"]
    assert System().get("cover?plate=KN-1-A&date=2026-03-01")["flags"] == ["imported_later"]


def test_a_class_reaches_the_first_renewal(run, clerk, set_today):
    publish(recipe(CLASSES))
    set_today("2030-06-01")
    head = "policy;holder;holder_id;plate;category;date;until;premium;Clase;Corredor"
    rows = [f"AU/{n};A;H-{n};AB123{n};car;2030-01-01;2030-12-31;900;{each};Sur" for n, each in enumerate("1Z")]
    said = run(*rows, head=head, tariff=CODE)
    assert "“Z” is not a class" in said and "Reported: 0" in said
    set_today("2030-12-31")
    assert (Office(clerk).renew(own(0)).premium, own(0).broker) == (500, "Sur")


def test_one_policy_is_undone_and_imported_again_as_corrected(run, clerk):
    run(van(1, premium=12558))
    wrong = own(1)
    Office(clerk).confirm_act(wrong, "undo/1")
    assert not any(charge.outstanding for charge in wrong.charges.all())
    assert "and then undone" in run(van(1, premium=12558))
    run(van(1))
    assert own(1) != wrong and own(1).flags == ["imported"]


def test_a_whole_file_is_taken_back_and_only_the_authority_lifts_its_past(run, manager, inspector, set_today):
    run(van(1), van(2))
    book, office = FleetFile.objects.get(), Office(manager)
    office.claim(own(2), "2026-03-01")
    set_today("2026-07-16")
    with pytest.raises(Refused, match="for 30 days"):
        office.act(book, "take-back", reason="Wrong file")
    set_today("2026-06-16")
    office.act(book, "take-back", reason="Wrong file")
    assert [own(n).cancelled for n in (1, 2)] == [True, False]
    assert "It stays" in office.read(book)
    assert System().get("cover?plate=KN-1-A&date=2026-03-01")["insured"]
    Office(inspector).act(book, "take-back", reason="Never sold")
    assert not System().get("cover?plate=KN-1-A&date=2026-03-01")["insured"]
    assert "Imported: 1" in run(van(1), van(2))


def test_each_page_opens_for_its_readers_alone(run, manager, clerk, editor, inspector, other_insurer):
    run(van(1))
    done = FleetFile.objects.get()
    waiting = checked(FleetOffice(manager), van(2))
    users = {"c": clerk, "m": manager, "e": editor, "i": inspector, "P": make_user("officer", "police")}
    users |= {"M": make_user("rival", "manager", other_insurer), "I": make_user("far", "inspector", None, ["es"])}
    clients = {"-": Client(), **{letter: signed_in(user) for letter, user in users.items()}}
    url = done.get_absolute_url()
    who_may = {("GET", url + page): "mi" for page in ("", "report.csv", "take-back/")}
    who_may |= {("POST", url + page): "m" for page in ("columns/", "confirm/", "delete/")}
    who_may |= {("POST", f"{url}resume/"): "mi", ("POST", f"{url}sheet/"): "", ("GET", f"/fleets/{done.batch}/"): ""}
    who_may["GET", waiting.get_absolute_url()] = "m"
    let_in = {page: "".join(letter for letter, each in clients.items() if attempt(each, *page)[1]) for page in who_may}
    assert let_in == who_may
