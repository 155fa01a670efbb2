import pytest

from policies.models import Flag, Policy
from tests.office import SEAT_600, Refused
from tests.policies.stories.helpers import CAR, claim, on, refused

from .helpers import Accident

TRANSPORT = {"tariff": "es-1964", "category": "1", "risk": {"plate": "transport"}}


def car(api, **risk):
    return api.insure(CAR | {"risk": CAR["risk"] | risk}, plate="M-1")


@pytest.mark.parametrize(
    ("risk", "grounds"),
    [
        ({}, {"undeclared_driver"}),
        ({"named_driver": True}, {"undeclared_driver", "other_driver"}),
        ({"driver_age": 20}, {"undeclared_new_driver"}),
        ({"licence_years": 0}, {"undeclared_young_driver"}),
        ({"driver_age": 20, "licence_years": 0, "named_driver": True}, set()),
        ({"use": "taxi_owner"}, set()),
    ],
)
def test_the_penal_clause_applies_only_where_a_surcharge_was_saved_or_the_reduction_given(api, risk, grounds):
    assert set(Accident(api, car(api, **risk)).record["recourse_grounds"]) == grounds


def test_the_penal_clause_recovers_1500_for_the_claim_whatever_the_number_of_grounds(api):
    accident = Accident(api, car(api, named_driver=True))
    accident.pay(9000)
    api.post(f"{accident.path}/recourse", ground="undeclared_driver", amount="1000")
    assert "500" in refused(api, f"{accident.path}/recourse", ground="other_driver", amount="500.01")
    api.post(f"{accident.path}/recourse", ground="other_driver", amount="500")


def test_the_named_drivers_reduction_needs_the_name_which_the_certificate_prints(alfa, api):
    quote = alfa.file("es-1964", SEAT_600 | {"named_driver": "on"})
    with pytest.raises(Refused, match=r"Named driver.*required"):
        alfa.issue(quote, plate="M-2")
    policy = alfa.issue(quote, plate="M-2", **{"particular-named_driver": "Test Driver"})
    assert "Test Driver" in alfa.printed(policy.documents.get(kind="certificate"))
    assert car(api, named_driver=True)["flags"] == ["incomplete"]


def test_a_trip_is_declared_before_it_is_made(api, alfa):
    policy = api.insure(TRANSPORT | {"date": "2026-06-01"}, plate="T-1")
    trip = {"chassis": "VIN-1", "route": "Madrid to Soria", "day": "2026-06-14"}
    with pytest.raises(Refused, match="before it is made"):
        alfa.act(Policy.objects.get(), "trip", **trip)
    api.post(on(policy, "trips"), **trip)
    assert Flag.objects.filter(kind="backdated").count() == 2
    assert "no_trip" not in claim(api, policy, "2026-06-14")["flags"]
    assert "no_trip" in claim(api, policy, "2026-06-10")["flags"]


def test_a_light_truck_quoted_in_category_two_warns(api):
    def warnings(tonnes):
        risk = {"kind": "truck", "weight_t": tonnes, "province": "soria"}
        return api.post("rate", tariff="es-1964", category="2", risk=risk)["warnings"]

    assert (len(warnings("3.5")), warnings("3.51")) == (1, [])


def test_what_is_sold_with_no_approved_loading_is_listed(alfa, authority):
    sold, other = (
        alfa.insure("es-1964", SEAT_600, plate="M-1"),
        alfa.insure("pa-2006", {"category": "motor_private"}, plate="G-1"),
    )
    listed = authority.read("/policies/", unloaded="true")
    assert sold.number in listed and other.number not in listed
    assert "?unloaded=true" in authority.client.get("/loadings/").text
