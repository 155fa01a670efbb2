"""The dashboards, against figures worked out by hand."""

import html
import re
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.models import Jurisdiction
from supervision.models import MarketTotal
from tariffs.models import IndexValue
from tests.conftest import make_user
from tests.office import CARGO_SHIP, LORRY, VAN, Office, words
from tests.supervision.market import MOTORCYCLE, tables, workbook

SHIPS = "/market/cv-maritime/"
ALFA, BETA = "Alfa Test Insurance", "Beta Test Insurance"


def test_policies_that_straddle_a_year_earn_its_days_only(ships, authority):
    # In force, written, earned, claims, frequency, incurred, loss ratio.
    assert tables(authority, SHIPS, since="2025-01", until="2025-12")["By insurer"] == {
        ALFA: ["1", "800000", "403288", "1", "198.4", "300000", "74.4"],  # 800,000 × 184/365
        BETA: ["1", "800000", "201644", "0", "0.0", "0", "0.0"],  # 800,000 × 92/365
        "Total": ["2", "1600000", "604932", "1", "132.2", "300000", "49.6"],
    }


def test_an_endorsement_and_a_refund_count_from_their_day_and_earning_stops_today(ships, authority):
    seen = tables(authority, SHIPS, since="2026-01")
    assert seen["By insurer"] == {
        ALFA: ["1", "64466", "422959", "0", "0.0", "0", "0.0"],  # 800,000 × 166/365 + 64,466 × 166/181
        BETA: ["0", "-530410", "67946", "0", "0.0", "0", "0.0"],  # 269,590 kept, less 201,643.84 earned in 2025
        "Total": ["1", "-465944", "490905", "0", "0.0", "0", "0.0"],
    }
    assert {month: row[:3] for month, row in seen["By month"].items() if month[:3] in ("Jan", "Feb", "Jun")} == {
        "Jan 2026": ["2", "64466", "146932"],  # 2 × 800,000 × 31/365 + 64,466 × 31/181
        "Feb 2026": ["1", "-530410", "71343"],  # 800,000 × 28/365 + 64,466 × 28/181 + 0.96 left by rounding the refund
        "Jun 2026": ["1", "0", "38219"],  # 15 days
    }


def test_a_change_of_category_moves_the_cover_and_its_whole_premium(alfa, authority, set_today):
    set_today("2026-03-01")
    van = alfa.insure("gq-2020", VAN, "2026-01-01", plate="V-1", premium="146000")
    alfa.endorse(van, "use", VAN | {"category": "3"}, starts="2026-02-01", premium="365000")
    rows = list(tables(authority, "/market/gq-2020/")["By category"].values())
    # 31 days at 400, then 29 at 1,000. The endorsement charged 600 a day for 334 days.
    assert [row[:3] for row in rows] == [["0", "146000", "12400"], ["1", "200400", "29000"], ["1", "346400", "41400"]]


def test_what_is_kept_without_a_refund_is_earned_when_the_cover_ends(alfa, authority, set_today):
    set_today("2026-02-10")
    van = alfa.insure("gq-2020", VAN, "2026-01-01", plate="V-1", premium="146000")
    tables(authority, "/market/gq-2020/")
    alfa.cancel(van, "request", "2026-02-10")
    months = tables(authority, "/market/gq-2020/", since="2026-01")["By month"]
    assert [row[:3] for row in months.values()] == [
        ["1", "146000", "12400"],
        ["0", "0", "133600"],
        ["0", "146000", "146000"],
    ]


def test_sums_are_exact_where_a_float_is_not(alfa, authority, set_today):
    set_today("2026-01-01")
    for number, fee in enumerate(["9007199254740.99", "0.01", "0.1"]):
        policy = alfa.insure("es-1964", MOTORCYCLE, "2026-01-01", plate=f"M-{number}")
        alfa.on_claim(alfa.claim(policy, "2026-01-01"), "reserve", damage="bodily", amount=fee)
        tables(authority, "/market/es-1964/")
    assert MarketTotal.objects.get(whole_month=True, day="2026-01-01").incurred == Decimal("9007199254741.10")
    assert tables(authority, "/market/es-1964/")["By month"]["Total"][5] == "9007199254741.10"


def test_half_a_cent_earned_is_rounded_up(alfa, authority, set_today):
    set_today("2024-07-01")
    alfa.insure("es-1964", MOTORCYCLE, "2024-01-01", plate="M-1", premium="1200.01")
    assert tables(authority, "/market/es-1964/")["By month"]["Total"][2] == "600.01"  # 183 of 366 days


@pytest.fixture
def lorries(alfa, set_today):
    """One in old bolívars and one in new."""
    set_today("2008-02-01")
    place = Jurisdiction.objects.get(code="ve")
    IndexValue.objects.create(jurisdiction=place, unit="UT", value=46, currency="VEF", valid_from=date(2008, 1, 1))
    return [alfa.insure("ve-2003", LORRY, day, plate=day) for day in ("2007-12-01", "2008-01-01")]


def test_currencies_are_never_added(lorries, authority):
    rows = authority.client.get("/market/").context["report"].tables[0]
    units = lorries[0].terms.get().quote.premium
    assert [(row[1], row[3]) for row in rows.rows[-2:]] == [("VEB", units * 37632), ("VEF", units * 46)]
    assert not rows.total
    assert Decimal(tables(authority, "/market/ve-2003/", currency="VEB")["By month"]["Total"][1]) == units * 37632


def test_a_denied_claim_stops_counting_and_a_late_one_is_shown(lorries, alfa, authority):
    late = alfa.claim(lorries[1], "2008-01-02", notified_on="2008-02-01")
    denied = alfa.claim(lorries[1], "2008-01-30")
    alfa.on_claim(denied, "reserve", damage="property", amount="50")
    assert tables(authority, "/market/ve-2003/")["Late claims"] == {ALFA: ["2", "1", "0"]}
    alfa.change_claim(denied, denial="load")
    seen = tables(authority, "/market/ve-2003/")
    assert (seen["Late claims"], seen["By month"]["Total"][5]) == ({ALFA: ["1", "1", "0"]}, "0.00")
    assert late.number in authority.read("/claims/", state="late", tariff="ve-2003")


def test_quotes_outside_the_tariff_and_the_cells_that_they_hit(alfa, beta, authority, editor):
    ferry = {"category": "ship", "covers": "passengers", "age_years": "40", "passengers": "50", "length_m": "30"}
    for premium in ("", "", "1", "99999999"):
        alfa.file("cv-maritime", ferry, premium=premium)
    beta.file("cv-maritime", CARGO_SHIP)
    coach = {"category": "4b", "fuel": "diesel", "power_cv": "12"}
    for seats in ("41", "41", "42"):
        beta.read("/tariffs/gq-2020/quote/", **coach, seats=seats)
    seen = tables(authority, "/market/")
    assert seen["Quotes outside the tariff"] == {ALFA: ["4", "1", "1", "0", "50.0"], BETA: ["1", "0", "0", "0", "0.0"]}
    cells = seen["Doubtful and missing cells hit most"]
    assert list(cells.values()) == [["cv-maritime", "Doubtful", "4"], ["gq-2020", "Missing", "2"]]
    assert "34 to 47" in next(iter(cells))
    assert next(iter(cells)) in Office(editor).read("/")
    assert list(tables(alfa, "/market/")["Doubtful and missing cells hit most"].values()) == [
        ["cv-maritime", "Doubtful", "4"]
    ]


def test_each_figure_leads_to_its_records(ships, authority):
    page = authority.client.get(SHIPS, {"insurer": "ALFA"}).content.decode()
    links = {html.unescape(link) for link in re.findall(r'href="(/(?:policies|claims)/\?[^"]+)"', page)}
    assert len(links) >= 4
    for link in links:
        [row] = authority.client.get(link).context["table"].page.object_list
        assert row.record in (ships.grown, ships.claim)


def test_an_insurer_sees_itself_and_staff_their_jurisdiction(ships, alfa, editor):
    assert tables(alfa, SHIPS, since="2025-01", insurer="BETA")["By month"]["Total"][1] == "864466"
    for page in ("/", "/market/", SHIPS, "/levies/cv-maritime/", "/reserves/cv-maritime/", "/returns/"):
        assert "Beta" not in alfa.client.get(page).content.decode()
    abroad = Office(make_user("abroad", "inspector", jurisdictions=["es"]))
    for report in ("market", "levies", "brokers", "reserves", "adequacy"):
        assert abroad.client.get(f"/{report}/cv-maritime/").status_code == 404
    assert "cv-maritime" not in words(abroad.client.get("/market/", follow=True))
    assert "/claims/?" not in Office(editor).client.get(SHIPS).content.decode()


def test_the_downloads_hold_the_page_s_figures(ships, authority):
    year = {"since": "2025-01", "until": "2025-12"}
    assert workbook(authority, SHIPS, **year)["By insurer"][1] == [
        ALFA,
        1,
        800000,
        403288,
        1,
        198.4,
        300000,
        74.4,
        "CVE",
    ]
    csv = b"".join(authority.client.get(SHIPS, {**year, "export": "csv", "table": 1}).streaming_content).decode()
    assert "2025-12,2,0,135890,1,588.7,300000,220.8,CVE" in csv
    assert "Total 2 1,600,000 604,932" in authority.printed(f"{SHIPS}?since=2025-01&until=2025-12&export=pdf")


@pytest.mark.parametrize(
    "wrong",
    [
        {"since": "soon"},
        {"since": "2026-05", "until": "2026-01"},
        {"until": "2999-01"},
        {"since": "1900-01"},
        {"insurer": "\0"},
    ],
)
def test_a_wrong_filter_is_named_and_downloads_nothing(authority, set_today, wrong):
    set_today("2026-06-15")
    assert "errorlist" in authority.client.get(SHIPS, wrong).content.decode()
    assert authority.client.get(SHIPS, {**wrong, "export": "xlsx"}).status_code == 400


def test_the_summary_can_be_rebuilt(ships, authority):
    before = tables(authority, SHIPS)
    MarketTotal.objects.update(written=1)
    assert tables(authority, SHIPS) != before
    call_command("summarise", "--rebuild")
    assert tables(authority, SHIPS) == before


def test_no_report_runs_more_queries_as_the_register_grows(ships, alfa, beta, authority):
    reports = ("market", "levies", "brokers", "reserves", "adequacy")
    pages = ["/", "/market/", "/returns/", *(f"/{report}/cv-maritime/" for report in reports)]

    def counts():
        authority.read("/")
        for page in pages:
            with CaptureQueriesContext(connection) as queries:
                authority.read(page)
            yield len(queries)

    few = list(counts())
    for number, office in enumerate([alfa, beta] * 3):
        ship = office.insure("cv-maritime", CARGO_SHIP, f"2026-0{number + 1}-01", ship_number=f"S-{number}")
        office.pay_claim(office.claim(ship, "2026-06-10"), "100", "cargo")
    assert list(counts()) == few


def test_a_home_page_shows_its_role_what_needs_doing(ships, alfa, clerk, authority, editor):
    alfa.file("gq-2020", VAN, premium="1")
    home = Office(clerk).read("/")
    assert "1 Policies to renew 1 Open claims" in home and "Returns to submit" not in home
    assert "1 Returns to submit" in alfa.read("/")
    assert "1 Quotes to review 2 Returns overdue" in authority.read("/")
    assert "Nothing awaits you" in Office(editor).read("/")
