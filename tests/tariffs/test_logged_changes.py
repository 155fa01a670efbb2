"""The log and a version's history say what changed in a draft."""

from decimal import Decimal

from accounts.models import AuditEntry
from audit import log
from common.acts import act
from tariffs.admin.links import page_of
from tariffs.authoring.bulk import raise_tables
from tariffs.authoring.diff import compare
from tariffs.authoring.drafts import record_change
from tariffs.catalogue import spec_of
from tariffs.models import RateCell
from tariffs.wording import logged_changes
from tests.office import words

from .conftest import first_version, table_of
from .pages import at, opened


def latest_entry(desk):
    return words(desk.get(f"/log/{AuditEntry.objects.first().sequence}/"))


def test_the_log_names_the_table_and_its_entry_gives_the_cell_before_and_after(desk, draft):
    groups = table_of(draft, "groups")
    opened(desk, at("table_grid", groups)).send({"cell:1|premium": "1234.50"})
    assert f"Draft changed {groups}" in words(desk.get("/log/"))
    for page in (latest_entry(desk), words(desk.get(at("version_history", draft)))):
        assert f"Draft changed: {groups}" in page
        assert "Private, up to 800 kg; Figure: Premium 5.50 1,234.50" in page


def test_figures_and_marks_are_in_the_readers_notation_and_language(desk, draft):
    groups = table_of(draft, "groups")
    opened(desk, page_of(RateCell, "add", table=groups.pk, key="1|premium")).send(figure="1.125", status="doubtful")
    desk.cookies["django_language"] = "es"
    page = latest_entry(desk)
    assert "5,50 1,125" in page and "As printed Doubtful" in page
    opened(desk, at("table_grid", groups)).send({"cell:1|premium": "7"})
    assert "1,125 (Dudosa) 7" in latest_entry(desk)


def test_the_figures_of_an_import_are_in_the_readers_notation_too(desk, draft, editor):
    table_of(draft, "groups").cells.filter(key="1|premium").update(figure=Decimal("1.125"))
    difference = compare(spec_of(first_version("ve-2003")), spec_of(draft))
    with act():
        record_change(draft, editor, "Workbook imported", difference.for_log(), "")
    desk.cookies["django_language"] = "es"
    assert "5,50 1,125" in latest_entry(desk)


def test_a_long_list_of_changes_says_that_it_is_cut(desk, draft, editor, monkeypatch):
    monkeypatch.setattr(logged_changes, "MOST_CHANGES_SHOWN", 5)
    raise_tables(draft, ["groups"], Decimal(100), None, "half_up", editor)
    page = latest_entry(desk)
    assert "Changes: 69" in page and "The first 5 are shown." in page


def test_a_quote_kept_as_an_example_and_a_changed_setting_are_named(desk, draft, editor):
    change = {"field": "hidden", "label": "Hidden", "from": False, "to": True}
    with act():
        log.record(log.Action.DRAFT_CHANGED, editor, draft, example="example_9")
        log.record(log.Action.DECREE_CHANGED, editor, draft.decree, changes=[change])
    listed = words(desk.get("/log/"))
    assert "Draft changed Worked example “example_9”" in listed and "Decree changed Hidden" in listed
    assert "Hidden No Yes" in latest_entry(desk)
