import pytest

from .shipped import band, premium, quoter, refusal, warned

quote = quoter("gq-2020")
A_MONTH = {"trial_plate": True, "until": "2024-03-31"}


def petrol(power_cv, **more):
    return {"fuel": "petrol", "power_cv": power_cv, **more}


def diesel(power_cv, **more):
    return {"fuel": "diesel", "power_cv": power_cv, **more}


@pytest.mark.parametrize(
    ("category", "risk", "expected"),
    [
        ("1", petrol(2), 76_056),
        ("1", diesel(1), 76_056),
        ("1", diesel(2), 84_708),
        ("1", petrol(23), 151_800),
        ("1", diesel(17, trailer=True), 172_704),
        ("2", petrol(11, trailer=True), 150_696),
        ("3", diesel(7), 259_028),
        ("3", diesel(8, dangerous_goods=True), 282_340 + 24_300),
        ("4b", diesel(5, seats=9), 347_895),
        ("4b", petrol(15, seats=40), 691_967),
        ("4c", petrol(10), 163_913),
        ("5a", {"kind": "moped"}, 0),
        ("5a", {"kind": "4cv"}, 30_668),
        ("5b", {"kind": "7cv_plus"}, 42_300),
        ("6a", {"places": 4}, 447_637),
        ("6a", {"places": 7, **A_MONTH}, 37_303 + 3 * 7_055),
        ("6b", {"places": 5, "workshop": "other"}, 136_423 + 2 * 34_103),
        ("7-1", {"power_cv": 11, "dual_controls": True}, 116_325),
        ("7-2", {"power_cv": 10}, 121_613),
        ("7-moto", {"engine_cc": 50}, 15_334),
        ("7-moto", {"engine_cc": 700, "scooter": True}, 29_610),
        ("8", {"power_cv": 3, "body": "heavy_goods"}, 195_638),
        ("9", petrol(7, unit="port_handling"), 13_263),
        ("9", diesel(7, unit="other", trailer=True), 9_518),
        ("10", diesel(4, trailer=True), 92_627),
        ("1", petrol(8, trial_plate=True, until="2024-03-01"), 7_507),
        ("1", petrol(8, trial_plate=True, until="2024-05-31"), 3 * 7_507),
    ],
)
def test_a_sound_figure_is_the_floor_and_does_not_warn(category, risk, expected):
    rating = quote(category, **risk)
    assert (band(rating), rating.levies, warned(rating)) == ((expected, None), 0, [])


@pytest.mark.parametrize(
    ("category", "risk", "expected", "warning"),
    [
        ("3", petrol(7), 259_028, "corrected"),
        ("4b", petrol(11, seats=20, **A_MONTH), 33_055, "corrected"),
        ("4b", petrol(15, seats=21, **A_MONTH), 41_086, "corrected"),
        ("4b", petrol(7, seats=30, **A_MONTH), 35_277, "corrected"),
        ("4b", petrol(11, seats=35, **A_MONTH), 43_197, "corrected"),
        ("4b", petrol(7, seats=33), 446_598, "corrected"),
        ("5b", {"kind": "moped"}, 9_518, "corrected"),
        ("7-1", {"power_cv": 3}, 93_840, "corrected"),
        ("9", diesel(1, unit="other", trailer=True, **A_MONTH), 539, "corrected"),
        ("1", diesel(11, trailer=True), 137_784, "doubtful"),
        ("10", petrol(2, trailer=True), 104_164, "doubtful"),
        ("4a", petrol(3, seats=2), 126_900, "doubtful"),
        ("4a", diesel(4, seats=7), 225_225, "doubtful"),
        ("4b", petrol(24, seats=19), 347_895, "doubtful"),
        ("4b", petrol(11, seats=23), 418_643, "doubtful"),
        ("4b", petrol(15, seats=31), 580_325, "doubtful"),
        ("5a", {"kind": "6cv"}, 10_575, "doubtful"),
        ("5a", {"kind": "7cv_plus"}, 17_978, "doubtful"),
        ("5b", {"kind": "5cv"}, 33_599, "doubtful"),
        ("5b", {"kind": "6cv", **A_MONTH}, 3_316, "doubtful"),
        ("1", {"fuel": "gas", "power_cv": 6}, 84_708, "gas_and_hybrids"),
        ("2", {"fuel": "hybrid", "power_cv": 6}, 95_490, "gas_and_hybrids"),
        ("4c", petrol(10, extra_passengers=2), 163_913 + 2 * 30_000, "extra_passengers"),
        ("4c", petrol(11, extra_passengers=2, extra_passengers_undetermined=True), 398_160, "extra_passengers"),
        ("8", {"power_cv": 3, "body": "light_goods"}, 121_613, "light_goods"),
        ("9", diesel(5, unit="port_handling"), 13_263, "machinery"),
        ("9", petrol(5, unit="other"), 6_580, "machinery"),
    ],
)
def test_each_misprint_and_unsure_reading_warns(category, risk, expected, warning):
    rating = quote(category, **risk)
    assert (premium(rating), warned(rating)) == (expected, [warning])


def test_a_taxi_of_eight_seats_is_priced_and_warns():
    rating = quote("4a", **petrol(24, seats=8))
    assert (premium(rating), warned(rating)) == (406_575, ["eight_seats"])


def test_a_corrected_month_does_not_warn_for_the_year():
    assert warned(quote("4b", **petrol(11, seats=20))) == []


def test_several_uses_pay_the_dearest_which_alone_warns():
    rating = quote("1", also=["2", "1"], **petrol(15, trailer=True))
    assert (premium(rating), rating.category.category.code, warned(rating)) == (188_364, "2", [])
    assert [minimum for _, minimum in rating.compared] == [137_784, 188_364]


@pytest.mark.parametrize(
    ("category", "risk", "expected"),
    [
        ("1", petrol(8, until="2024-03-31"), ("invalid", "until")),
        ("1", petrol(8, trial_plate=True), ("invalid", "until")),
        ("1", petrol(8, trial_plate=True, until="2024-06-01"), ("invalid", "until")),
        ("1", petrol("7.5"), ("invalid", "power_cv")),
        ("1", petrol(8, seats=4), ("invalid", "seats")),
        ("1", petrol(8, also=["4a"]), ("invalid", "seats")),
        ("1", petrol(8, also=["11"]), ("invalid", "also")),
        ("1", petrol(8, also=["4a"], seats=9), ("no_rate", "seats")),
        ("4a", petrol(8, seats=1), ("no_rate", "seats")),
        ("4b", petrol(8, seats=41), ("no_rate", "seats")),
        ("4b", diesel(4, seats=20), ("no_rate", "power_cv")),
    ],
)
def test_refusals(category, risk, expected):
    assert refusal(quote(category, **risk)) == expected
