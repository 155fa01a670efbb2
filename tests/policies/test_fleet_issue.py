"""A fleet is issued in one run, in the background."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django_tasks_db.models import DBTaskResult

from policies.bulk import fleet_work, fleets
from policies.models import FleetIssue, OutletKind, Policy
from policies.outlets.keeping import add_outlet
from policies.timeline import opening
from quotes.filing import Proposal, file_quotes
from quotes.insured import Insured
from tests.api.system import VAN_REQUEST
from tests.office import VAN

from .test_selected import downloaded

PAGE = "/policies/fleet/f1/"
HOLDER = {"holder_name": "Fleet", "holder_id": "F-1"}


class Killed(BaseException):
    pass


@pytest.fixture(autouse=True)
def _in_the_background(monkeypatch):
    monkeypatch.setattr(fleets, "FLEET_AT_ONCE", 0)
    monkeypatch.setattr(opening, "TERMS_AN_ACT", 2)


def begin(office, count=5, batch="f1", **more):
    proposals = [Proposal(VAN_REQUEST, insured=Insured(plate=f"{batch}-{n}"), batch=batch) for n in range(count)]
    file_quotes(proposals, office.user)
    office.send(f"/policies/fleet/{batch}/", **HOLDER, **more)


def work():
    for queued in DBTaskResult.objects.ready().filter(task_path__startswith="policies").order_by("enqueued_at"):
        queued.claim("test")
        queued.task.call(*queued.args_kwargs["args"])


@pytest.fixture
def after_first_act(monkeypatch):
    def arrange(happening):
        waiting = [happening]
        monkeypatch.setattr(fleet_work, "give_way", lambda: waiting and waiting.pop()())

    return arrange


def kill(*_arguments):
    raise Killed


def test_one_run_issues_all_and_keeps_each_refusal_until_it_is_mended(alfa, beta):
    rival = beta.insure("gq-2020", VAN, plate="f1-1")
    begin(alfa)
    alfa.send(PAGE, holder_name="A second click", holder_id="X-2")
    assert "Rows done: 0 of 5" in alfa.read(PAGE)
    work()
    assert "4 Issued 1 Not yet issued" in alfa.read(PAGE) and "already insured" in alfa.read(PAGE)
    assert Policy.objects.filter(holder_name="Fleet").count() == 4
    (row,) = downloaded(alfa, PAGE)
    assert row["Insured object"] == "f1-1" and "with another insurer" in row["Reason"]
    assert "has ended" in str(alfa.user.notifications.get()) and FleetIssue.objects.get().holder == {}
    beta.cancel(rival, "risk_ceased", "2026-06-15")
    alfa.send(PAGE, **HOLDER)
    work()
    assert "5 Issued 0 Not yet issued" in alfa.read(PAGE) and downloaded(alfa, PAGE) == []


def test_a_killed_worker_is_followed_by_the_next(alfa, after_first_act):
    begin(alfa)
    after_first_act(kill)
    with pytest.raises(Killed):
        work()
    assert "Rows done: 2 of 5" in alfa.read(PAGE)
    fleets.resume_issues()
    alfa.send(PAGE, resume="1")
    work()
    assert sorted(Policy.objects.values_list("object_label", flat=True)) == [f"f1-{n}" for n in range(5)]


def test_a_fleet_that_kills_every_worker_is_given_up(alfa, monkeypatch):
    begin(alfa)
    monkeypatch.setattr(fleet_work, "issue_policies", kill)
    for _worker in range(fleet_work.MOST_ATTEMPTS):
        with pytest.raises(Killed):
            work()
        fleets.resume_issues()
    work()
    assert "broke off three times" in alfa.read(PAGE)


def test_a_busy_register_is_tried_again_and_is_no_refusal(alfa, monkeypatch):
    begin(alfa, 2)
    answers = [fleet_work.issue_policies, lambda orders, _by: [opening.NotNow("Busy")] * len(orders)]
    monkeypatch.setattr(fleet_work, "issue_policies", lambda *arguments: answers.pop()(*arguments))
    work()
    assert Policy.objects.count() == 2


def test_its_own_insurer_alone_can_stop_it(alfa, beta, after_first_act):
    begin(alfa)
    assert beta.client.post(PAGE, {"stop": "1"}).status_code == 404
    after_first_act(lambda: alfa.send(PAGE, stop="1"))
    work()
    fleets.resume_issues()
    work()
    assert "2 Issued 3 Not yet issued" in alfa.read(PAGE) and "clerk stopped the issuing" in alfa.read(PAGE)


def test_it_stops_once_the_person_who_began_it_has_left(alfa, after_first_act):
    begin(alfa)
    alfa.user.is_active = False
    after_first_act(alfa.user.save)
    work()
    assert Policy.objects.count() == 2 and "no longer works" in FleetIssue.objects.get().problem


def test_a_longer_fleet_reads_no_more_and_takes_its_broker_and_branch(alfa, manager, monkeypatch):
    monkeypatch.setattr(opening, "TERMS_AN_ACT", 100)
    add_outlet(OutletKind.BROKER, manager, "Pérez")
    north = add_outlet(OutletKind.BRANCH, manager, "North")

    def reads(batch, count):
        begin(alfa, count, batch, broker="PEREZ", branch="North")
        with CaptureQueriesContext(connection) as queries:
            work()
        return sum(
            not query["sql"].startswith(("INSERT", "COPY")) and " times: INSERT" not in query["sql"]
            for query in queries
        )

    reads("warm", 1)
    assert reads("few", 2) == reads("many", 12)
    assert Policy.objects.filter(broker="Pérez", branch=north).count() == 15
