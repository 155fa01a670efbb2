"""Numbers as people really write them, in the look-up and in a register."""

import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.api.system import refusal
from tests.office import Office

from .conftest import ask, is_insured
from .test_uninsured import upload

CHASSIS = "JTDBR32E720045671"
WORDS = ("NO CONSTA", "ILEGIBLE", "SIN DATOS", "SIN BASTIDOR", "illisible", "ND", "???")
REAL_PLATES = (
    *("LT-103-B", "LT-102-C", "LT-102", "LT 999 Z", "LT-102-BA", "CD/123/45", "12/AB/3456", "1234 (B) 56"),
    *("(GE) 1234", "MH 12 AB 1234", "AB-12-CD-34", "12 E 3456", "MOTO 1234", "WN-123-AB/2019", "M-1234-AB"),
)


@pytest.fixture(autouse=True)
def _policies(insure):
    insure(plate="LT-101-A")
    insure(plate="LT-102-B", chassis=CHASSIS)
    insure(plate="BN-007-C", chassis="NO CONSTA")
    insure(plate="M-1234", chassis="88123")


def checked(inspector, rows, header="Matrícula;Bastidor"):
    return upload(Office(inspector), "\n".join([header, *rows]).encode())


def remarks(stored):
    with stored.open("rb") as stream:
        return [row[-1] for row in csv.reader(io.StringIO(stream.read().decode("utf-8-sig")), delimiter=";")][1:]


def test_a_row_that_is_certainly_an_insured_vehicle_counts_as_insured(inspector):
    rows = [f"LT-102-B;{chassis}" for chassis in (*WORDS, "045671", CHASSIS[:-1])]
    rows += [f"{CHASSIS};LT-102-B", "BN-007-C;VF1AAAAAA12345678"]
    assert checked(inspector, rows).counts == {"insured": len(rows), "uninsured": 0, "unreadable": 0, "skipped": 0}


def test_a_row_that_may_be_an_insured_vehicle_is_counted_apart_with_its_cause(inspector):
    causes = {
        "LT-101-A / LT-102-B;": "other text",
        "LT-102-B (baja);": "other text",
        "LT-102-B (baja);VF1AAAAAA12345678": "other text",
        "GE LT-102-B;": "other text",
        "GE LT 102 B;": "other text",
        "LT-102-B GE;": "other text",
        f";{CHASSIS} (motor)": "other text",
        "LT-0102-B;": "leading zeros",
        "BN-7-C;": "leading zeros",
        f"{CHASSIS};": "wrong column",
        ";LT-101-A": "wrong column",
        ";045671": "only a part",
        f";{CHASSIS[:-1]}": "mistyped",
    }
    register = checked(inspector, [row.replace(";", ";Demo;") for row in causes], "Matrícula;Titular;Bastidor")
    assert register.counts["unreadable"] == len(causes)
    for (row, cause), remark in zip(causes.items(), remarks(register.apart_list), strict=True):
        assert cause in remark, row


def test_an_ordinary_vehicle_with_no_policy_is_plainly_uninsured(inspector):
    rows = [*(f"{plate};" for plate in REAL_PLATES), "LT-900-A;NO CONSTA", "LT-901-A;77123"]
    assert remarks(checked(inspector, rows).uninsured_list) == [""] * len(rows)
    for plate in REAL_PLATES:
        assert not is_insured(plate=plate), plate
    assert [is_insured(chassis=number) for number in ("88123", "77123", "AE101-1234567")] == [True, False, False]


def test_untidy_rows_cost_no_query_each(inspector):
    def queries(count):
        with CaptureQueriesContext(connection) as made:
            checked(inspector, [f"GE KN-0{number}-B;{7000 + number}" for number in range(count)])
        return len(made)

    assert queries(3) + 3 >= queries(60)


def test_the_look_up_refuses_lists_remarks_and_pieces_and_names_no_other_number():
    plates = ["LT-101-A / LT-102-B", "LT-101-A y LT-102-B", "LT-101-A LT-102-B", "LT 101 A LT 102 B", "KN-1/KN-2"]
    for plate in (*plates, "LT-102-B (baja)", "LT-102-B baja", "LT-900-Z (baja)"):
        assert refusal(ask(plate=plate)) == (422, "invalid", "plate"), plate
    for chassis in ("045671", CHASSIS[:-1], CHASSIS[:12], CHASSIS[5:], CHASSIS + "1", *WORDS):
        response = ask(chassis=chassis)
        assert refusal(response) == (422, "invalid", "chassis"), chassis
        assert "LT-102" not in response.text and CHASSIS not in response.text.replace(chassis, "")
    assert all(is_insured(plate="LT-102-B", chassis=word) for word in WORDS)
    assert not is_insured(plate="LT-900-Z", chassis="NO CONSTA")


def test_a_whole_chassis_number_cannot_be_spelt_out_by_trial():
    for query in ({}, {"plate": "LT-102-B"}):
        right, wrong = (ask(chassis=guess + "045671", **query) for guess in ("20", "99"))
        assert right.text.replace("20045671", "99045671") == wrong.text


def test_the_share_is_first_grouped_by_a_column_with_few_values(inspector):
    rows = [f"{n};KN-{n % 2};GQ;Demo {n % 4};{('Litoral', 'Bioko', 'Kie Ntem')[n % 3]}" for n in range(1, 17)]
    for some in (rows, rows[:5]):
        register = checked(inspector, some, "Nº;Matrícula;País;Propietario;Provincia")
        assert "Share insured by “Provincia”" in Office(inspector).read(register)
