"""How many of the figures that the shipped tariffs hold are read from their decrees' texts into the right place.

    python -m benchmarks.gazette_reading FOLDER [--faults]

FOLDER has a text for each tariff, named after its code, such as ve-2003.txt. `gazette_places.yaml` says under which
title and headings each shipped figure is printed. The reader is given only the text, and nothing is corrected.
"""

import argparse
import os
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import django
import yaml

from tariffs.engine import Spec
from tariffs.engine.bands import Band, parse_band
from tariffs.engine.spec import Axis, Cell, Table

PLACES = Path(__file__).with_name("gazette_places.yaml")
OUTCOMES = ("right", "right, marked", "marked, not placed", "not found", "wrong, unmarked")


@dataclass(frozen=True)
class ReadCell:
    cell: Cell
    # Its table's title and its headings, in small letters and digits only.
    title: str
    headings: list[str]
    bands: list[Band]


def _folded(text: str) -> str:
    from spreadsheets import fold

    return fold(text.replace("<", "lt").replace(">", "gt"))


def _read_cells(spec: Spec) -> Iterator[ReadCell]:
    for table in spec.tables:
        title = _folded(" ".join(table.label.values()))
        labels = [{key.key: _folded(" ".join(key.label.values())) for key in axis.keys} for axis in table.axes]
        for cell in table.cells:
            keys = zip(table.axes, cell.key, strict=True)
            bands = [band for axis, key in keys if axis.kind == "bands" and (band := parse_band(key))]
            yield ReadCell(cell, title, [each[key] for each, key in zip(labels, cell.key, strict=True)], bands)


def _same_band(read: Band, axis: Axis, key: str) -> bool:
    """A tariff writes >1000 <=1500 where its decree prints 1001 to 1500, so the lower ends may differ by one."""
    printed = next(each.printed or each.key for each in axis.keys if each.key == key)
    band = parse_band(printed)
    assert band is not None
    is_near = read.low == band.low or (read.low.is_finite() and band.low.is_finite() and abs(read.low - band.low) <= 1)
    return is_near and (read.high, read.includes_high) == (band.high, band.includes_high)


def _is_under(read: ReadCell, axis: Axis, key: str, patterns: dict[str, str]) -> bool:
    if key in patterns:
        texts = (*read.headings, read.title)
        return all(any(re.search(pattern, text) for text in texts) for pattern in patterns[key].split())
    if axis.kind == "bands":
        return any(_same_band(band, axis, key) for band in read.bands)
    return any(all(word in text for word in key.split("_")) for text in read.headings)


def _printed_figure(cell: Cell) -> Decimal | None:
    """Misprints count as printed. Of a range, the tariff holds the lower end."""
    number = re.match(r"[0-9.]+", cell.printed)
    return Decimal(number[0]) if number else None if cell.printed else cell.figure


def _outcome(cell: Cell, table: Table, where: dict[str, Any], cells: list[ReadCell]) -> str:
    figure = _printed_figure(cell)
    titled = [read for read in cells if re.search(where["title"], read.title)]
    placed = [
        read
        for read in titled
        if all(
            _is_under(read, axis, key, where.get(axis.name, {})) for axis, key in zip(table.axes, cell.key, strict=True)
        )
        and all(any(re.search(pattern, text) for text in read.headings) for pattern in where.get("under", []))
    ]
    unmarked = [read.cell.figure for read in placed if read.cell.status == "ok"]
    if any(each != figure for each in unmarked):
        return "wrong, unmarked"
    if unmarked:
        return "right"
    if placed:
        return "right, marked" if all(read.cell.figure == figure for read in placed) else "marked, not placed"
    elsewhere = {read.cell.status for read in titled if read.cell.figure == figure}
    return "wrong, unmarked" if "ok" in elsewhere else "marked, not placed" if elsewhere else "not found"


def outcomes(shipped: Spec, read: Spec, places: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """For each printed figure: what became of it, and which it is."""
    cells = list(_read_cells(read))
    for table in shipped.tables:
        where = places[table.code]
        for cell in table.cells if isinstance(where, dict) else ():
            if _printed_figure(cell) is not None and not set(cell.key) & set(where.get("not_in_a_table", ())):
                yield _outcome(cell, table, where, cells), f"{table.code} {'|'.join(cell.key)}"


def _row(name: str, counts: Counter[str]) -> str:
    share = (counts["right"] + counts["right, marked"]) / counts.total()
    return (
        f"| {name} | {counts.total():,} | " + " | ".join(f"{counts[each]:,}" for each in OUTCOMES) + f" | {share:.1%} |"
    )


def measure(folder: Path, lists_faults: bool) -> None:
    from tariffs.intake.building import with_tables
    from tariffs.intake.reading import read_gazette
    from tariffs.shipping.textformat import DATA, read_folder

    print(f"| decree | figures | {' | '.join(OUTCOMES)} | in the right place |\n| --- |" + " ---: |" * 7)
    total: Counter[str] = Counter()
    faults = []
    for code, places in yaml.load(PLACES.read_text(), yaml.BaseLoader)["decrees"].items():
        gazette = read_gazette((folder / f"{code}.txt").read_bytes())
        read = with_tables(
            Spec(regime=gazette.regime, currency="XXX"), dict(enumerate(gazette.tables)), gazette.language
        )
        found = list(outcomes(read_folder(DATA / code).spec, read, places))
        counts = Counter(outcome for outcome, _cell in found)
        total += counts
        faults += [f"{outcome}: {code} {cell}" for outcome, cell in found if not outcome.startswith("right")]
        print(_row(code, counts))
    print("\n".join([_row("all", total), *faults * lists_faults]))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--faults", action="store_true", help="list each figure that is not in the right place")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(TARIFARIO_HOME=home, DJANGO_SETTINGS_MODULE="config.settings")
        django.setup()
        measure(arguments.folder, arguments.faults)
