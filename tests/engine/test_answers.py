import gc
import json
import random
import weakref

import pytest
from django.utils import translation

from benchmarks.rating_risks import varied_requests
from tariffs.catalogue import Outcome
from tariffs.engine import Rating, rate
from tariffs.wording import phrasebook
from tariffs.wording.answers import answer

from .building import build
from .shipped import CODES, DAY, quoter, random_request, tariff


def shown(code, category, **risk):
    return answer(Outcome(quoter(code)(category, **risk)))


def test_a_line_says_what_it_multiplied_and_which_cell_it_read():
    lorry = shown("es-1964", "2", province="madrid", kind="truck", weight_t="7.2", use="fairground")
    assert [(line["amount"], line["maximum_amount"], line["detail"]) for line in lorry["lines"]] == [
        ("0", "0", "Province: Madrid"),
        ("5428", "6887", "Total weight: 7.2 t; Row: a) Lorries, base; Zone: III"),
        ("1696", "2160", "Total weight: 7.2 t; Row: a) Lorries, each tonne or part; Zone: III; rate: 212"),
        ("-3562", "-4523.5", "−50% of 7,124; Use: Travelling fair"),
    ]
    assert lorry["lines"][0]["value"] == "III"
    assert [(line["amount"], line["source"]) for line in lorry["levy_lines"]] == [("135.71", "Art. 4")]


def test_each_language_has_its_own_labels_and_numbers():
    def line(language):
        with translation.override(language):
            return shown("pa-2006", "fidelity", sum_insured="12500.5")["answers"][0]

    assert [(each["label"], each["value"]) for each in map(line, ("en", "es", "en"))] == [
        ("Total sum insured", "12,500.5 PAB"),
        ("Suma asegurada total", "12.500,5 PAB"),
        ("Total sum insured", "12,500.5 PAB"),
    ]


def test_a_warning_gives_the_printed_figure_and_the_cell():
    [warning] = shown("gq-2020", "5b", kind="moped")["warnings"]
    assert (warning["kind"], warning["table"], warning["cell"]) == ("corrected", "category_5b", ["moped", "year"])
    assert "prints 90,518, corrected to 9,518" in warning["message"]


def test_a_missing_rate_names_its_table_and_cell():
    refused = shown("pa-2006", "burglary", sum_insured=1, cover="holdup_inside")
    assert (refused["reason"], refused["table"], refused["cell"]) == ("no_rate", "burglary", ["holdup_inside"])
    assert "Hold-up on the premises" in refused["message"]


def test_several_uses_are_compared_in_the_first_line():
    line = shown("gq-2020", "1", also=["4a"], fuel="petrol", power_cv=12, seats=5)["lines"][0]
    assert (line["value"], line["detail"]) == ("Taxis", "Private and business cars: 107,856; Taxis: 230,513")


def test_the_answer_says_what_period_it_is_for_and_leaves_a_blank_term_null():
    shipment = shown("pa-2006", "land_cargo", sum_insured=1000, goods="other")
    assert (shipment["period"], shipment["terms"]) == ("shipment", {"deductible": "250.00", "broker_fee_percent": None})


def test_wording_a_draft_does_not_keep_it_in_memory():
    rating = build("\nsteps: {basic: {base: 1}}")()
    answer(Outcome(rating))
    category = weakref.ref(rating.category)
    del rating
    gc.collect()
    assert category() is None


@pytest.mark.parametrize("code", CODES)
def test_an_answer_owes_nothing_to_earlier_ones_or_to_what_callers_did_with_them(code):
    chance = random.Random(code)
    outcomes = [Outcome(rate(tariff(code), random_request(code, chance), DAY)) for _request in range(60)]
    worded_alone = []
    for outcome in outcomes:
        phrasebook._books.clear()
        worded_alone.append(json.dumps(answer(outcome)))
    for outcome, expected in zip(outcomes * 2, worded_alone * 2, strict=True):
        worded = answer(outcome)
        assert json.dumps(worded) == expected
        for entry in (*worded.get("lines", ()), *worded.get("answers", ())):
            entry.clear()


def test_equal_figures_are_each_shown_as_they_were_written():
    def weight(written):
        answers = shown("es-1964", "2", province="madrid", kind="truck", weight_t=written)["answers"]
        return next(each["value"] for each in answers if each["code"] == "weight_t")

    assert [weight(written) for written in ("7", "7.0", "7")] == ["7 t", "7.0 t", "7 t"]


def test_every_risk_of_the_benchmark_has_a_premium():
    spain = tariff("es-1964")
    assert all(isinstance(rate(spain, request, DAY), Rating) for request in varied_requests(spain.spec, 3000))
