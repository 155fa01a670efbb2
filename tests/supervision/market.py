"""A small market, entered through the real pages, and a way to read a report's tables back."""

import io
from types import SimpleNamespace

from openpyxl import load_workbook

from tests.office import CARGO_SHIP

MOTORCYCLE = {"category": "3", "engine_cc": "125", "province": "madrid"}


def two_ships(alfa, beta, set_today):
    """Both pay 800,000 a year. Alfa's has a claim, and grows to 930,000. Beta's is cancelled with a refund."""
    set_today("2025-10-01")
    grown = alfa.insure("cv-maritime", CARGO_SHIP, "2025-07-01", ship_number="A-1")
    cancelled = beta.insure("cv-maritime", CARGO_SHIP, "2025-10-01", ship_number="B-1", holder_id="H-2")
    set_today("2025-12-20")
    claim = alfa.claim(grown, "2025-12-10")
    alfa.on_claim(claim, "reserve", damage="cargo", amount="300000")
    alfa.pay_claim(claim, "100000", "cargo")
    set_today("2026-02-01")
    assert alfa.endorse(grown, "use", CARGO_SHIP | {"gross_tonnage": "2000"}, starts="2026-01-01").premium == 64466
    assert beta.cancel(cancelled, "request", "2026-02-01").premium == -530410
    set_today("2026-06-15")
    return SimpleNamespace(grown=grown, cancelled=cancelled, claim=claim)


def tables(office, url, **query):
    """A page's tables by title, each as its rows by name, with every figure as text."""
    response = office.client.get(url, query)
    assert response.status_code == 200
    return {
        table.title: {
            " ".join(filter(None, [row[0].value, row[0].remark])): [str(cell.value) for cell in row[1:]]
            for row in [*table.body, *([table.foot] if table.total and table.rows else [])]
        }
        for table in response.context["report"].tables
    }


def workbook(office, url, **query):
    response = office.client.get(url, {**query, "export": "xlsx"})
    book = load_workbook(io.BytesIO(b"".join(response.streaming_content)))
    return {sheet.title: [list(row) for row in sheet.values] for sheet in book}
