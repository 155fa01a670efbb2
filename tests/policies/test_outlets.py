"""Brokers and branches are records, and a broker's free text still works."""

import pytest

from accounts.models import AuditEntry
from policies.models import Outlet
from policies.outlets.finding import sold_through
from tests.api.system import HOLDER, VAN_REQUEST, refusal
from tests.office import VAN, Office, Refused
from tests.supervision.market import tables

from .test_selected import downloaded


@pytest.fixture
def boss(manager):
    return Office(manager)


def add(boss, kind, name, **more):
    boss.send(f"/outlets/new-{kind}/", name=name, **more)
    return Outlet.objects.latest("pk")


def sell(office, plate, **through):
    return office.issue(office.file("gq-2020", VAN, "2025-07-01", commission_percent="10"), plate=plate, **through)


def found(office, url="/policies/", **query):
    return sorted(row["Insured object"] for row in downloaded(office, url, **query))


def test_every_spelling_of_a_broker_is_one_in_lists_and_figures_even_after_a_correction(alfa, beta, boss, authority):
    sell(alfa, "A-1", broker="PEREZ, S.A.")
    sell(beta, "B-1", broker="perez sa")
    broker = add(boss, "broker", "Pérez SA")
    assert [sell(alfa, f"A-{n}", broker=text).broker for n, text in ((2, "pérez sa"), (3, "Other"))] == [
        "Pérez SA",
        "Other",
    ]
    boss.send(broker.get_absolute_url(), name="Pérez e Hijos")
    for url in ("/policies/", "/renewals/", "/policies/arrears/"):
        assert found(alfa, url, broker="Pérez e Hijos") == ["A-1", "A-2"]
        assert {row["Broker"] for row in downloaded(alfa, url)} == {"Pérez e Hijos", "Other"}
    assert (found(alfa, broker="Other"), found(beta, broker="Pérez e Hijos")) == (["A-3"], [])
    assert found(authority, broker="Pérez e Hijos") == ["A-1", "A-2"]
    for query in ({}, {"broker": "PEREZ, S.A."}):
        assert tables(boss, "/brokers/gq-2020/", **query)["By broker"]["Pérez e Hijos"][1] == "2"
    assert AuditEntry.objects.filter(action="setting_changed", insurer=boss.user.insurer).count() == 2


def test_a_name_means_one_record_until_the_manager_frees_it(boss):
    first = add(boss, "broker", "Núñez")
    boss.send(first.get_absolute_url(), name="Gómez")
    for name, why in (("NUNEZ", "already means “Gómez”"), ("--", "at least one letter")):
        with pytest.raises(Refused, match=why):
            add(boss, "broker", name)
    boss.send(first.get_absolute_url(), name="Gómez", other_names="")
    add(boss, "broker", "Nunez")
    add(boss, "branch", "Gómez")
    assert Outlet.objects.count() == 3 and "Nunez" not in boss.read("/outlets/", text="gomez")


def test_a_clerks_sales_go_to_their_branch_and_a_retired_record_is_not_offered(alfa, boss, other_clerk):
    north, south = add(boss, "branch", "North", members=alfa.user.pk), add(boss, "branch", "South")
    broker = add(boss, "broker", "Pérez")
    with pytest.raises(Refused, match="valid choice"):
        add(boss, "branch", "East", members=other_clerk.pk)
    assert [sell(alfa, "A-1").branch, sell(alfa, "A-2", branch="South").branch, sell(boss, "A-3").branch] == [
        north,
        south,
        None,
    ]
    page = alfa.file("gq-2020", VAN).get_absolute_url()
    offered = (b'<option value="North"', '<option value="Pérez"'.encode())
    assert all(each in alfa.client.get(page).content for each in offered)
    for record in (north, broker):
        boss.act(record, "retire")
    assert not any(each in alfa.client.get(page).content for each in offered)
    assert sell(alfa, "A-4").branch is None
    assert found(alfa, branch="north") == found(alfa, "/policies/arrears/", branch="North") == ["A-1"]
    boss.act(north, "retire", restore="1")
    assert "Branch North" in alfa.read(sell(alfa, "A-5"))


def test_the_api_reads_and_takes_them(api, other_api, boss):
    boss.act(add(boss, "broker", "Pérez", reference="J-7", other_names="Perez Hnos"), "retire")
    add(boss, "branch", "North")
    assert api.get("brokers") == [{"name": "Pérez", "reference": "J-7", "other_names": ["Perez Hnos"], "retired": True}]
    assert (len(api.get("branches")), other_api.get("branches")) == (1, [])

    def issue(system, **body):
        return system.call(
            "POST", "policies", {"quote": system.post("quotes", **VAN_REQUEST)["number"], **HOLDER, **body}
        )

    sold, other = (
        issue(api, plate="A-1", broker="PEREZ HNOS", branch="north").json(),
        issue(api, plate="A-2", broker="X").json(),
    )
    assert [(each["broker"], each["branch"]) for each in (sold, other)] == [("Pérez", "North"), ("X", None)]
    for query in ("broker=perez", "branch=North"):
        assert [each["number"] for each in api.get(f"policies?{query}")["items"]] == [sold["number"]]
    assert refusal(issue(other_api, plate="B-1", branch="North")) == (409, "not_allowed", "branch")


def test_a_sale_finds_both_in_one_query(clerk, boss, django_assert_num_queries):
    add(boss, "broker", "Pérez")
    north = add(boss, "branch", "North", members=clerk.pk)
    with django_assert_num_queries(1):
        assert sold_through(clerk.insurer_id, clerk, "perez", "") == ("Pérez", north)
