"""Importing rate cells from a CSV file, against django-import-export's defaults.

Ours is timed whole: finding the encoding and the number format, checking each heading and figure, comparing with the
table for the preview, saving, and the audit entry. The other is a plain ModelResource, from its own parse of the file.
CELLS sets the size (10,000). DATABASE_URL, if set, must name an empty database.
"""

import os
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import date
from io import StringIO
from typing import Any

import django

ROUNDS = 3
COLUMNS = 20


def run() -> None:
    rows = int(os.environ.get("CELLS", 10_000)) // COLUMNS
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(TARIFARIO_HOME=home, DJANGO_SETTINGS_MODULE="config.settings")
        django.setup()
        from django.core.management import call_command

        call_command("setup", stdout=StringIO())
        print("| cells | Tarifario | django-import-export's defaults | ratio | target |\n| --- |" + " ---: |" * 4)
        seconds = [list(_one_round(number, rows)) for number in range(ROUNDS)]
        for stage, timings in zip(("new", "changed"), zip(*seconds, strict=True), strict=True):
            ours, theirs = (rows * COLUMNS / statistics.median(each) for each in zip(*timings, strict=True))
            speeds = f"{ours:,.0f} rows/s | {theirs:,.0f} rows/s | {ours / theirs:.1f}×"
            print(f"| {rows * COLUMNS:,} {stage} | {speeds} | at least 5× |")


def _one_round(number: int, rows: int) -> Iterator[tuple[float, float]]:
    """Each contender fills an empty table of its own, and then changes every figure in it."""
    ours, theirs = _empty_tables(f"cells-{number}", rows)
    for rise in (0, 7):
        cells = [(row, zone, f"{100 + row + rise}.{zone:02}") for row in range(rows) for zone in range(COLUMNS)]
        our_file = "size,zone,figure\n" + "".join(f"{row},{zone},{figure}\n" for row, zone, figure in cells)
        ids = dict(theirs.cells.values_list("key", "pk"))
        their_file = "id,table,key,figure\n" + "".join(
            f"{ids.get(f'{row}|{zone}', '')},{theirs.pk},{row}|{zone},{figure}\n" for row, zone, figure in cells
        )
        yield _timed(_import_ours, ours, our_file), _timed(_import_by_default, theirs, their_file)
        stored = [dict(table.cells.values_list("key", "figure")) for table in (ours, theirs)]
        assert stored[0] == stored[1] and len(stored[0]) == len(cells)


def _timed(contender: Callable[[Any, str], None], table: Any, text: str) -> float:
    began = time.perf_counter()
    contender(table, text)
    return time.perf_counter() - began


def _empty_tables(code: str, rows: int) -> list[Any]:
    from accounts.models import Jurisdiction
    from tariffs.engine import Spec
    from tariffs.models import Decree, RateTable
    from tariffs.publishing.versions import start_draft

    axes = [
        {"name": name, "kind": "bands", "keys": [{"key": str(key)} for key in range(count)]}
        for name, count in (("size", rows), ("zone", COLUMNS))
    ]
    tables = [{"code": name, "axes": axes} for name in ("ours", "theirs")]
    spec = Spec.model_validate({"regime": "fixed", "currency": "EUR", "tables": tables})
    decree = Decree.objects.create(jurisdiction=Jurisdiction.objects.earliest("pk"), code=code, reference=code)
    return list(RateTable.objects.filter(version=start_draft(decree, spec, date.today(), "Benchmark", None)))


def _import_ours(table: Any, text: str) -> None:
    from tariffs.sheets.importing import propose_table

    propose_table(table, None, text.encode(), None).save("Benchmark")


def _import_by_default(table: Any, text: str) -> None:
    from import_export.resources import modelresource_factory
    from tablib import Dataset

    result = modelresource_factory(table.cells.model)().import_data(Dataset().load(text, "csv"))
    assert not (result.has_errors() or result.has_validation_errors())
