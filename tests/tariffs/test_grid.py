from decimal import Decimal

import pytest

from accounts.models import AuditEntry
from tariffs.admin import grid
from tariffs.admin.links import page_of
from tariffs.models import RateCell
from tariffs.publishing import versions

from .conftest import figure, first_version, table_of
from .pages import at, form_of, opened


@pytest.fixture
def groups(draft):
    return table_of(draft, "groups")


def test_only_the_cells_typed_over_change_and_the_log_says_why(desk, groups):
    page = opened(desk, at("table_grid", groups)).send({"cell:1|premium": "1,234.50"}, change_reason="Erratum")
    assert "Cells changed: 1." in page.text
    assert str(figure(groups, "1|premium")) == "1234.50"
    entry = AuditEntry.objects.first()
    assert (entry.actor, entry.reason) == ("editor", "Erratum")
    (change,) = entry.details["changes"]
    assert (change["field"], change["from"], change["to"]) == ("1|premium", "5.50", "1234.50")


@pytest.mark.parametrize(("language", "mark"), [("en", "."), ("es", ",")])
def test_thousands_are_parted_and_every_figure_is_read_back_as_it_was(desk, groups, language, mark):
    shown = {"1250": "1 250", "125580": "125 580", "1234.500": "1 234.500", "-1234567.89": "-1 234 567.89"}
    shown |= {"999": "999", "125.58": "125.58", "1000.000": "1 000.000"}
    for group, stored in enumerate(shown, 1):
        groups.cells.filter(key=f"{group}|premium").update(figure=Decimal(stored))
    desk.cookies["django_language"] = language
    page = opened(desk, at("table_grid", groups))
    boxes = [page.fields[f"cell:{group}|premium"][0] for group in range(1, len(shown) + 1)]
    assert boxes == [text.replace(" ", "\u00a0").replace(".", mark) for text in shown.values()]
    # Each is copied to another cell, and the language is switched in another tab before it is sent.
    desk.cookies["django_language"] = "es" if language == "en" else "en"
    page.send({f"cell:{group}|premium": text for group, text in enumerate(boxes, 11)})
    assert [str(figure(groups, f"{group}|premium")) for group in range(11, 11 + len(shown))] == list(shown)
    assert len(AuditEntry.objects.first().details["changes"]) == len(shown)


@pytest.mark.parametrize("slip", ["12\u00a050", "12\u00a05000"])
def test_a_digit_lost_or_gained_after_a_thousands_mark_is_refused(desk, groups, slip):
    assert "Enter a number" in opened(desk, at("table_grid", groups)).send({"cell:1|premium": slip}).text
    assert figure(groups, "1|premium") == Decimal("5.5")


def test_a_spanish_reader_sees_and_types_a_decimal_comma(desk, groups):
    desk.cookies["django_language"] = "es"
    page = opened(desk, at("table_grid", groups))
    assert page.fields["cell:1|premium"] == ["5,50"]
    desk.cookies["django_language"] = "en"
    assert "Write 1234 or 1.2340" in page.send({"cell:1|premium": "1.234"}).text
    page.send({"cell:1|premium": "1234", "cell:2|premium": "0,125"})
    assert [figure(groups, f"{group}|premium") for group in "123"] == [1234, Decimal("0.125"), Decimal("6.5")]


@pytest.mark.parametrize("bad", ["abc", "NaN", "1e999999", "9" * 14, "5%"])
def test_one_bad_figure_saves_nothing_and_keeps_what_was_typed(desk, groups, bad):
    page = opened(desk, at("table_grid", groups)).send({"cell:1|premium": "7", "cell:2|premium": bad})
    assert "Private, over 800 kg; Figure: Premium: Enter a number" in page.text
    assert figure(groups, "1|premium") == Decimal("5.5")
    page.send({"cell:2|premium": "8"})
    assert (figure(groups, "1|premium"), figure(groups, "2|premium")) == (7, 8)


def test_two_people_editing_different_cells_both_keep_their_work(desk, colleague, groups):
    mine, theirs = opened(desk, at("table_grid", groups)), opened(colleague, at("table_grid", groups))
    theirs.send({"cell:1|premium": "7"})
    mine.send({"cell:2|premium": "8"})
    assert (figure(groups, "1|premium"), figure(groups, "2|premium")) == (7, 8)


def test_a_cell_that_someone_else_changed_is_replaced_only_knowingly(desk, colleague, groups):
    mine = opened(desk, at("table_grid", groups))
    opened(colleague, at("table_grid", groups)).send({"cell:1|premium": "7"})
    warned = mine.send({"cell:1|premium": "8", "cell:2|premium": "9"})
    assert "Someone else made it “7”" in warned.text
    assert (figure(groups, "1|premium"), figure(groups, "2|premium")) == (7, Decimal("6.5"))
    warned.send()
    assert (figure(groups, "1|premium"), figure(groups, "2|premium")) == (8, 9)


def test_a_figure_whose_heading_was_changed_meanwhile_is_given_back(desk, colleague, draft):
    table = table_of(draft, "weight_groups")
    mine = opened(desk, at("table_grid", table))
    opened(colleague, form_of(table)).send({"axis0-headings": "<=900\n>900"})
    assert "have no place: <=800 = 3" in mine.send({"cell:<=800": "3"}).text
    assert figure(table, "<=900") == 1


def test_a_question_mark_declares_a_figure_missing_and_a_figure_fills_it(desk, draft_of):
    glass = table_of(draft_of("pa-2006"), "glass")
    filled = opened(desk, at("table_grid", glass)).send({"cell:": "1.25 %"})
    assert glass.cells.values_list("figure", "status").get() == (Decimal("1.25"), "ok")
    filled.send({"cell:": "?"})
    assert glass.cells.values_list("figure", "status").get() == (None, "missing")


def test_saving_a_grid_after_its_draft_went_to_review_is_refused_politely(desk, editor, draft, groups):
    page = opened(desk, at("table_grid", groups))
    versions.submit(draft, editor)
    assert "is in review and cannot change" in page.send({"cell:1|premium": "7"}).text
    assert figure(groups, "1|premium") == Decimal("5.5")


def test_a_published_grid_is_only_read(desk):
    page = opened(desk, at("table_grid", table_of(first_version("ve-2003"), "groups")))
    assert page.html.count(" readonly>") == 69 and "loaded_state" not in page.fields


def test_a_large_table_opens_at_the_page_of_the_cell_asked_for(desk, groups, monkeypatch):
    monkeypatch.setattr(grid, "CELLS_A_PAGE", 30)
    page = opened(desk, at("table_grid", groups) + "?cell=23|premium")
    assert "3 / 3" in page.text and "cell:1|premium" not in page.fields
    page.send({"cell:23|premium": "9"})
    assert (figure(groups, "23|premium"), figure(groups, "1|premium")) == (9, Decimal("5.5"))


def test_a_corrected_cell_keeps_what_the_decree_prints(desk, groups):
    form = opened(desk, page_of(RateCell, "add", table=groups.pk, key="1|premium"))
    assert "needs the figure as printed" in form.send(status="corrected").text
    grid_page = form.send(status="corrected", printed="55", note_en="The point is lost.")
    assert "The decree prints 55, corrected to 5.50. The point is lost." in grid_page.html


def test_a_cell_that_was_never_filled_can_be_marked(desk, groups):
    groups.cells.filter(key="1|premium").delete()
    opened(desk, page_of(RateCell, "add", table=groups.pk, key="1|premium")).send(status="missing", note_en="Torn")
    assert groups.cells.get(key="1|premium").note == {"en": "Torn"}
    assert desk.get(page_of(RateCell, "add", table=groups.pk, key="99|premium")).status_code == 404
