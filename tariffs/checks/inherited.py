"""Which of a draft's warnings were already in the version that it amends."""

from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from statistics import median_low

from ..engine import Spec
from ..engine.shares import worked_out
from .findings import Finding

# How far rounding may take one figure from the rise of its whole table.
ROUNDING_SLACK = Decimal("0.005")


def inherited_warnings(now: Iterable[Finding], old: Collection[Finding], spec: Spec, before: Spec) -> Iterator[str]:
    """The fingerprints of those whose figures are the same, or rose with the rest of their table."""
    same = {finding.fingerprint for finding in old}
    places = {_place(finding) for finding in old}
    old_figures = {table.code: {cell.key: cell.figure for cell in worked_out(table).cells} for table in before.tables}
    ratios = {
        table.code: {
            cell.key: cell.figure / was
            for cell in worked_out(table).cells
            if cell.figure and (was := old_figures.get(table.code, {}).get(cell.key))
        }
        for table in spec.tables
    }
    rises = {code: rise for code, found in ratios.items() if found and (rise := median_low(found.values())) != 1}
    for finding in now:
        code = finding.place.code
        rose = code in rises and all(
            abs(ratios[code].get(cell.key, 0) / rises[code] - 1) <= ROUNDING_SLACK for cell in finding.cells
        )
        if finding.fingerprint in same or (rose and _place(finding) in places):
            yield finding.fingerprint


def _place(finding: Finding) -> tuple[object, ...]:
    return finding.kind, finding.place.code, finding.about, *(cell.key for cell in finding.cells)
