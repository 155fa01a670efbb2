"""Lengths of cover, drivers' numbers and questions about a claim, in a fleet's template and file."""

from datetime import date

import pytest
from django.utils import translation

from fleets.blanks import template_columns
from fleets.reading import Matching, Survey, Vocabulary, match_columns, open_table, read_entries
from spreadsheets import csv_lines
from tariffs.engine import compile_tariff, rate
from tariffs.sheets.prices import PriceColumns
from tests.engine.building import spec
from tests.spreadsheets.samples import Shown, styled_xlsx

TODAY = date(2030, 3, 1)
TARIFF = compile_tariff(
    spec("""
    categories: {car: {label: Cars, terms: "6 months, 1, 2 or 3 years"}}
    factors:
      drivers: {kind: records, label: Driver, optional: yes}
      licence: {kind: identity, parent: drivers, label: Licence number}
      shared: {kind: yes_no, parent: claim, label: Shared fault}
    schemes: {count: {kind: claim_count, counts_when: not shared}}
    steps: {basic: {base: 100 * months + count}}
    policy_rules: {whose: {kind: driver_history}}
    """)
)
VOCABULARY = Vocabulary("test", [TARIFF], today=TODAY)


def entry_of(content, units=()):
    table, _sheets = open_table(content.encode() if isinstance(content, str) else content, VOCABULARY)
    matching = Matching(match_columns(Survey.of(table), VOCABULARY), units=list(units))
    [entry] = read_entries(table, VOCABULARY, matching)
    return entry


@pytest.mark.parametrize(
    "content",
    ["date,drivers.1.licence\n2030-03-01,00123", styled_xlsx([["drivers.1.licence"], [Shown(123, "00000")]])],
)
def test_an_identity_stays_text(content):
    assert entry_of(content).request["risk"] == {"drivers": [{"licence": "00123"}]}


def test_a_question_about_a_claim_is_never_a_column():
    assert not VOCABULARY.candidates("Shared fault")
    assert entry_of("date,shared\n2030-03-01,yes").request["risk"] == {}
    assert PriceColumns(TARIFF.spec).name_of("shared") is None


@pytest.mark.parametrize(
    ("heading", "cell", "premium"),
    [
        ("Years", "3", 3600),
        ("Duration", "2 years", 2400),
        ("Duración (meses)", "6", 600),
        ("Années", "2", 2400),
        ("Prazo", "Anual", 1200),
        ("Year", "2015", 1200),
    ],
)
def test_a_length_of_cover_is_priced(heading, cell, premium):
    entry = entry_of(f"date,{heading}\n2030-05-01,{cell}")
    assert (entry.problems, entry.filing_problems) == ([], [])
    assert rate(TARIFF, entry.request, TODAY).minimum == premium


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("date,Duration\n2030-05-01,3", "more than one unit"),
        ("date,Duration\n2030-05-01,trienal", "is not a length"),
        ("date,Duration (years)\n2030-05-01,1.5", "is not a length"),
        ("date,Years\n2030-05-01,11", "is not a length"),
        ("date,until,Years\n2030-05-01,2031-04-30,3", "disagree"),
    ],
)
def test_a_length_that_is_unclear_refuses_its_row(content, cause):
    assert cause in entry_of(content).problems[0]


def test_a_length_with_no_first_day_is_priced_from_today_and_not_filed():
    entry = entry_of("plate,Duration\nA1,3", units=["", "years"])
    assert (entry.request["date"], entry.request["until"]) == ("2030-03-01", "2033-02-28")
    assert "Give the first day" in entry.filing_problems[0]


@pytest.mark.parametrize("language", ["en", "es", "pt", "fr"])
def test_the_template_offers_the_lengths_and_keeps_an_identity_as_text(language):
    with translation.override(language):
        columns = template_columns(VOCABULARY, TARIFF.categories["car"])
    length, licence = columns[3:5]
    assert (len(length.options), licence.holds) == (4, "text")
    assert not any("Shared" in column.heading for column in columns)
    rows = [[column.heading for column in columns[:5]], ["Cars", "2030-05-01", "", length.options[-1], "007"]]
    request = entry_of("".join(csv_lines(rows))).request
    assert (request["until"], request["risk"]) == ("2033-04-30", {"drivers": [{"licence": "007"}]})
