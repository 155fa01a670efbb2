"""The cells of a table's grid in a tariff's text file."""

import re
from collections.abc import Iterator
from itertools import product
from typing import Any

from ..engine.spec import Axis
from ..entries import MISSING, ClassName, Keys, WrittenShare, worded_entry

# Anything in square brackets, `120% of lorry`, or one word.
_ENTRY = re.compile(r"\[([^\]]*)\]|(\S+?\s*%\s+\S+\s+\S+|\S+)")


class TariffFileError(Exception):
    pass


def grid_cells(
    lines: list[list[str]], down: list[dict[str, Any]], across: list[dict[str, Any]], of_classes: bool
) -> Iterator[dict[str, Any]]:
    """Each line is its headings, and then the text of its entries."""
    columns = list(product(*([key["key"] for key in axis["keys"]] for axis in across)))
    for *heading, text in lines:
        entries = [bracketed or bare for bracketed, bare in _ENTRY.findall(text)]
        if len(entries) == 1 and isinstance(worded_entry(entries[0]), WrittenShare):
            entries *= len(columns)
        if len(heading) != len(down) or len(entries) != len(columns) or "|" in entries:
            raise TariffFileError(f"row {heading} should have {len(down)} headings and {len(columns)} figures")
        for column, entry in zip(columns, entries, strict=True):
            key = (*heading, *column)
            yield {"key": key, **_content(entry, key, down + across, of_classes)}


def _content(text: str, key: Keys, axes: list[dict[str, Any]], of_classes: bool) -> dict[str, Any]:
    entry = worded_entry(text, of_classes)
    if isinstance(entry, ClassName):
        return {"class_name": entry.name}
    if entry is None:
        return {"figure": text}
    if not isinstance(entry, WrittenShare):
        return {"status": "missing" if entry == MISSING else "impossible"}
    finders = [{each["key"]: each["key"] for each in axis["keys"]}.get for axis in axes]
    target = entry.target(key, [Axis.model_construct(**axis) for axis in axes], finders)
    if target is None:
        headings = ", ".join(each["key"] for axis in axes for each in axis["keys"])
        raise TariffFileError(f"{' | '.join(key)}: {text!r} names no single cell. The headings are: {headings}")
    return {"share": {"percent": entry.percent, "of": target}}
