"""What one connection can show of the summary's upkeep. tests/operations/test_log_races.py has the rest."""

import io
from datetime import date
from unittest.mock import Mock

import pytest
from django.core.management import call_command
from django.db import connection
from openpyxl import load_workbook

from common.locks import Busy
from policies.models import Movement
from supervision.models import Return, SummaryMark
from supervision.returns import submit_return
from supervision.summary import folding, freshness, progress
from supervision.summary.progress import Gap, Progress
from tariffs.models import Decree
from tests.audit.test_verify_register import tamper, verify
from tests.office import VAN, Office


class Table(Progress):
    """Its rows are the keys in `model`, a set."""

    def _keys(self, condition, most):
        ranges = [dict(each.children) for each in (condition.children if condition.connector == "OR" else [condition])]
        return sorted(key for key in self.model if any(r["pk__gt"] < key <= r["pk__lte"] for r in ranges))[:most]


def test_a_gap_is_kept_until_all_who_might_fill_it_have_ended(monkeypatch):
    ids = {"oldest": 10, "new": 20}
    monkeypatch.setattr(progress, "_transaction_id", lambda asked: ids["oldest" if "xmin" in asked else "new"])
    monkeypatch.setattr(progress, "_GAPS_A_QUERY", 1)
    table = Table({1, 5, 7}, 0, [])
    assert table.take(99, 10) == [1, 5, 7]
    assert table.gaps == [Gap(1, 4, 20), Gap(5, 6, 20)]
    ids.update(oldest=19, new=30)
    table.model |= {3, 8}
    assert table.take(99, 10) == [3, 8]
    assert table.gaps == [Gap(1, 2, 20), Gap(3, 4, 20), Gap(5, 6, 20)]
    ids.update(oldest=20)
    table.model |= {2, 6, 9}
    assert [table.take(99, 1) for _ in range(4)] == [[2], [6], [9], []]
    assert table.gaps == []


def test_a_gap_from_another_server_is_dated_by_this_one(monkeypatch):
    monkeypatch.setattr(progress, "_transaction_id", lambda _asked: 7)
    table = Table({1, 3, 4}, 3, [Gap(1, 2, 10**12)])
    assert table.take(99, 10) == [4]
    assert table.take(99, 10) == table.gaps == []


@pytest.fixture
def sold(clerk, set_today):
    set_today("2025-06-15")
    desk = Office(clerk)
    policies = [desk.insure("gq-2020", VAN, plate=plate) for plate in ("A-1", "A-2")]
    set_today("2026-06-15")
    return policies


def test_a_report_that_cannot_fold_says_so_on_its_page_and_in_its_downloads(sold, inspector, monkeypatch):
    reader = Office(inspector)
    with monkeypatch.context() as busy:
        busy.setattr(folding, "act_at_once", Mock(side_effect=Busy))
        for page in ("/", "/market/", "/market/gq-2020/", "/returns/"):
            assert reader.read(page).count("slightly behind") == 1
        table = reader.client.get("/market/gq-2020/", {"export": "csv", "table": 1}).getvalue().decode()
        assert "slightly behind" in table.splitlines()[-1]
        workbook = load_workbook(io.BytesIO(reader.client.get("/market/gq-2020/", {"export": "xlsx"}).getvalue()))
        assert "slightly behind" in str(list(workbook["About"].values))
        assert "slightly behind" in reader.printed("/market/gq-2020/?export=pdf")
        busy.setattr(freshness, "_MOST_FOR_SLIGHTLY", 1)
        assert "These figures are incomplete" in reader.read("/market/")
    assert "These figures" not in reader.read("/market/")


def test_a_return_is_never_drawn_from_a_summary_that_is_behind(sold, manager, monkeypatch):
    monkeypatch.setattr(folding, "READ_AT_ONCE", 1)
    monkeypatch.setattr(folding, "SECONDS_FOR_A_READER", 0)
    terms = (manager, Decree.objects.get(code="gq-2020"), date(2025, 12, 31), {})
    with pytest.raises(Busy):
        submit_return(*terms)
    assert not Return.objects.exists()
    folding.keep_up()
    assert SummaryMark.objects.get().movement == Movement.objects.last().pk
    assert submit_return(*terms).lines


def test_a_rebuild_puts_the_lines_totals_right(sold):
    connection.check_constraints()
    tamper("UPDATE policies_linetotal SET amount = '1'")
    assert verify()
    call_command("summarise", "--rebuild", stdout=io.StringIO())
    assert verify() == []
