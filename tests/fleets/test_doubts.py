"""A word that may be a unit, and a number that the jurisdiction would read another way, are asked about."""

import pytest

from policies.history.declared_file import Unreadable, read_declared
from tariffs.models import Decree
from tests.office import words

from .conftest import verdicts

CAR = ("gq-2020", "--set", "category=1", "--set", "fuel=petrol")
SACKS = "Placa;Categoría;Capacidad (sacos)\nA1;Carga;7\n"


@pytest.mark.parametrize(
    "content", ["Potencia (HP)\n9", "Potencia;Prima (semestral)\n9;1", "Potencia;Prima\n(PK);FCFA\n9;1"]
)
def test_a_heading_that_may_name_a_unit_refuses_its_rows(check, content):
    [result] = check(content, *CAR)
    assert (result["verdict"], "may be a unit" in result["message"]) == ("refused", True)


@pytest.mark.parametrize(
    ("content", "options"),
    [("power_cv\n12 HP", ()), ("Potencia;Unidad\n12;HP", ()), ("Potencia\n12", ("--unit", "Potencia=HP"))],
)
def test_horsepower_is_not_taken_for_fiscal_unless_the_file_says_so(check, content, options):
    [result] = check(content, *CAR, *options)
    assert (result["verdict"], "in CV" in result["message"]) == ("refused", True)
    fiscal = check(content.replace("power_cv", "Potencia").replace("Potencia", "Potencia fiscal"), *CAR)
    assert verdicts(fiscal) == verdicts(check("power_cv\n12", *CAR)) != [("refused", "")]


@pytest.mark.parametrize("option", [("--confirm", "capacity_t"), ("--unit", "capacity_t=t")])
def test_the_operator_settles_an_unknown_word(check, option):
    assert verdicts(check(SACKS, "ve-2003", *option)) == [("rated", "14")]


def test_the_matching_page_asks_about_an_unknown_word(office):
    fleet = office.upload(SACKS, "ve-2003")
    assert "says “sacos”, which may be a unit" in words(office.client.get(f"{fleet.get_absolute_url()}columns/"))
    office.confirm(fleet)
    assert fleet.stage == "matching"
    office.confirm(fleet, **{"confirm-2": "on"})
    assert verdicts(office.results(fleet)) == [("rated", "14")]


def test_a_semicolon_does_not_settle_a_number_where_the_point_is_the_decimal_mark(check):
    content = "category;sum_insured\nfidelity;500,000\n"
    [result] = check(content, "pa-2006")
    assert (result["verdict"], "does not settle" in result["message"]) == ("refused", True)
    stated = check(content, "pa-2006", "--decimal-mark", ".")
    assert verdicts(stated) == verdicts(check(content.replace(",", ""), "pa-2006")) != [("refused", "")]


def test_a_declared_history_is_questioned_in_the_same_way(db):
    content = b"holder_id;category;date;premium\nH1;art;2021-03-28;500,000"
    with pytest.raises(Unreadable) as refused:
        read_declared(content, Decree.objects.get(code="pa-2006"))
    assert "does not settle" in str(refused.value.problems[0])


def test_the_worker_words_numbers_as_the_jurisdiction_does(office, work):
    fleet = office.upload("category,fuel,power_cv,premium\n1,petrol,7,80000\n")
    work()
    office.confirm(fleet)
    work()
    assert "10.084" in fleet.rows.get().result.message
