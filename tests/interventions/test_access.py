"""The pages of a transfer and of a refund, tried as each reader. The letters are those of tests/test_access.py."""

from django.test import Client

from interventions.models import Overcharge
from tests.conftest import make_insurer, make_user, signed_in
from tests.test_access import attempt

from .helpers import SHIP_2026, transfer_of
from .test_refunds import confirmed_breach


def test_each_page_opens_for_its_readers_alone(api, authority, clerk, editor, approver, inspector, other_clerk):
    ship = api.insure(SHIP_2026, ship_number="S-1")
    order = confirmed_breach(api, authority, ship_number="S-1")
    authority.send(order, policy=ship["number"], reason="A receipt")
    transfer = transfer_of(approver, ship).get_absolute_url()
    refund = Overcharge.objects.get().get_absolute_url()
    users = {"c": clerk, "e": editor, "a": approver, "i": inspector, "r": other_clerk}
    users["C"] = make_user("third", "clerk", make_insurer("GAMMA", "Gamma Test Insurance"))
    users |= {
        role[0].upper(): make_user(f"far-{role}", role, jurisdictions=["es"]) for role in ("approver", "inspector")
    }
    clients = {"-": Client(), **{letter: signed_in(user) for letter, user in users.items()}}
    who_may = {
        ("GET", transfer): "cair",
        ("POST", f"{transfer}decide/"): "a",
        ("POST", f"{transfer}undo/"): "a",
        ("POST", f"{transfer}undo/{ship['number']}/"): "a",
        ("GET", refund): "cai",
        ("POST", refund): "c",
        ("POST", order): "ai",
        ("POST", f"{order}undo/"): "ai",
    }
    let_in = {page: "".join(letter for letter, each in clients.items() if attempt(each, *page)[1]) for page in who_may}
    assert let_in == who_may
    for url in ("/transfers/", "/refunds/", "/refunds/breaches/"):
        assert "Alfa" not in attempt(clients["C"], "GET", url)[2]
        assert "ALFA-" not in attempt(clients["I"], "GET", url)[2]
