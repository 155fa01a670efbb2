"""A person's file has the e-mails that they were sent and the refunds that they are owed."""

from tests.api.system import System
from tests.interventions.helpers import SHIP_2026, erratum
from tests.mail_server import mail_server
from tests.office import VAN

from .test_personal_data import ANA, BEA, export


def test_e_mails_are_those_of_their_own_covers(alfa, inspector, settings):
    for plate, person, address in (("A-1", ANA, "ana@example.org"), ("B-1", BEA, "bea@example.org")):
        policy = alfa.insure("gq-2020", VAN, plate=plate, holder_email=address, **person)
        with mail_server(settings):
            alfa.act(policy, "mail", document=policy.documents.get(kind="certificate").number)
    (row,) = export(inspector)["E-mails"]
    assert "ana@example.org" in row and "Waiting to be sent" in row


def test_refunds_owed_are_their_own(manager, inspector, set_today):
    set_today("2026-06-15")
    system = System(manager)
    own = system.insure(SHIP_2026, ship_number="S-1", **ANA)
    system.insure(SHIP_2026, ship_number="S-2", **BEA)
    erratum(-10)
    (row,) = export(inspector, "cv")["Refunds of overcharges"]
    assert own["number"] in row and "To be refunded | 80000" in row
