from decimal import Decimal

import pytest

from accounts.models import Licence
from policies.models import Policy
from quotes.models import Quote
from tests.office import LORRY, Refused, raise_tariff

from .conftest import VANS, FleetOffice, verdicts
from .test_saved_forms import FORMS

TWINS = "category,fuel,power_cv,premium,customer\n" + "2,petrol,12,125580,North\n" * 2


def filed(office, content, **choices):
    fleet = office.checked(content, **choices)
    office.file_rows(fleet)
    return fleet


def test_only_compliant_rows_are_filed_and_they_can_be_issued_together(office):
    fleet = filed(office, VANS)
    quotes = list(Quote.objects.order_by("pk"))
    assert [(q.insured["plate"], q.premium, q.batch) for q in quotes] == [
        ("KN-301-A", 125580, fleet.batch),
        ("KN-304-A", 230000, fleet.batch),
    ]
    assert [row["quote"] for row in office.results(fleet)] == [quotes[0].number, "", "", quotes[1].number, "", ""]
    issue = f"/policies/fleet/{fleet.batch}/"
    assert issue in office.client.get(fleet.get_absolute_url()).content.decode()
    office.client.post(issue, {"holder_id": "H-7"})
    assert Policy.objects.count() == 2


def test_rows_with_no_premium_are_filed_at_the_minimum_only_if_asked(office):
    office.file_rows(filed(office, VANS), with_rated="1")
    assert (Quote.objects.count(), Quote.objects.first().premium) == (3, 90084)


@pytest.mark.parametrize("form", ["clean", "titles and blank rows", "xlsx"])
def test_the_same_fleet_is_never_filed_twice(office, manager, form):
    office.file_rows(filed(office, VANS))
    again = filed(FleetOffice(manager), FORMS[form])
    assert Quote.objects.count() == 2
    assert "2 rows were filed before" in office.read(again)


def test_two_copies_checked_before_either_is_filed_file_once(office):
    for fleet in [office.checked(VANS), office.checked(VANS)]:
        office.file_rows(fleet)
    assert Quote.objects.count() == 2


def test_the_same_file_matched_another_way_or_on_another_day_files_nothing(office, set_today):
    set_today("2026-05-01")
    filed(office, TWINS)
    set_today("2026-05-02")
    filed(office, TWINS, column_4="reference")
    assert Quote.objects.count() == 2
    filed(office, TWINS, set_date="2027-05-01")
    assert Quote.objects.count() == 4


def test_corrected_results_file_only_what_is_new(office):
    results = office.download(f"{filed(office, VANS).get_absolute_url()}results.csv")
    filed(office, results.replace(b"unas cinco", b"5"))
    assert sorted(quote.insured["plate"] for quote in Quote.objects.all()) == ["KN-301-A", "KN-304-A", "KN-305-A"]


def test_like_vehicles_are_each_filed_but_a_repeated_plate_is_not(office):
    filed(office, TWINS)
    filed(office, TWINS.replace("North", "South"))
    filed(office, TWINS.replace("customer", "plate").replace("North", "pendiente"), column_4="plate")
    assert Quote.objects.count() == 6
    fleet = filed(office, TWINS.replace("customer", "plate").replace("North", "KN-1"))
    assert Quote.objects.count() == 7
    assert office.results(fleet)[1]["notes"] == "This row cannot be filed. It repeats an earlier row."


def test_another_insurer_files_the_same_file_for_itself(office, other_clerk):
    filed(office, VANS)
    filed(FleetOffice(other_clerk), VANS)
    assert Quote.objects.count() == 4


def test_the_register_s_history_prices_a_row_as_it_prices_the_form(office, set_today):
    set_today("2005-03-01")
    policy = office.insure("ve-2003", LORRY, holder_id="H-9", plate="M-9")
    set_today("2005-08-01")
    office.paid_claim(policy, "2005-07-30")
    set_today("2006-03-01")
    stranger = office.file("ve-2003", LORRY).minimum
    known = office.file("ve-2003", LORRY, holder_id="H-9", plate="M-9").minimum
    header, cells = ",".join(LORRY), ",".join(LORRY.values())
    fleet = office.checked(f"{header},NIF,plate\n{cells},h9,m 9\n{cells},h8,m 8\n", policy.decree.code)
    assert [Decimal(row["minimum"]) for row in office.results(fleet)] == [known, stranger]
    assert known > stranger


def test_a_typed_history_or_an_overlong_detail_is_checked_and_not_filed(office):
    fleet = filed(
        office, f"category,fuel,power_cv,premium,history,plate\n2,gas,9,900000,0 0,\n2,gas,9,900000,,{'1' * 21}\n"
    )
    first, second = office.results(fleet)
    assert first["verdict"] == second["verdict"] == "compliant"
    assert "from the register" in first["notes"]
    assert "longer than 20 characters" in second["notes"]
    assert not Quote.objects.exists()


def test_a_row_that_no_longer_complies_is_not_filed(office, set_today):
    set_today("2026-01-10")
    fleet = office.checked(VANS)
    raise_tariff("gq-2020", 1, "2026-02-01")
    office.file_rows(fleet)
    assert [quote.insured["plate"] for quote in Quote.objects.all()] == ["KN-304-A"]
    assert verdicts(office.results(fleet))[0][0] == "below_minimum"
    assert "The price changed between the check and the filing." in office.read(fleet)


def test_a_suspended_insurer_files_nothing(office):
    fleet = office.checked(VANS)
    Licence.objects.update(suspended=True)
    office.file_rows(fleet)
    assert "is not licensed" in office.read(fleet)
    assert not Quote.objects.exists()


def test_a_file_that_quotes_were_filed_from_is_kept(office):
    with pytest.raises(Refused, match="so it stays as it is"):
        office.act(filed(office, VANS), "delete")
