from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.engine.arithmetic import ROUNDINGS, plain, round_to, rounder, tidy, to_number
from tariffs.engine.bands import parse_band
from tariffs.engine.spec import Axis, Key
from tariffs.engine.tables import AxisIndex


@pytest.mark.parametrize(
    ("value", "written"),
    [("14.20", "14.20"), (7, "7"), ("007", "7"), ("-0.0", "0"), ("1e3", "1000"), (D("2E+2"), "200"), ("+.5", None)],
)
def test_a_number_keeps_its_digits(value, written):
    number = to_number(value)
    assert (None if number is None else plain(number)) == written


@pytest.mark.parametrize(
    "value",
    [
        1.5,
        True,
        None,
        [],
        "",
        " 1",
        "1\n",
        "1,5",
        "1_0",
        "٣",
        "²",
        "NaN",
        D("sNaN"),
        D("Inf"),
        "1e999",
        10**13,
        "1e-21",
    ],
)
def test_anything_else_is_no_number(value):
    assert to_number(value) is None


@pytest.mark.parametrize(
    ("amount", "unit", "mode", "written"),
    [
        ("2.345", "0.01", "half_up", "2.35"),
        ("2.345", "0.01", "half_even", "2.34"),
        ("2.001", "1", "up", "3"),
        ("1299", "100", "down", "1200"),
        ("1.025", "0.05", "half_up", "1.05"),
        ("-0.001", "0.01", "half_up", "0.00"),
    ],
)
def test_rounding(amount, unit, mode, written):
    assert plain(rounder(D(unit), mode)(D(amount))) == written


@given(st.decimals(-1000, 1000, places=4), st.sampled_from(["1", "0.1", "0.01"]), st.sampled_from(list(ROUNDINGS)))
def test_the_quick_rounding_is_the_general_one(amount, unit, mode):
    assert str(rounder(D(unit), mode)(amount)) == str(round_to(amount, D(unit), mode))


def test_a_tidy_amount_is_written_plainly():
    assert [plain(tidy(D(text))) for text in ("1200.00", "-0.0", "0.00000001000", "1E-11")] == [
        "1200",
        "0",
        "0.00000001",
        "0",
    ]


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("7", ["7"], ["6.99", "7.01"]),
        ("3..6", ["3", "6"], ["2.99", "6.01"]),
        (">2 <=5", ["2.01", "5"], ["2", "5.01"]),
        (">=2 <5", ["2", "4.99"], ["1.99", "5"]),
        ("<=2", ["-9", "2"], ["2.01"]),
        (">12", ["12.01"], ["12"]),
    ],
)
def test_a_band_says_which_edges_it_includes(text, inside, outside):
    assert [number for number in inside + outside if D(number) in parse_band(text)] == inside


@pytest.mark.parametrize("text", ["", "a", "6..3", ">5 <5", "<5 >2", "1,5", "3-6"])
def test_other_text_is_no_band(text):
    assert parse_band(text) is None


BANDS = ["<1", "<=1", "1", "1..2", ">1 <2", "2", ">2 <=3", "2..4", ">=4", ">4"]


@given(st.lists(st.sampled_from(BANDS), min_size=1, max_size=5, unique=True))
def test_an_axis_finds_exactly_the_bands_that_hold_a_number(texts):
    index = AxisIndex(Axis(name="size", kind="bands", keys=tuple(Key(key=text) for text in texts)))
    for number in (D(half) / 2 for half in range(11)):
        assert list(index.matches(number)) == [text for text in texts if number in parse_band(text)]
