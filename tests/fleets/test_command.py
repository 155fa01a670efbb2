import pytest
from django.core.management import CommandError

from .conftest import VANS, verdicts


def test_a_row_is_numbered_as_a_spreadsheet_shows_it_and_keeps_its_cells(check):
    first, second, third, *_rest = check("My fleet\n\n" + VANS)
    assert (first["row"], first["holder"], first["maximum"], first["currency"]) == ("4", "Cargas Peña", "", "XAF")
    assert (second["difference"], second["message"]) == ("-925", "The premium is 925\u00a0XAF below the minimum.")
    assert (third["reason"], third["message"]) == ("invalid", "“Fiscal power” has to be above zero.")


def test_a_fixed_price_has_a_maximum(check):
    [row] = check("category,premium\nmotorcycle,99\n", "ve-2003")
    assert row["verdict"] == "above_maximum"
    assert row["maximum"] == row["minimum"] != ""


def test_a_referral_is_refused_and_says_why(check):
    [row] = check("category,history\nmotorcycle,6\n", "ve-2003")
    assert (row["verdict"], row["reason"]) == ("refused", "referral")


def test_map_names_a_column_and_set_fills_only_what_is_missing(check):
    content = "Clase,Motor = CV,potencia,fuel\n2,12,88,\n10,25,140,diesel\n9,25,140,steam\n"
    rows = check(
        content, "gq-2020", "--map", "clase=category", "--map", "Motor = CV=power_cv", "--set", "fuel=Gasolina"
    )
    assert verdicts(rows) == [("rated", "125580"), ("rated", "195638"), ("refused", "")]
    assert "Column “fuel”: “steam” is not one of the choices" in rows[2]["message"]


def test_a_column_can_be_named_by_its_letter_or_passed_through(check):
    rows = check("category,,fuel,date\n2,12,petrol,1999-01-01\n", "gq-2020", "--map", "B=power_cv", "--map", "date=")
    assert verdicts(rows) == [("rated", "125580")]


def test_columns_named_like_the_results_are_renamed(check):
    [row] = check("row,Verdict,minimum,note,note,category\n7,fine,1,=1+1,#N/A,motorcycle\n", "ve-2003")
    assert (row["row"], row["verdict"]) == ("2", "rated")
    assert [row[name] for name in ("row (A)", "Verdict (B)", "minimum (C)", "note", "note (E)")] == [
        *("7", "fine", "1"),
        *("'=1+1", "#N/A"),
    ]


def test_a_file_that_can_be_read_is_never_an_error(check):
    assert check("category,fuel\n") == []
    [row] = check("colour,wheels\nred,4\n")
    assert row["message"] == "The row has no category. Write it, or set one for the whole file."


@pytest.mark.parametrize(
    ("content", "arguments", "message"),
    [
        ("", ["gq-2020"], "The file is empty"),
        (b"%PDF-1.7", ["gq-2020"], "The file is a PDF"),
        (VANS, ["gq-2021"], "There is no published tariff"),
        (VANS, ["gq-2020", "--map", "Motor=power_cv"], "The file has no column “Motor”"),
        (VANS, ["gq-2020", "--set", "colour=red"], "The tariff has no field “colour”"),
        (VANS, ["gq-2020", "--set", "fuel"], "a name, an equals sign and a value"),
        (VANS, ["gq-2020", "--sheet", "Vans"], "The file has no sheet “Vans”"),
    ],
)
def test_what_stops_the_command_is_named(check, content, arguments, message):
    with pytest.raises(CommandError, match=message):
        check(content, *arguments)
