"""Layouts, figures and headings, each in a small invented table."""

from datetime import date
from decimal import Decimal
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.checks.report import content_findings, rule_findings
from tariffs.engine import find_problems
from tariffs.intake.blocks import Unreadable
from tariffs.intake.problems import problems_of
from tariffs.intake.reading import read_gazette
from tariffs.sheets.bands import written_band
from tariffs.shipping.textformat import read_spec
from tests.installation import ROOT

from .documents import figures, premium, tariff_from

TWO_BY_TWO = {"<=1000|zone_a": "450", "<=1000|zone_b": "400", ">1000|zone_a": "600", ">1000|zone_b": "550"}


@pytest.mark.parametrize(
    "text",
    [
        "Engine Zone A Zone B\nUp to 1000 cc 450 400\nOver 1000 cc 600 550",
        "Engine            Zone A   Zone B\nUp to 1000 cc ...... 450      400\nOver 1000 cc ....... 600      550",
        "Zone A\tZone B\nUp to 1000 cc\t450\t400\nOver 1000 cc\t600\t550",
        "Engine\t\t\tZone A\tZone B\nUp to 1000 cc\t450\t400\nOver 1000 cc\t\t600\t550",
        '\tEngine\tZone A\tZone B\t\n\t"Up to\n1000 cc"\t450\t400\t\n\t\t\t\t\n\tOver 1000 cc\t600\t550\t',
        "Engine\tZone A\tZone B\n(1)\t(2)\t(3)\nUp to 1000 cc\t450\t400\n\nPage 2\n\nOver 1000 cc\t600\t550",
        "+--+---+\n| Engine | Zone A | Zone B |\n+===+\n| ≤ 1000 | 450 | 400 |\n+---+\n| > 1000 | 600 | 550 |\n+---+",
        "Engine          Zone A  Zone B\nCars of up to\n1000 cc            450     400\nOver 1000 cc       600     550",
    ],
)
def test_a_table_however_it_was_pasted(text):
    (table,) = tariff_from(text).tables
    assert figures(table) == TWO_BY_TWO


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Premiums\n\nMotorcycle.........120\nPrivate car . . . . . . 340",
            {"motorcycle": "120", "private_car": "340"},
        ),
        ("From\tTo\tPremium\n1\t5\t90\n6\t\t140", {"1..5": "90", ">=6": "140"}),
        ("Town\tPremium\tTown\tPremium\nAlfa\t1\tGamma\t3\nBeta\t2", {"alfa": "1", "beta": "2", "gamma": "3"}),
        ("Premium\tVehicle\n1.2505E+03\tLorry\n４５０\tSaloon", {"lorry": "1250.5", "saloon": "450"}),
        ("Vehicle\tPremium\nLorry\t5\nSaloon\t4\nTotal\t9", {"lorry": "5", "saloon": "4"}),
        ("Up to 5 seats\tOver 5 seats\n90\t140", {"<=5": "90", ">5": "140"}),
        ("Months\t1\t3\t12\nShare\t20%\t40%\t100%", {"<=1": "20", ">1 <=3": "40", ">3 <=12": "100"}),
        ("Use\tSurcharge\tDiscount\nTaxi\t40%\t\nFarm\t\t10%", {"taxi": "40", "farm": "-10"}),
        ("Weight\tPremium\nUp to 2 t\t1\nUp to 5 t\t2\nOver 5 t\t3", {"<=2": "1", ">2 <=5": "2", ">5": "3"}),
        ("Weight\tPremium\n0 to 2 t\t1\n2 to 5 t\t2", {"0..2": "1", ">2 <=5": "2"}),
        ("Tarif\nDe 3 à 6 CV 45 000\nDe 7 à 10 CV 1 250 500", {"3..6": "45000", "7..10": "1250500"}),
        ("Vehicle\tPremium\nTruck\tRs. 1,20,000/-\nScooter\tRs. 2,094/-", {"truck": "120000", "scooter": "2094"}),
    ],
)
def test_other_layouts(text, expected):
    (table,) = tariff_from(text).tables
    assert figures(table) == expected


@pytest.mark.parametrize(
    ("heading", "others", "expected"),
    [
        ("Vehicle\tPremium", "900", (None, "missing")),
        ("Vehicle\tPremium", "1,250.00", (None, "missing")),
        ("Vehículo\tPrima", "2.300", (None, "missing")),
        ("Vehículo\tPrima en euros", "2300", (None, "missing")),
        ("Vehículo\tPrima en euros", "2.300", "1500"),
        ("Vehículo\tPrima", "2.300,50", "1500"),
        ("Vehicle\tPremium (KWD)", "19.250", "1.500"),
        ("Vehicle\tCoefficient", "0.9", "1.500"),
        ("Vehículo\tCoeficiente", "0,9", (None, "missing")),
    ],
)
def test_a_figure_that_can_be_read_two_ways_needs_proof(heading, others, expected):
    (table,) = tariff_from(f"{heading}\nAlfa\t1.500\nBeta\t{others}").tables
    assert figures(table)["alfa"] == expected
    assert table.cells[0].printed == ("" if isinstance(expected, str) else "1.500")


@pytest.mark.parametrize("printed", ["4S0", "120 to 150", "Exempt", "10%", "1.2.3", "9" * 14, "", "-"])
@pytest.mark.parametrize("place", [0, 1, 3])
def test_a_figure_that_cannot_be_read_is_missing_and_refuses_its_quote(printed, place):
    rows = ["Alfa\t100", "Beta\t200", "Delta\t300"]
    rows.insert(place, f"Gamma\t{printed}")
    spec = tariff_from("Vehicle\tPremium\n" + "\n".join(rows))
    if printed or place:
        cell = spec.tables[0].cells[place]
        assert (cell.key, cell.status, cell.printed) == (("gamma",), "missing", printed.strip("-"))
    assert premium(spec, "gamma") in ("no_rate", "invalid")
    assert premium(spec, "delta") == 300


def test_with_no_usual_number_of_figures_every_row_is_doubtful():
    (table,) = tariff_from("Vehicle Zone A Zone B\nSaloon 450 400\nLorry 700").tables
    assert "ok" not in {cell.status for cell in table.cells}


def test_figures_whose_column_cannot_be_told_are_doubtful():
    (table,) = tariff_from("Vehicle Zone A Zone B\nSaloon 450 400\nLorry 700\nCoach 900 850").tables
    assert figures(table)["lorry|zone_a"] == ("700", "doubtful")
    assert figures(table)["coach|zone_b"] == "850"


@pytest.mark.parametrize(
    ("written", "band"),
    [
        ("under 6 seats", "<6"),
        ("3 to 8 t", "3..8"),
        ("not exceeding 1000 cc", "<=1000"),
        ("Exceeding 75 cc but not exceeding 150 cc", ">75 <=150"),
        ("not less than 18 years", ">=18"),
        ("between 3 and 5 years", "3..5"),
        ("from 3 to under 8 tonnes", ">=3 <8"),
        ("1000 < cc ≤ 1500", ">1000 <=1500"),
        ("25 years and above", ">=25"),
        ("más de 2 hasta 5 toneladas", ">2 <=5"),
        ("que no exceda de 3,5 t", "<=3.5"),
        ("Mayor o igual a 10 años", ">=10"),
        ("de 41 plazas en adelante", ">=41"),
        ("superior a 50 cm³ e inferior a 125 cm³", ">50 <125"),
        ("não superior a 9 lugares", "<=9"),
        ("jusqu’à 2 CV", "<=2"),
        ("n'excédant pas 1 500 cm3", "<=1500"),
        ("plus de 3,5 t et moins de 12 t", ">3.5 <12"),
        ("24 CV et plus", ">=24"),
        ("inférieure ou égale à 125 cm³", "<=125"),
        ("dos años", "2"),
        ("no claims", "0"),
        *((text, text) for text in ("3 and 5", "500 kg to 2 t", "cars under 6", "up to 2 million", "-5..3", "2 or 3")),
    ],
)
def test_headings_as_laws_write_them(written, band):
    assert written_band(written) == band


def test_rows_that_name_a_kind_and_a_band_make_categories():
    rows = ["Cars under 6 seats\t437", "Cars of 6 to 11 seats\t794", "Pickups\t933", "Trucks under 3 t\t853"]
    spec = tariff_from("Type\tPremium\tVAT\n" + "\n".join(f"{row}\t1" for row in (*rows, "Trucks 3 to 8 t\t1660")))
    assert [premium(spec, "cars", seats=6), premium(spec, "trucks", tonnage="2.5")] == [794, 853]
    assert premium(spec, "pickups") == 933


def test_numbered_groups_in_aligned_text_and_a_table_on_its_side():
    spec = tariff_from(
        """
        No.   Class of vehicle                  Premium
        (1)   (2)                                   (3)
        I     Private cars
              Not exceeding 1000 cc               2,100
              Exceeding 1000 cc                   3,400
        II    Goods vehicles
              Weight not exceeding 7500 kg       16,000
              Exceeding 7500 kg                  27,000
        III   Tractors                              900

        No claim bonus

        Claim-free years      1      2      3 or more
        Discount             20%    25%    35%
        """
    )
    assert premium(spec, "private_cars", engine_capacity=1001, claim_free_years=0) == 3400
    assert premium(spec, "goods_vehicles_weight", weight=7500, claim_free_years=2) == 12000
    assert premium(spec, "tractors", claim_free_years=7) == 585


def test_a_first_row_with_words_for_its_figure_is_not_a_heading():
    (table,) = tariff_from("Age\tSurcharge\n0 to 5 years\tUnchanged\n6 to 9 years\t10%\nOver 9 years\t20%").tables
    assert figures(table) == {"0..5": (None, "missing"), "6..9": "10", ">9": "20"}


def test_the_label_of_the_last_group_may_run_over_two_lines():
    text = "Class\tKind\tPremium\nBuses\tUrban\t1\nOther\tMobile\t2\nMachines\t\t"
    assert figures(tariff_from(text).tables[0]) == {"buses_urban": "1", "other_machines_mobile": "2"}


def test_the_example_in_the_docs():
    text = (ROOT / "docs/authority/from-the-gazette.md").read_text().split("```")[1]
    quote = partial(premium, tariff_from(text), "private_cars", engine_capacity=1400)
    assert [quote(age_of_the_driver=22), quote(age_of_the_driver=25)] == [775, 620]


def test_rates_on_a_sum_insured_levies_and_fees():
    spec = tariff_from(
        "# Fire\nBuilding\tRate per mille\nBrick\t1.5\nTimber\t4\n\n"
        "# Taxes\nLevy\tRate\nGuarantee fund\t2%\nRoad safety\t1%\n\n"
        "# Fees\nFee\tAmount\nStamp\t5\nCertificate\t2"
    )
    assert premium(spec, "fire", building="timber", sum_insured=50_000) == 200
    assert [step.kind for step in spec.steps] == ["rate", "levy", "levy", "fee", "fee"]


def test_the_misprint_checks_know_what_to_look_for():
    rows = ["1 to 2\t10\t120", "3 to 4\t20\t240", "5 to 6\t30\t630", "7 to 8\t4\t48", "9 or more\t50\t600"]
    spec = tariff_from("Seats\tMonthly\tAnnual\n" + "\n".join(rows))
    assert premium(spec, spec.categories[0].code, seats=3) == 240
    found = {(finding.kind.name, finding.cells[0].key) for finding in content_findings(spec)}
    assert {("RELATION", ("5..6", "annual")), ("FALLS", ("7..8", "monthly"))} <= found


def test_a_new_category_does_not_pay_the_base_premium_of_the_old():
    before = read_spec(
        """
        regime: fixed
        currency: EUR
        categories: {car: {label: Car}}
        factors: {power: {kind: whole, label: Power}, young: {kind: yes_no}}
        steps:
          basic: {base: power * 2, source: Art. 1}
          youth: {surcharge: 50, when: young, source: Art. 2}
        """
    )
    after = tariff_from("# Buses\nSeats\tPremium\nUp to 20\t700\nOver 20\t900", before)
    assert list(rule_findings(after, date(2030, 1, 1))) == []
    assert premium(after, "car", power=100, young=True) == premium(before, "car", power=100, young=True) == 300
    assert premium(after, "buses", seats=21, young=True) == Decimal(1350)


CELLS = [
    "",
    "",
    "Zone A",
    "Annual",
    "Monthly",
    "Min",
    "Max",
    "Total",
    "Surcharge",
    "Discount",
    "From",
    "To",
    "up to 2 t",
]
CELLS += [
    "3 to 5 t",
    "over 5 t",
    "2 months",
    "1",
    "12",
    "1.500",
    "2,5",
    "10%",
    "-",
    "I",
    "a)",
    "Cars:",
    "and",
    "45 000",
]


@settings(max_examples=300)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=7), st.sampled_from(["\t", "|", "   ", " "]))
def test_any_table_is_refused_or_makes_a_tariff_that_compiles(rows, separator):
    text = "\n".join(separator.join(row) for row in rows)
    try:
        tables = read_gazette(text.encode()).tables
    except Unreadable:
        return
    labels = [label for table in tables for label in table.category_labels]
    if not any(problem for table in tables for problem in problems_of(table, labels)):
        assert find_problems(tariff_from(text)) == []
