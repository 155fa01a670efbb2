"""Cells that are a percentage of another row, or impossible; a band from 0; and errors about choices."""

from decimal import Decimal

import pytest

from tariffs.authoring.bulk import raised_cells
from tariffs.authoring.diff import compare
from tariffs.authoring.reshaping import reshape
from tariffs.authoring.rises import fold_rise
from tariffs.catalogue import Outcome
from tariffs.checks.report import printed_findings, table_findings
from tariffs.corrections.merging import Merge
from tariffs.engine.headings import labelled_tables
from tariffs.engine.spec import Key
from tariffs.shipping.textformat import TariffFileError
from tariffs.wording.answers import answer
from tariffs.wording.layout import PrintedTable
from tariffs.wording.words import say
from tests.engine.building import build, spec

TARIFF = """
    factors:
      kind: {kind: choice, label: Kind, choices: {car: Car, van: Van, lorry: Lorry, tractor: Tractor, tanker: Tanker}}
      seats: {kind: whole, label: Seats}
    tables:
      premiums:
        label: Premiums
        source: Annex
        rows: [{name: kind, choices: as in the grid}]
        columns: [{name: seats, bands: ["<=2", 3..9, ">9"], printed: {3..9: 3..8}}]
        grid: |
          car     | 100 [150% de <=2] imposible
          van     | 200 300 ?
          lorry   | 333.33 500 impossible
          tractor | 120% of lorry
          tanker  | 110% du tractor 90% do van [50% of van | >9]
        marks: [{at: {kind: lorry, seats: 3..9}, status: doubtful, note: Smudged.}]
    steps: {basic: {base: table("premiums"), label: Premium}}
"""
quote = build(TARIFF)


def with_cells(tariff, cells):
    return tariff.model_copy(update={"tables": (tariff.tables[0].model_copy(update={"cells": tuple(cells)}),)})


@pytest.mark.parametrize(
    ("kind", "seats", "premium"),
    [("tractor", 1, "399.996"), ("tractor", 4, "600"), ("tanker", 1, "439.9956"), ("tanker", 4, 270), ("car", 4, 150)],
)
def test_a_percentage_of_another_cell_is_exact(kind, seats, premium):
    assert quote(kind=kind, seats=seats).minimum == Decimal(premium)


def test_the_explanation_shows_the_working():
    (line,) = answer(Outcome(quote(kind="tanker", seats=1)))["lines"]
    working = "120% of “Kind: Lorry” (333.33) = 399.996; 110% of “Kind: Tractor” (399.996) = 439.9956"
    assert line["detail"].endswith(working)


def test_the_marks_of_the_other_row_carry_over():
    (warning,) = answer(Outcome(quote(kind="tractor", seats=4)))["warnings"]
    assert (warning["kind"], warning["cell"]) == ("doubtful", ["lorry", "3..9"])
    assert quote(kind="tractor", seats=1).warnings == []
    assert (quote(kind="tractor", seats=10).reason, quote(kind="tanker", seats=10).reason) == ("invalid", "no_rate")


def test_an_impossible_cell_refuses_the_risk_and_is_no_gap():
    refusal = quote(kind="car", seats=10)
    assert (refusal.reason, refusal.field, refusal.source) == ("invalid", "kind", "Annex")
    assert say(refusal.message).startswith("The tariff rules out Premiums (Kind: Car; Seats: over 9).")
    assert list(table_findings(spec(TARIFF))) == []
    assert [finding.kind for finding in printed_findings(spec(TARIFF))] == ["gap"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("333.33", "5% of tanker", r"premiums > lorry \| <=2: These percentages go round in a circle"),
        ("120% of lorry", "120% of bus", r"premiums: tractor \| <=2: .* The headings are: car, van"),
        ("333.33", "9999999999999", r"tractor \| <=2: A number has at most 13 digits"),
    ],
)
def test_a_percentage_that_cannot_be_worked_out_names_its_place(old, new, words):
    with pytest.raises(TariffFileError, match=words):
        spec(TARIFF.replace(old, new))


def test_a_chain_of_percentages_has_a_limit():
    def chain(links):
        grid = "\\n".join(["0 | 1", *(f"{n} | 200% of {n - 1}" for n in range(1, links + 1))])
        return spec(f'tables: {{t: {{rows: [{{name: n, bands: as in the grid}}], grid: "{grid}"}}}}')

    assert labelled_tables(chain(10))[0].cells[-1].figure == 1024
    with pytest.raises(TariffFileError, match="At most 10 percentages"):
        chain(11)


def test_the_checks_name_a_percentage_of_an_empty_cell():
    tariff = spec(TARIFF)
    emptied = with_cells(tariff, (cell for cell in tariff.tables[0].cells if cell.key != ("van", "3..9")))
    empty, dangling = table_findings(emptied)
    assert (empty.place.cell, dangling.place.cell, dangling.blocks) == (("van", "3..9"), ("tanker", "3..9"), True)


def test_a_rise_reaches_a_percentage_once_and_is_told_as_one_line():
    tariff = spec(TARIFF)
    raised = with_cells(tariff, raised_cells(tariff.tables[0], Decimal(10), Decimal(1), "half_up"))
    figures = {cell.key: cell.figure for cell in labelled_tables(raised)[0].cells}
    assert (figures["lorry", "<=2"], figures["tractor", "<=2"]) == (367, Decimal("440.4"))
    folded = fold_rise(compare(tariff, raised).tables)
    assert (folded.rise.percent, folded.rise.cell_count, folded.others) == (10, 10, [])


def test_the_difference_and_the_printed_table_say_it_in_words():
    (change,) = compare(spec(TARIFF), spec(TARIFF.replace("90% do van", "impossible"))).tables[0].cells
    assert change.remarks == ("90% of “Kind: Van”", "No such risk can exist.")
    printed = PrintedTable(labelled_tables(spec(TARIFF))[0])
    spots = list(printed.rows[3])
    assert [(spot.text, spot.cell.status) for spot in spots[1:]] == [("600", "doubtful"), ("Impossible", "impossible")]
    assert "120% of “Kind: Lorry”. The figure 500 is doubtful. Smudged." in printed.notes


def test_a_percentage_follows_a_reworded_heading_and_goes_with_a_removed_one():
    table = spec(TARIFF).tables[0]

    def reshaped(*kinds):
        axis = table.axes[0].model_copy(update={"keys": tuple(Key(key=kind) for kind in kinds)})
        return reshape(table, [(0, axis), (1, table.axes[1])])

    kept, _lost = reshaped("car", "van", "truck", "tractor", "tanker")
    assert {cell.share.of[0] for cell in kept if cell.key[0] == "tractor"} == {"truck"}
    _kept, lost = reshaped("car", "van", "tractor", "tanker")
    assert [cell.key[0] for cell in lost] == ["lorry"] * 3 + ["tractor"] * 3 + ["tanker"]


def test_a_merge_never_mixes_a_figure_with_a_percentage():
    base, kept, shipped = (spec(TARIFF.replace("200", text)).document() for text in ("200", "250", "200% of car"))
    merge = Merge()
    assert merge.value(base, kept, shipped) == kept and len(merge.conflicts) == 1
    assert Merge().value(base, base, shipped) == shipped


FROM_ZERO = """
    categories: {car: Car, van: Van}
    factors: {age: {kind: %s}}
    tables: {by_age: {rows: [{name: %s, bands: as in the grid}], grid: "%s | 7"}}
    steps: {basic: {base: '%s', categories: [car]}, flat: {base: 1, categories: [van]}}
"""


@pytest.mark.parametrize(
    ("kind", "axis", "band", "formula", "takes_zero"),
    [
        ("whole", "age", "0..5", 'table("by_age")', True),
        ("number", "age", ">=0", 'table("by_age")', True),
        ("whole", "years", "0", 'table("by_age", years = age)', True),
        ("whole", "age", "<=5", 'table("by_age")', False),
        ("whole", "age", ">0", 'table("by_age")', False),
        ("whole, minimum: 1", "age", "0..5", 'table("by_age")', False),
    ],
)
def test_a_band_from_zero_lets_its_question_take_zero(kind, axis, band, formula, takes_zero):
    by_age = build(FROM_ZERO % (kind, axis, band, formula))
    assert by_age(age=0).minimum == 7 if takes_zero else by_age(age=0).reason == "invalid"
    assert by_age(age=-1).reason == by_age(category="van", age=0).reason == "invalid"


def test_an_error_about_a_choice_lists_the_choices():
    assert say(quote(kind="lory", seats=1).message).endswith("The choices are: car, van, lorry, tractor, tanker.")
    many = build(f"factors: {{make: {{kind: list, choices: {{{', '.join(f'm{n}: M' for n in range(500))}}}}}}}")
    assert "The first of the 500 choices are: m0, m1" in say(many(make=["x"]).message)[:200]
