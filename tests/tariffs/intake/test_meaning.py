"""What the words around a figure change: its multiplier, its categories, and whether it is read at all."""

import io
from datetime import date

import pytest
from openpyxl import Workbook

from tariffs.engine import compile_tariff, rate
from tariffs.intake.blocks import Unreadable
from tariffs.intake.multiples import each_in
from tariffs.intake.problems import remarks_on
from tariffs.intake.reading import read_gazette

from .documents import figures, premium, tariff_from

CARS = "Table 1. Cars\nEngine\tPremium\nUp to 1000 cc\t400\nOver 1000 cc\t600\n\n"
LORRIES = "Table 2. Lorries\nWeight\tPremium\nUp to 5 t\t800\nOver 5 t up to 12 t\t900\n"


def remarks(text):
    return " ".join(remark for table in read_gazette(text.encode()).tables for remark in remarks_on(table))


@pytest.mark.parametrize(
    "text",
    [
        "Type\tPremium per seat\nUrban\t30\nSchool\t20",
        "Table 1. Premium for each seat\nType\tAmount\nUrban\t30\nSchool\t20",
        "Type\tPremium\nUrban\t30 per seat\nSchool\t20 per seat",
        "Tipo\tPrima por plaza\nUrban\t30\nEscolar\t20",
        "Tipo\tPrémio\nUrban\t30,00 por lugar\nEscolar\t20,00 por lugar",
        "Genre\tPrime par place assise\nUrban\t30\nScolaire\t20",
    ],
)
def test_a_premium_for_each_seat_is_multiplied(text):
    spec = tariff_from(text)
    (question,) = spec.factors
    assert premium(spec, "urban", **{question.code: 40}) == 1200


def test_only_the_rows_that_say_so_are_multiplied():
    spec = tariff_from(
        "Table 1. Premiums per vehicle or per seat\nType\tPremium\nSaloon\t500\nLorry\t700\nBus, per seat\t30"
    )
    assert [premium(spec, "saloon"), premium(spec, "bus_per_seat", seats=10)] == [500, 300]
    spec = tariff_from("Type\tPremium\nSaloon\t500\nMinibus\t30 per seat\nCoach\t40 per seat\nTram\t20 per seat")
    assert premium(spec, "saloon") == 500
    assert premium(spec, "minibus") == "no_rate"


@pytest.mark.parametrize(
    ("rows", "category", "risk"),
    [
        ("Up to 1000 cc\t600\t110\nOver 1000 cc\t700\t90", "taxis", {"engine_capacity": 1000}),
        ("Saloon\t600\t110\nMinibus\t700\t90", "saloon", {}),
    ],
)
def test_a_column_for_each_passenger_is_added_to_the_basic_premium(rows, category, risk):
    spec = tariff_from(f"Table 1. Taxis\nType\tBasic premium\tPremium per licensed passenger\n{rows}")
    assert premium(spec, category, passengers=4, **risk) == 1040


@pytest.mark.parametrize(
    ("row", "expected"),
    [("Each tonne over 12", 1025), ("For each additional tonne", 1025), ("Per tonne or part thereof above 12 t", 1050)],
)
def test_a_row_for_each_further_tonne_adds_to_the_last_band(row, expected):
    spec = tariff_from(f"{LORRIES}{row}\t50")
    assert [category.code for category in spec.categories] == ["lorries"]
    assert [premium(spec, "lorries", weight=each) for each in ("5", "12", "14.5")] == [800, 900, expected]


def test_a_surcharge_for_each_passenger_is_an_amount_that_is_added():
    spec = tariff_from("Table 1. Taxis\nType\tPremium\tSurcharge per passenger\nSaloon\t600\t110\nMinibus\t700\t90")
    assert premium(spec, "minibus", passengers=10) == 1600
    assert "Nothing charges them" in remarks("Type\tSurcharge per passenger\nSaloon\t110\nMinibus\t90")


def test_a_percentage_of_another_row():
    rows = ["Lorry\t900\t800", "Saloon\t500\t400", "Tractor\t120% of Lorry\t700", "Crane\t150% of group IV\t600"]
    spec = tariff_from("Vehicle\tZone A\tZone B\n" + "\n".join(rows))
    assert [premium(spec, each, zone="zone_a") for each in ("tractor", "crane")] == [1080, "no_rate"]


def test_further_tonnes_with_no_starting_point_are_doubtful():
    spec = tariff_from(f"{LORRIES}Over 12 t\t950\nEach additional tonne\t50")
    assert list(figures(spec.tables[-1]).values()) == [("50", "doubtful")]


@pytest.mark.parametrize(
    "text", ["Limit per person", "Premium for 10,000 EUR per person", "Per cent", "Conducido por persona autorizada"]
)
def test_other_words_are_no_multiplier(text):
    assert each_in(text) is None


@pytest.mark.parametrize(
    ("title", "heading", "expected"),
    [
        ("Tabla 1. Buses (prima en miles de pesos)", "Prima", 410_000),
        ("Table 1. Buses", "Premium (Rs. '000)", 410_000),
        ("Table 1. Buses\nUnit: 1,000 VND", "Premium", 410_000),
        ("Tableau 1. Buses", "Prime (en milliers de francs)", 410_000),
        ("Table 1. Buses", "Premium (VND million)", 410_000_000),
        ("Table 1. Buses\nThe sums insured are in thousands.", "Premium", 410),
        ("Table 1. Buses\nDistances are in miles.", "Premium", 410),
        ("Tabla 1. Buses\nRecorrido en miles de km.", "Prima", 410),
    ],
)
def test_amounts_in_thousands(title, heading, expected):
    spec = tariff_from(f"{title}\nSeats\t{heading}\n1 to 10\t410\n11 or more\t595")
    assert premium(spec, "buses", seats=10) == expected


def test_a_column_of_a_stated_levy_is_collected_on_its_own_rows():
    table = "Table 2. Vans\nSeats\tPremium\tVAT 10%\tTotal\nUp to 3\t450\t45\t495\nOver 3\t620\t62\t682"
    spec = tariff_from(CARS + table)
    assert [category.code for category in spec.categories] == ["cars", "vans"]
    for category, risk, expected in (("vans", {"seats": 4}, (620, 62)), ("cars", {"engine": 900}, (400, 0))):
        rating = rate(compile_tariff(spec), {"category": category, "risk": risk}, date(2030, 1, 1))
        assert (rating.minimum, rating.levies) == expected
    assert "“VAT” is not collected" in remarks(table.replace(" 10%", ""))


@pytest.mark.parametrize(
    ("title", "cars_pay"),
    [
        ("Surcharges for lorries", 400),
        ("Agravamentos aplicáveis apenas aos lorries", 400),
        ("Lorries: surcharges", 400),
        ("Surcharges for cars and lorries", 600),
        ("Surcharges for saloons and lorries", 600),
        ("Surcharges, except for lorries", 600),
    ],
)
def test_a_rule_is_for_the_categories_that_its_title_names(title, cars_pay):
    text = f"{CARS}{LORRIES}\nTable 3. {title}\nLoad\tSurcharge\nFuel\t25%\nExplosives\t50%"
    spec = tariff_from(text)
    asks_cars = spec.factors[-1].categories != ("lorries",)
    assert premium(spec, "cars", engine=900, **({"load": ["explosives"]} if asks_cars else {})) == cars_pay
    assert premium(spec, "lorries", weight=1, load=["explosives"]) == 1200
    assert ("applies to every category" in remarks(text)) == (not spec.factors[-1].categories)


def test_figures_outside_the_tables_are_listed():
    unread = [
        "Article 2. Driving schools shall pay 120% of the premium of their vehicle.",
        "Article 3. A stamp of Rs. 50 shall be added to each policy that is issued.",
        "Article 4. The premium of a trailer shall be 1,250 for each year of cover.",
    ]
    quiet = "Article 5. Decree 120/2019 on premiums is repealed 30 days after 1 March 2031."
    left = "| 1,200 | Tractors | Art. 6 |\n| 1,500 | Cranes | Art. 7 |"
    text = "\n\n".join([CARS, *unread, quiet, left])
    assert read_gazette(text.encode()).passed_over == [*unread, "1,200 Tractors Art. 6", "1,500 Cranes Art. 7"]


@pytest.mark.parametrize(
    ("sentence", "regime"),
    [
        ("The minimum premium is VND 50,000 for any policy.", "fixed"),
        ("La prima mínima será de 50 euros en todo caso.", "fixed"),
        ("Decree 3/2030 on the minimum premiums for 2031", "floor"),
    ],
)
def test_one_minimum_premium_does_not_make_every_price_a_floor(sentence, regime):
    assert read_gazette(f"{sentence}\n\n{CARS}".encode()).regime == regime


def test_the_gazettes_masthead_is_not_the_decrees_title():
    text = f"THE GAZETTE OF EJEMPLIA\n\nMotor Premium Rates Order, 2031\n\n{CARS}"
    assert read_gazette(text.encode()).title == "Motor Premium Rates Order, 2031"


def test_a_scale_in_days_says_nothing_of_months():
    assert "month" not in remarks("Period\tShare\nUp to 60 days\t20%\nOver 60 days\t100%")


def test_a_spreadsheet_is_not_called_a_damaged_docx():
    Workbook().save(content := io.BytesIO())
    with pytest.raises(Unreadable, match="This is a spreadsheet"):
        read_gazette(content.getvalue())
