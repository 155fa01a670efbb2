"""A process killed in the middle of an act leaves all of it or none of it."""

import io
from functools import partial
from itertools import count

import pytest
from django.conf import settings
from django.core.management import call_command

from fleets import acts as fleet_acts
from fleets import filing
from policies.models import Document, Policy
from policies.timeline import due
from quotes.models import Quote
from tariffs.models import TariffVersion
from tests.fleets.conftest import FleetOffice, many_vans
from tests.office import VAN
from tests.operations import register
from tests.operations.inside import inside
from tests.operations.processes import killed_after, remove_transactions

pytestmark = pytest.mark.slow


def quietly(*arguments):
    call_command(*arguments, stdout=io.StringIO())


def issuing():
    desk = register.office()
    quote = desk.file("gq-2020", VAN)
    return count(1), lambda: desk.issue(quote, plate="CRASH1").number


def importing():
    workbook = settings.HOME / "tariff.xlsx"
    quietly("export_tariff", "gq-2020", workbook)

    def call():
        quietly("import_tariff", workbook, "--code=imported", "--publish")
        return TariffVersion.objects.get(decree__code="imported").status

    # It writes many more rows, and each try takes seconds.
    return (3**power for power in count()), call


def printing():
    desk, certificates = register.office(), Document.objects.filter(kind="certificate", pdf=None)
    # Once here, so that no fork has to load the renderer.
    desk.pdf(certificates.first())
    certificate = certificates.first()
    return count(1), lambda: desk.pdf(certificate)[:5].decode()


def kill_throughout(name, whole=True):
    """Kills the act later and later, until it leaves something or gets to its end."""
    moments, call = globals()[name]()
    if not whole:
        remove_transactions()
    before = register.contents()
    for kills, moment in enumerate(moments):
        result = killed_after(moment, call)
        if result != "killed":
            return {"kills": kills, "result": result, "faults": register.faults()}
        if left := register.changed(before, register.contents()):
            return {"left": left}


@pytest.mark.parametrize(
    ("name", "result"), [("issuing", "-000005"), ("importing", "published"), ("printing", "%PDF-")]
)
def test_a_killed_act_leaves_nothing_and_can_be_done_again(site, name, result):
    outcome = inside(site, kill_throughout, name)
    assert "left" not in outcome
    assert outcome["kills"] >= 2 and outcome["result"].endswith(result) and outcome["faults"] == []


def test_without_its_transaction_a_killed_act_leaves_part_of_itself(site):
    assert inside(site, kill_throughout, "issuing", False)["left"]


def kill_renewal_runs():
    register.set_today("2027-06-14")
    due.TERMS_AN_ACT = 2
    lorries, seen = Policy.objects.filter(decree__code="ve-2003"), set()
    for moment in count(1, 4):
        result = killed_after(moment, partial(quietly, "renew_due"))
        certificates = [lorry.documents.filter(kind="certificate").count() for lorry in lorries.all()]
        assert certificates == [lorry.terms.count() for lorry in lorries.all()] and register.faults() == []
        seen.add(certificates.count(2))
        if result != "killed":
            return {"renewed along the way": sorted(seen), "certificates": certificates, "result": result}


def test_a_killed_renewal_run_leaves_whole_renewals_and_the_next_run_does_the_rest(site):
    expected = {"renewed along the way": [0, 2, 3], "certificates": [2, 2, 2], "result": None}
    assert inside(site, kill_renewal_runs) == expected


def kill_fleet_workers():
    filing.CHUNK, fleet_acts.ROWS_FILED_AT_ONCE = 2, 0
    desk, seen = FleetOffice(register.user("clerk")), set()
    fleet = desk.checked(many_vans(6))
    desk.file_rows(fleet)
    for moment in count(2, 3):
        quietly("resume_fleets")
        result = killed_after(moment, partial(quietly, "db_worker", "--batch", "--no-startup-delay"))
        fleet.refresh_from_db()
        assert Quote.objects.filter(batch=fleet.batch).count() == fleet.filed_count
        seen.add(fleet.filed_count)
        if result != "killed":
            return {"filed along the way": sorted(seen), "stage": fleet.stage, "faults": register.faults()}


def test_a_killed_worker_leaves_whole_chunks_of_a_fleet_and_the_next_files_each_row_once(site):
    assert inside(site, kill_fleet_workers) == {"filed along the way": [0, 2, 4, 6], "stage": "checked", "faults": []}
