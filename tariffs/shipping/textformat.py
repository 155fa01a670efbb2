"""Reads a tariff folder: YAML files written to be checked beside the decree. See docs/maintainers/tariff-files.md."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

import yaml
from pydantic import ValidationError

from ..engine.jsontext import read_json, storable
from ..engine.messages import Refused
from ..engine.shares import share_faults
from ..engine.spec import LANGUAGES, Spec, StepKind
from ..wording.languages import is_language_code
from .textgrid import TariffFileError, grid_cells

DATA = Path(__file__).parent.parent / "data"
_TEXT_FIELDS = {"label", "help", "synonyms", "note", "text", "title", "notice", "deductible_basis"}
_KIND_FIELDS = {"refusal": "reason", "warning": "reading", "rounding": "rounding_unit"}
_HEADER = (
    "jurisdiction",
    "decree",
    "valid_from",
    "index_values",
    "example_index_value",
    "number_formats",
    "corrections",
)
_FROM_GRID = "as in the grid"


class _TextLoader(yaml.SafeLoader):
    """Leaves every scalar as text, so that 0.050 is no float and `no` no boolean, and refuses a repeated key."""

    yaml_implicit_resolvers = {"<": [("tag:yaml.org,2002:merge", yaml.SafeLoader.yaml_implicit_resolvers["<"][0][1])]}

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise yaml.MarkedYAMLError(problem=f"repeated key {key.value!r}", problem_mark=key.start_mark)
            seen.add(str(key.value))
        return node


@dataclass(frozen=True)
class TariffFolder:
    jurisdiction: dict[str, Any]
    decree: dict[str, Any]
    valid_from: str
    index_values: list[dict[str, str]]
    example_index_value: dict[str, str] | None
    spec: Spec


def shipped_folders() -> list[Path]:
    return sorted(path.parent for path in DATA.glob("*/decree.yaml"))


def read_yaml(path: Path) -> dict[str, Any]:
    with _naming(path):
        return _load(path.read_bytes())


def read_corrections(folder: Path) -> list[dict[str, Any]]:
    """Oldest first. Each `replaces` the transcription with that content hash, and has its `reasons`."""
    path = folder / "corrections.yaml"
    entries = read_yaml(path)["corrections"] if path.exists() else []
    with _naming(path):
        return [entry | {"reasons": list(map(_with_texts, entry["reasons"]))} for entry in entries]


def read_spec(text: str) -> Spec:
    """A tariff's content from one text, without the keys of the decree that holds it."""
    return _spec(_load(text))


def read_folder(folder: Path) -> TariffFolder:
    content: dict[str, Any] = {}
    for path in sorted(folder.glob("*.yaml")):
        for key, value in read_yaml(path).items():
            if key in content:
                raise TariffFileError(f"{path}: {key} is already in another file")
            content[key] = value
    with _naming(folder):
        header = {key: content.pop(key, None) for key in _HEADER}
        if missing := [key for key in ("jurisdiction", "decree", "valid_from") if not header[key]]:
            raise TariffFileError(f"{missing[0]} is missing")
        return TariffFolder(
            header["jurisdiction"] | {"name": _texts(header["jurisdiction"]["name"])},
            _with_texts(header["decree"]),
            header["valid_from"],
            header["index_values"] or [],
            header["example_index_value"],
            _spec(content),
        )


@contextmanager
def _naming(place: object) -> Iterator[None]:
    """Put the place before any error from within."""
    try:
        yield
    except Refused as refused:
        raise TariffFileError(f"{place}: {refused.refusal.message}") from None
    except (TariffFileError, yaml.YAMLError) as error:
        raise TariffFileError(f"{place}: {error}") from None
    except (AttributeError, LookupError, TypeError) as error:
        raise TariffFileError(
            f"{place}: not laid out as docs/maintainers/tariff-files.md describes ({error})"
        ) from error


def _load(text: str | bytes) -> dict[str, Any]:
    content = yaml.load(text, _TextLoader)
    if not isinstance(content, dict):
        raise TariffFileError("expected keys and their values")
    content.pop("shared", None)
    return content


def _spec(content: dict[str, Any]) -> Spec:
    document = {
        key: list(_rows(key, value)) if isinstance(value, dict | list) else value for key, value in content.items()
    }
    try:
        spec = Spec.model_validate(document)
    except ValidationError as error:
        places = [f"{_place(document, problem['loc'])}: {problem['msg']}" for problem in error.errors()]
        raise TariffFileError("; ".join(places)) from None
    for table in spec.tables:
        for cell, message in share_faults(table):
            raise TariffFileError(f"tables > {table.code} > {' | '.join(cell.key)}: {message}")
    return spec


def _place(document: dict[str, Any], location: tuple[int | str, ...]) -> str:
    parts = list(location)
    if len(parts) > 1:
        parts[1] = document[str(parts[0])][parts[1]].get("code", parts[1])
    return " > ".join(map(str, parts))


def _texts(value: str | dict[str, str]) -> dict[str, str]:
    """`English | Español | Português`, one text for all three, or a mapping from any languages' codes."""
    if isinstance(value, dict) or not value:
        return value or {}
    parts = value.split(" | ")
    if len(parts) not in (1, len(LANGUAGES)):
        raise TariffFileError(f"{value!r} should hold one text, or one for each of {', '.join(LANGUAGES)}")
    return dict(zip(LANGUAGES, parts * len(LANGUAGES), strict=False))


def _with_texts(row: dict[str, Any]) -> dict[str, Any]:
    return {key: _texts(value) if key in _TEXT_FIELDS else value for key, value in row.items()}


def _is_label(row: str | dict[str, Any]) -> bool:
    """`code: label`, where the label may be a mapping such as `{fr: Essence, vi: Xăng}`."""
    if not isinstance(row, dict):
        return True
    return bool(row) and all(is_language_code(key) and key not in get_args(StepKind) for key in row)


def _rows(part: str, rows: dict[str, Any] | list[Any]) -> Iterator[dict[str, Any]]:
    if isinstance(rows, dict):
        rows = [{"code": code, **({"label": row} if _is_label(row) else row)} for code, row in rows.items()]
    for row in rows:
        with _naming(f"{part} > {row.get('code')}"):
            row = _with_texts(row)
            if part == "factors" and "choices" in row:
                row["choices"] = list(_rows("choices", row["choices"]))
            elif part == "steps":
                row = _step(row)
            elif part == "tables":
                row = _table(row)
            elif part == "examples":
                row["request"] = storable(read_json(row.get("request", "")))
        yield row


def _step(row: dict[str, Any]) -> dict[str, Any]:
    """`surcharge: 20` gives both a step's kind and its amount."""
    kinds = [kind for kind in get_args(StepKind) if kind in row]
    if len(kinds) != 1:
        raise TariffFileError(f"a step has exactly one of {', '.join(get_args(StepKind))}")
    return {"kind": kinds[0], _KIND_FIELDS.get(kinds[0], "amount"): row.pop(kinds[0]), **row}


def _axis(axis: dict[str, Any], across: bool, in_grid: list[str]) -> dict[str, Any]:
    axis = _with_texts(axis)
    kind = "bands" if "bands" in axis else "choices"
    headings = axis.pop(kind, [])
    printed = axis.pop("printed", {})
    labels = (
        headings if isinstance(headings, dict) else dict.fromkeys(in_grid if headings == _FROM_GRID else headings, "")
    )
    if unknown := printed.keys() - labels.keys():
        raise TariffFileError(f"no heading {unknown.pop()!r}")
    keys = [{"key": key, "label": _texts(label), "printed": printed.get(key, "")} for key, label in labels.items()]
    return {**axis, "kind": kind, "across": across, "keys": keys}


def _table(table: dict[str, Any]) -> dict[str, Any]:
    rows = table.pop("rows", [])
    lines = [[part.strip() for part in line.split("|", len(rows))] for line in table.pop("grid", "").splitlines()]
    down = [_axis(axis, False, [line[n] for line in lines]) for n, axis in enumerate(rows)]
    across = [_axis(axis, True, []) for axis in table.pop("columns", [])]
    cells = list(grid_cells(lines, down, across, table.get("unit") == "class"))
    names = [axis.get("name") for axis in down + across]
    for mark in map(_with_texts, table.pop("marks", [])):
        at = {name: keys if isinstance(keys, list) else [keys] for name, keys in mark.pop("at", {}).items()}
        marked = [c for c in cells if all(n in names and c["key"][names.index(n)] in keys for n, keys in at.items())]
        if not marked:
            raise TariffFileError(f"no cell at {at}")
        for cell in marked:
            cell.update(mark)
    return {**table, "axes": down + across, "cells": cells}
