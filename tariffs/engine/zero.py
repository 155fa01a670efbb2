"""A question with no minimum takes numbers above zero, and zero too where one of its tables has a band from 0."""

import re
from collections.abc import Iterator

from .arithmetic import ZERO
from .bands import parse_band
from .spec import Axis, Factor, Spec

_LOOKUP = re.compile(r"""\btable\s*\(\s*["'“](\w+)["'”]([^)]*)""", re.IGNORECASE)


def factors_of(spec: Spec, category: str) -> list[Factor]:
    """The category's questions, each with the minimum that holds for it."""
    from_zero = set(_looked_up_from_zero(spec, category))
    return [
        factor.model_copy(update={"minimum": ZERO}) if factor.code in from_zero and _is_unbounded(factor) else factor
        for factor in spec.factors
        if factor.applies_to_category(category)
    ]


def _is_unbounded(factor: Factor) -> bool:
    return factor.kind in ("whole", "number") and factor.minimum is None


def _looked_up_from_zero(spec: Spec, category: str) -> Iterator[str]:
    tables = {table.code: table for table in spec.tables}
    for step in (step for step in spec.steps if step.applies_to_category(category)):
        for code, settings in _LOOKUP.findall(f"{step.amount} {step.applies_to} {step.when}"):
            for axis in filter(_starts_at_zero, tables[code].axes if code in tables else ()):
                stated = re.search(rf"\b{axis.name}\s*==?([^,;]*)", settings.lower())
                yield stated[1].strip() if stated else axis.name


def _starts_at_zero(axis: Axis) -> bool:
    """`0`, `0..5` or `>=0`. A band such as `<=5` says nothing about where the answers begin."""
    bands = (parse_band(key.key) for key in axis.keys if axis.kind == "bands")
    return any(band and band.low == 0 and band.includes_low for band in bands)
