from collections import Counter
from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from common.acts import NotAllowed
from tariffs.authoring.bulk import raise_tables
from tariffs.authoring.cells import enter_figures
from tariffs.catalogue import spec_of
from tariffs.checks.report import check_version, content_findings, printed_findings, rule_findings
from tariffs.engine import Spec
from tariffs.publishing import versions

from .conftest import NEXT_MONTH, SHIPPED, figure, first_version, table_of
from .pages import at, opened

PETROL = "petrol,gas,hybrid"
CORRECTED = [
    ("category_3", "3", PETROL, "no", "year"),
    ("category_4b", "20", "4", "month"),
    ("category_4b", "21", "5", "month"),
    ("category_4b", "30", "3", "month"),
    ("category_4b", "35", "4", "month"),
    ("category_4b", "33", "3", "year"),
    ("category_5b", "moped", "year"),
    ("category_7_1", "3..6", "no", "year"),
    ("category_9", "1", "other", "yes", "month"),
]
DOUBTFUL = [
    ("category_1", "5", PETROL, "yes", "year"),
    ("category_10", "1", "yes", "year"),
    ("category_4a", "2", "2", "year"),
    ("category_4b", "25", "6", "year"),
    ("category_4b", "23", "4", "year"),
    ("category_4b", "31", "5", "year"),
    ("category_5a", "6cv", "year"),
    ("category_5a", "7cv_plus", "year"),
    ("category_5b", "5cv", "year"),
    ("category_5b", "6cv", "year"),
    ("base_1", "1", "2", "minimum"),
    ("base_1", "7", "1", "minimum"),
    ("passenger_age", "34..47"),
    ("passenger_capacity", ">300"),
    ("passenger_length", ">50 <=65"),
]


def as_scanned(code):
    """The printed figures alone: the checks get no hint of which cells are marked."""
    spec = spec_of(first_version(code)).model_dump()
    for table in spec["tables"]:
        for cell in table["cells"]:
            cell |= {"note": {}, "status": "missing" if cell["status"] == "missing" else "ok"}
    return printed_findings(Spec.model_validate(spec))


def test_the_checks_find_every_listed_misprint_in_the_printed_figures(db):
    found = {(f.place.code, *cell.key) for code in SHIPPED for f in as_scanned(code) for cell in f.cells}
    assert set(CORRECTED + DOUBTFUL) - found == set()


def test_a_copied_column_is_found_though_its_original_is_misprinted(db):
    (copied,) = [f for f in as_scanned("gq-2020") if (f.kind, f.place.code) == ("repeats", "category_4b")]
    assert "“24+ / 17+ CV” repeat those under “7–10 / 5–7 CV”" in copied.text


def test_the_checks_find_the_overlap_and_the_gaps_in_panama(db):
    found = [(finding.kind, finding.place.code, finding.text) for finding in as_scanned("pa-2006")]
    assert [(kind, table) for kind, table, _text in found] == [
        ("gap", "electronic"),
        ("overlap", "hull"),
        ("gap", "experience_bonus"),
        ("gap", "experience_bonus"),
    ]
    assert "“11 to 15” and “14 to 20”" in found[1][2]
    assert "“20.01 to 27.50” and “35.01 to 41.50”" in found[2][2]
    assert "“35.01 to 41.50” and “42.51 to 50.00”" in found[3][2]


def is_marked(finding):
    cells = finding.cells[:1] if finding.kind == "repeats" else finding.cells
    return any(cell.status != "ok" for cell in cells)


def test_the_false_alarms_are_those_that_the_manual_counts(db):
    findings = [finding for code in SHIPPED for finding in printed_findings(spec_of(first_version(code)))]
    warnings = [finding for finding in findings if not finding.blocks]
    false_alarms = [(f.kind, f.place.code) for f in warnings if not is_marked(f)]
    assert (len(findings), len(warnings)) == (121, 104)
    assert Counter(false_alarms) == {
        ("repeats", "category_1"): 1,
        ("repeats", "category_2"): 1,
        ("repeats", "category_3"): 1,
        ("relation", "category_5a"): 1,
        ("relation", "base_1"): 1,
        ("outlier", "category_4a"): 2,
        ("outlier", "groups"): 3,
    }


@pytest.mark.parametrize("code", SHIPPED)
def test_an_amendment_of_a_shipped_tariff_starts_with_nothing_to_mend_or_accept(draft_of, code):
    report = check_version(draft_of(code))
    assert report.errors == report.open_warnings == []


def tariff(bands=("<=10", ">10"), figures=None, kind="number", axis=None, steps=None, **others):
    figures = figures or range(100, 100 + len(bands))
    table = {
        "code": "base",
        "source": "Art. 1",
        "axes": [{"name": "size", "kind": "bands", "keys": [{"key": band} for band in bands], **(axis or {})}],
        "cells": [{"key": [band], "figure": each} for band, each in zip(bands, figures, strict=False)],
    }
    base = {"code": "base", "kind": "base", "amount": 'table("base")', "source": "Art. 1"}
    content = {
        "categories": [{"code": "car"}],
        "factors": [{"code": "size", "kind": kind}],
        "tables": [table | others.pop("table", {})],
        "steps": [base, *(steps or [])],
    }
    return Spec.model_validate({"regime": "fixed", "currency": "EUR"} | content | others)


def fee(code, amount, source="Art. 2"):
    return {"code": code, "kind": "fee", "amount": amount, "source": source}


def findings(spec):
    return [*rule_findings(spec, date(2030, 1, 1)), *content_findings(spec)]


WRONG_EXAMPLE = {"code": "small", "request": {"category": "car", "risk": {"size": 1}}, "minimum": 99}


@pytest.mark.parametrize(
    ("spec", "kind", "words"),
    [
        (tariff(["<=10", ">=10"]), "overlap", "“up to 10” and “10 or more” overlap"),
        (tariff(["0..100", "5..6", ">100"], kind="whole"), "overlap", "“0 to 100” and “5 to 6”"),
        (tariff(["0..10", "11..20", ">20"]), "gap", "between “0 to 10” and “11 to 20”"),
        (tariff(["<10", ">10"], kind="whole"), "gap", "between “under 10” and “over 10”"),
        (tariff(figures=[100]), "empty", "The cell is empty"),
        (tariff(steps=[fee("stamp", "sise * 2")]), "rule", "Did you mean “size”?"),
        (tariff(steps=[fee("one", "two"), fee("two", "1")]), "rule", "circular"),
        (tariff(examples=[WRONG_EXAMPLE]), "example", "expects a minimum of 99"),
        (tariff(table={"source": ""}), "no_source", "which article"),
        (tariff(steps=[fee("stamp", "2", source=" ")]), "no_source", "which article"),
        (tariff(table={"relation": "year = 12 * month"}), "rule", "“year” is not known"),
        (tariff(policy_rules=[{"code": "older", "kind": "yearly_increase"}]), "rule", "whose answer grows"),
    ],
)
def test_these_block_publishing(spec, kind, words):
    (finding,) = findings(spec)
    assert (finding.kind, finding.blocks) == (kind, True)
    assert words in finding.text


@pytest.mark.parametrize(
    "spec",
    [
        tariff(["0..10", "11..20", ">20"], kind="whole"),
        tariff(["0..9.99", ">=10"], axis={"resolution": "0.01"}),
        tariff(["0..10", "15..20"], axis={"gaps_declared": True}),
        tariff(table={"cells": [{"key": ["<=10"], "figure": 1}, {"key": [">10"], "status": "missing"}]}),
        tariff([*"12345678", ">8"], [10, 20, 30, 40, 50, 80, 110, 140, 170], "whole", {"rising": True}),
    ],
)
def test_these_are_sound(spec):
    assert findings(spec) == []


@pytest.mark.parametrize(
    ("figures", "kind", "band"),
    [
        ([100, 120, 90, 140], "falls", "3"),
        ([100, 200, 300, 409, 500, 600, 700, 800], "outlier", "4"),
        ([100, 120, 130, 1500], "outlier", "4"),
    ],
)
def test_these_warn_about_the_cell_at_fault(figures, kind, band):
    spec = tariff(list("12345678")[: len(figures)], figures, "whole", {"rising": True})
    (finding,) = [finding for finding in findings(spec) if finding.kind != "closed_top"]
    assert (finding.kind, finding.blocks, finding.place.cell) == (kind, False, (band,))


def test_a_table_with_no_open_top_band_warns_unless_the_question_stops_there():
    (finding,) = findings(tariff(["0..10", "11..20"], kind="whole"))
    assert (finding.kind, finding.blocks) == ("closed_top", False)
    assert "a risk over 20 is refused" in finding.text
    assert findings(tariff(["0..10", "11..20"], factors=[{"code": "size", "kind": "whole", "maximum": 20}])) == []


def test_a_category_that_prices_nothing_blocks():
    spec = tariff(categories=[{"code": "car"}, {"code": "van"}])
    (finding,) = findings(
        spec.model_copy(update={"steps": (spec.steps[0].model_copy(update={"categories": ("car",)}),)})
    )
    assert (finding.blocks, finding.place.code, finding.text) == (True, "van", "No step gives this category a premium.")


def test_a_percentage_before_its_base_blocks():
    spec = tariff(steps=[{"code": "young", "kind": "surcharge", "amount": "20", "source": "Art. 2"}])
    assert findings(spec) == []
    (finding,) = findings(spec.model_copy(update={"steps": spec.steps[::-1]}))
    assert (finding.blocks, finding.place.code) == (True, "young")
    assert "before the base premium" in finding.text


def test_a_limit_that_is_printed_and_binds_nothing_warns():
    limit = [{"code": "limit", "kind": "term", "amount": "5000", "source": "Art. 3"}]
    (finding,) = findings(tariff(steps=limit))
    assert (finding.kind, finding.blocks, finding.place.code) == ("unbound", False, "limit")
    cover = {"code": "liability", "damages": ["property"], "accident_limit": "limit", "source": "Art. 3"}
    assert findings(tariff(steps=limit, covers=[cover])) == []


def test_a_table_that_no_step_uses_warns():
    spec = tariff()
    (finding,) = findings(spec.model_copy(update={"steps": (spec.steps[0].model_copy(update={"amount": "5"}),)}))
    assert (finding.kind, finding.blocks) == ("unused", False)


def test_a_choice_with_no_heading_warns_unless_a_refusal_deals_with_it():
    choices = [{"code": code} for code in ("small", "large", "huge")]
    sized = {"factors": [{"code": "size", "kind": "choice", "choices": choices}], "axis": {"kind": "choices"}}
    (finding,) = findings(tariff(["small", "large"], **sized))
    assert (finding.kind, finding.blocks) == ("uncovered", False) and "no heading for huge" in finding.text
    refusal = {"code": "too_big", "kind": "refusal", "when": 'size = "huge"', "label": {"en": "Too big"}}
    assert findings(tariff(["small", "large"], steps=[refusal], **sized)) == []


def test_a_matrix_cannot_lead_to_a_class_that_has_no_row():
    axes = [
        {"name": name, "kind": "bands", "keys": [{"key": key} for key in keys]}
        for name, keys in (("class_now", ["1", "2"]), ("claims", ["0", ">=1"]))
    ]
    moves = {("1", "0"): 2, ("1", ">=1"): 1, ("2", "0"): 3, ("2", ">=1"): 1}
    cells = [{"key": key, "figure": following} for key, following in moves.items()]
    matrix = {"code": "moves", "unit": "class", "source": "Art. 3", "axes": axes, "cells": cells}
    scheme = {"code": "grade", "kind": "class_matrix", "table": "moves", "start": 1, "source": "Art. 3"}
    (finding,) = findings(tariff(tables=[*tariff().tables, matrix], schemes=[scheme]))
    assert finding.blocks and finding.place.cell == ("2", "0") and "The class 3 has no row" in finding.text


def mistype(draft, editor, annual):
    table, key = table_of(draft, "category_6a"), ("4", "year")
    enter_figures(table, {key: (figure(table, "4|year"), Decimal(annual))}, editor)


@pytest.fixture
def mistyped(draft_of, editor):
    draft = draft_of("gq-2020")
    draft.workedexample_set.all().delete()
    mistype(draft, editor, 474637)
    return draft


def test_the_report_links_a_finding_to_its_cell(mistyped, desk):
    report = opened(desk, at("version_checks", mistyped))
    assert "It is 474,637, but “Annual” = 12 × “Monthly” gives 447,636 from 37,303." in report.text
    (focused,) = [tag for tag in report.follow("Category 6A").html.split("<input") if "autofocus" in tag]
    assert 'name="cell:4|year"' in focused


def test_a_warning_holds_up_review_until_it_is_accepted_with_a_note(mistyped, editor, desk):
    with pytest.raises(NotAllowed, match="open warnings"):
        versions.submit(mistyped, editor)
    with translation.override("es"):
        ticked = check_version(mistyped).open_warnings[0].fingerprint
    report = opened(desk, at("version_checks", mistyped))
    assert "required" in report.send(finding=ticked).text
    assert "Accepted by editor: So printed" in report.send(finding=ticked, note="So printed").text
    versions.submit(mistyped, editor)
    assert mistyped.status == "in_review"


def test_an_acceptance_carries_over_to_the_next_version_until_the_figure_changes(mistyped, editor, approver):
    versions.accept_findings(mistyped, [check_version(mistyped).open_warnings[0].fingerprint], "So printed", editor)
    versions.submit(mistyped, editor)
    versions.publish(mistyped, approver)
    following = versions.amend(mistyped, NEXT_MONTH.replace(year=NEXT_MONTH.year + 1, day=1), "Next year", editor)
    assert check_version(following).open_warnings == []
    mistype(following, editor, 574637)
    assert len(check_version(following).open_warnings) == 1


def test_a_doubtful_cell_does_not_excuse_a_new_mistake_beside_it(draft_of, editor):
    draft = draft_of("gq-2020")
    table = table_of(draft, "category_5b")
    enter_figures(table, {("5cv", "year"): (figure(table, "5cv|year"), Decimal(35399))}, editor)
    assert [finding.place.cell for finding in check_version(draft).open_warnings] == [("5cv", "year")]


def test_a_rise_of_the_whole_table_keeps_its_old_warnings_settled(draft, editor):
    raise_tables(draft, None, Decimal(7), Decimal("0.01"), "half_up", editor)
    assert check_version(draft).open_warnings == []
    table = table_of(draft, "groups")
    enter_figures(table, {("14", "premium"): (figure(table, "14|premium"), Decimal(64))}, editor)
    assert [finding.place.cell for finding in check_version(draft).open_warnings] == [("14", "premium")]
