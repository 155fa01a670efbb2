import pytest

from policies.models import Policy
from tests.api.system import VAN_REQUEST
from tests.office import VAN

from .helpers import Accident


def test_the_holder_is_the_owner_and_declares_so(alfa, api):
    quote = alfa.file("gq-2020", VAN)
    assert "declares that they own the vehicle" in alfa.read(quote)
    assert 'name="owner_id"' not in alfa.client.get(quote.get_absolute_url()).text
    policy = alfa.issue(quote, plate="LT-1")
    assert "propietario del vehículo" in alfa.printed(policy.documents.get(kind="schedule"))
    another = api.insure(VAN_REQUEST, plate="LT-2", owner_name="Someone Else", owner_id="O-9")
    assert another["flags"] == ["incomplete"]


@pytest.mark.parametrize("damage", ["bodily", "property", "immaterial"])
def test_the_documents_name_three_kinds_of_damage_and_a_claim_takes_each(api, alfa, damage):
    policy = api.insure(VAN_REQUEST, plate="LT-1")
    assert Accident(api, policy).pay(5_000_000, damage)["paid"] == "5000000"
    certificate = Policy.objects.get().documents.get(kind="certificate")
    assert "materiales, corporales e inmateriales" in alfa.printed(certificate)


def test_what_article_seven_lists_is_recorded_and_changes_no_price(api, alfa):
    details = {"purchase_value": "9000000", "current_value": "4000000", "zone": "Bioko", "usual_driver": "Test Driver"}
    quote = api.post("quotes", **VAN_REQUEST)
    policy = api.post(
        "policies", quote=quote["number"], plate="LT-1", particulars=details, holder_name="A", holder_id="A-1"
    )
    printed = alfa.printed(Policy.objects.get().documents.get(kind="schedule"))
    assert policy["movements"][0]["premium"] == "125580"
    assert all(value in printed for value in details.values())
