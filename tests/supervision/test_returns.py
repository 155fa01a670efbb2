from decimal import Decimal

import pytest
from django.core.management import call_command
from django.db import DatabaseError, transaction

from supervision.models import LevySettlement, Return, StabilisationReserve
from tests.conftest import make_user
from tests.office import CARGO_SHIP, Office, Refused
from tests.supervision.market import MOTORCYCLE, tables, workbook

NEW = "/returns/new/cv-maritime/"
ALFA = "Alfa Test Insurance"


def submit(office, until, url=NEW, expenses="1000", **fields):
    page = office.client.get(url, {"until": until}).context
    own = {line.key: expenses for line in page["form"].lines if not line.earlier}
    address = office.send(url, **{"until": until, "seen": page["digest"], **own, **fields})
    return Return.objects.get(number=address.split("/")[2])


def figures(office, submitted, title):
    return list(tables(office, submitted.get_absolute_url())[title].values())[:-1]


def test_a_return_is_drawn_from_the_register_and_frozen(ships, alfa):
    third, fourth = submit(alfa, "2025-09-30"), submit(alfa, "2025-12-31")
    # Issued, in force, written, earned (92 days each), levies, commission, expenses.
    assert figures(alfa, third, "Premiums and expenses") == [["1", "1", "800000", "201644", "0", "0", "1000"]]
    assert figures(alfa, fourth, "Premiums and expenses") == [["0", "1", "0", "201644", "0", "0", "1000"]]
    claims = [["1", "100000", "200000", "0", "300000", "148.8"]]
    assert figures(alfa, fourth, "Claims") == claims
    alfa.pay_claim(ships.claim, "250000", "cargo")
    assert figures(alfa, fourth, "Claims") == claims
    with pytest.raises(DatabaseError), transaction.atomic():
        Return.objects.update(lines=[])
    assert workbook(alfa, fourth.get_absolute_url())["Claims"][1][1:] == [1, 100000, 200000, 0, 300000, 148.8, "CVE"]
    printed = alfa.printed(f"{fourth.get_absolute_url()}?export=pdf")
    assert all(words in printed for words in (fourth.number, ALFA, "1 Oct 2025 – 31 Dec 2025", "100,000 200,000"))


def test_a_return_ends_in_the_lines_own_profit_or_loss(ships, alfa):
    submit(alfa, "2025-09-30")
    result = figures(alfa, submit(alfa, "2025-12-31"), "Profit or loss of the line")
    assert result == [["201644", "300000", "1000", "-99356"]]


def test_late_changes_appear_in_the_next_return_and_only_there(ships, alfa, set_today):
    submit(alfa, "2025-09-30"), submit(alfa, "2025-12-31")
    alfa.pay_claim(ships.claim, "250000", "cargo")
    alfa.insure("cv-maritime", CARGO_SHIP, "2025-12-01", ship_number="LATE-1")
    first = submit(alfa, "2026-03-31")
    assert figures(alfa, first, "Premiums and expenses") == [
        ["0", "2", "64466", "426575", "0", "0", "1000"],  # 2 × 800,000 × 90/365 + 64,466 × 90/181
        ["1", "None", "800000", "67945", "0", "0", "0"],  # December's 31 days
    ]
    assert figures(alfa, first, "Claims")[1] == ["0", "250000", "-200000", "0", "50000", "None"]
    set_today("2026-07-01")
    assert len(figures(alfa, submit(alfa, "2026-06-30"), "Claims")) == 1


def test_a_first_return_may_start_later_and_then_declares_what_came_before(ships, alfa):
    rows = figures(alfa, submit(alfa, "2026-03-31"), "Premiums and expenses")
    assert [row[2:4] for row in rows] == [["64466", "229315"], ["800000", "403288"]]


def test_returns_follow_one_another_and_none_is_submitted_twice_or_early(ships, alfa):
    submit(alfa, "2025-09-30")
    for until in ("2025-09-30", "2026-03-31", "2026-06-30", "never"):
        assert alfa.send(NEW, until=until, seen="x") == "/returns/"
    assert Return.objects.count() == 1


def test_a_return_is_refused_if_incomplete_or_if_the_register_moved(ships, alfa):
    for expenses, why in (("", "required"), ("-1", "0 or more"), ("0.5", "Enter a whole number")):
        with pytest.raises(Refused, match=why):
            submit(alfa, "2025-12-31", expenses=expenses)
    seen = alfa.client.get(NEW, {"until": "2025-12-31"}).context["digest"]
    alfa.pay_claim(ships.claim, "1", "cargo")
    with pytest.raises(Refused, match="The register changed"):
        submit(alfa, "2025-12-31", seen=seen)
    assert not Return.objects.exists()


def test_query_answer_and_acceptance(ships, alfa, authority, approver):
    page = submit(alfa, "2025-09-30").get_absolute_url()
    assert "1 Returns to accept or query" in authority.read("/")
    with pytest.raises(Refused, match="moved on"):
        alfa.send(page, step="accepted")
    assert Office(approver).client.post(page, {"step": "accepted"}).status_code == 403
    with pytest.raises(Refused, match="Write your query"):
        authority.send(page, step="queried")
    authority.send(page, step="queried", text="Why <b>so</b> much?")
    assert "1 Queried returns to answer" in alfa.read("/") and "Why <b>so</b> much?" in alfa.read(page)
    alfa.send(page, step="answered", text="It should be 900.")
    authority.send(page, step="accepted")
    with pytest.raises(Refused, match="moved on"):
        authority.send(page, step="queried", text="Again")
    corrected = submit(alfa, "2025-12-31", **{"earlier-CVE-ship": "-100"})
    assert [row[-1] for row in figures(alfa, corrected, "Premiums and expenses")] == ["1000", "-100"]
    call_command("verify_register")


def test_a_return_is_for_its_insurer_and_its_authority_alone(ships, alfa, other_insurer):
    page = submit(alfa, "2025-09-30").get_absolute_url()
    for outsider in (make_user("rival", "manager", other_insurer), make_user("far", "inspector", jurisdictions=["es"])):
        assert Office(outsider).client.get(page).status_code == 404
        assert "ALFA-E" not in Office(outsider).read("/returns/")


def test_the_authority_sets_how_often_returns_are_made(ships, alfa, authority):
    submit(alfa, "2025-09-30")
    authority.send("/returns/calendar/cv-maritime/", months="6", days_to_submit="200")
    assert "1 Oct 2025 – 31 Dec 2025 19 Jul 2026" in alfa.read("/returns/")
    authority.send("/returns/calendar/cv-maritime/", months="1", days_to_submit="10")
    assert "1 Oct 2025 – 31 Oct 2025 and 7 later periods 10 Nov 2025 Overdue" in alfa.read("/returns/")


@pytest.fixture
def motorcycles(alfa, beta, set_today):
    """Each owes a levy of 44.52, which is 3% of the maximum of 1,484."""
    set_today("2026-04-10")
    quote = alfa.file("es-1964", MOTORCYCLE, "2025-12-01", premium="1460", commission_percent="10")
    brokered = alfa.issue(quote, plate="M-1", broker="=Broker & Co")
    alfa.insure("es-1964", MOTORCYCLE | {"reimburses_property_damage": "on"}, "2026-02-01", plate="M-2")
    beta.insure("es-1964", MOTORCYCLE, "2026-02-01", plate="M-3")
    claim = alfa.claim(brokered, "2025-12-15")
    alfa.on_claim(claim, "reserve", damage="bodily", amount="70.50")
    alfa.pay_claim(claim, "20")


def test_premiums_and_claims_are_split_where_the_tariff_splits_them(motorcycles, alfa):
    url = "/returns/new/es-1964/"
    earlier, later = submit(alfa, "2025-12-31", url), submit(alfa, "2026-03-31", url)
    assert figures(alfa, earlier, "Bodily injury and property") == [["540.20", "919.80", "70.50", "20.00"]]
    assert figures(alfa, earlier, "Premiums and expenses")[0][2:6] == ["1460.00", "124.00", "44.52", "146.00"]
    # An owner who pays back property damage buys only the bodily part: 37% of 1,169.
    assert figures(alfa, later, "Bodily injury and property") == [["432.53", "0.00", "0.00", "0.00"]]


def test_levies_owed_and_settled(motorcycles, alfa, authority):
    settle = "/levies/es-1964/settle/"
    alfa.send(settle, amount="40", paid_on="2026-01-20", reference="T-1", insurer="BETA")
    authority.send(settle, amount="44.52", paid_on="2026-03-01", reference="T-1", insurer="BETA")
    for wrong, why in (
        ({"reference": "T-1"}, "already recorded"),
        ({"amount": "0.001"}, "multiple"),
        ({"paid_on": "2026-05-01"}, "to come"),
    ):
        with pytest.raises(Refused, match=why):
            alfa.send(settle, **{"amount": "1", "paid_on": "2026-04-01", "reference": "T-2", **wrong})
    assert LevySettlement.objects.count() == 2
    assert tables(authority, "/levies/es-1964/", since="2026-01")["By insurer"] == {
        ALFA: ["44.52", "44.52", "40.00", "49.04"],
        "Beta Test Insurance": ["0.00", "44.52", "44.52", "0.00"],
        "Total": ["44.52", "89.04", "84.52", "49.04"],
    }
    months = tables(alfa, "/levies/es-1964/", since="2026-01")["By month"]
    assert [row[-1] for row in months.values()] == ["4.52", "49.04", "49.04", "49.04", "49.04"]
    assert "Total 0.00 89.04 40.00 49.04" in alfa.printed("/levies/es-1964/?export=pdf")
    assert alfa.client.get("/levies/").url == "/levies/es-1964/"


def test_brokers_fees(motorcycles, alfa):
    assert tables(alfa, "/brokers/es-1964/")["By broker"]["=Broker & Co"] == [ALFA, "1", "1460.00", "146.00"]
    assert workbook(alfa, "/brokers/es-1964/")["By broker"][1] == ["=Broker & Co", ALFA, 1, 1460, 146, "ESP"]
    assert tables(alfa, "/brokers/es-1964/", since="2026-01")["By broker"] == {}
    alfa.issue(alfa.file("es-1964", MOTORCYCLE, commission_percent="5"), plate="M-4", broker="Another")
    assert tables(alfa, "/brokers/es-1964/")["By broker"]["Total"][1:] == ["2", "2629.00", "204.45"]
    statement = alfa.printed("/brokers/es-1964/?broker=Another&export=pdf")
    assert "Total 1 1,169.00 58.45" in statement and "& Co" not in statement


def test_the_reserve_is_recorded_beside_actual_and_expected_claims(motorcycles, alfa, authority):
    url = "/reserves/es-1964/set/?insurer=ALFA&year=2025&ratio=80"
    assert "Claims were 90.50 ESP, against 99.20 ESP expected" in authority.read(url)
    for amount in ("5", "8.70", "8.70"):
        authority.send(url, amount=amount)
    assert [each.amount for each in StabilisationReserve.objects.all()] == [5, Decimal("8.70")]
    seen = tables(alfa, "/reserves/es-1964/")
    assert seen["Reserves recorded"][ALFA][:7] == ["2025", "124.00", "80", "99.20", "90.50", "8.70", "8.70"]
    assert seen["2025, as the register stands now"][ALFA] == ["124.00", "70", "86.80", "90.50", "-3.70", "8.70"]
    assert alfa.client.post(url, {"amount": "1"}).status_code == 403
    assert authority.client.post(url.replace("2025", "2026"), {"amount": "1"}).status_code == 404
    call_command("verify_register")
