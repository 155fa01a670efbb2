"""Turns the trails of a rating into its lines, levies, terms and warnings."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal, getcontext, setcontext
from operator import attrgetter
from typing import Any

from .arithmetic import EXACT, SHOWN_PLACES, ZERO, settled
from .program import Program, result_name
from .spec import Cell, Reading, Scheme, Step, Table
from .trail import Read, ReadRow, Trail

__all__ = ["Line", "MarkedCell", "all_lines", "levy_lines", "premium_lines", "settled", "term_lines", "warnings"]
_NUMBER = attrgetter("number")


@dataclass(slots=True)
class Line:
    rule: Step | Scheme
    item: str | None
    figure: Any
    basis: Decimal | None
    reads: tuple[Read, ...]
    names_read: frozenset[str]
    amount: Decimal
    maximum_amount: Decimal | None
    # The rule's place in its program, and its part in the explanation.
    number: int
    role: str


@dataclass(frozen=True)
class MarkedCell:
    table: Table
    cell: Cell


def all_lines(program: Program, low: Trail, high: Trail | None) -> list[Line]:
    """Every step taken that is shown, with its amount in the minimum and, where that differs, in the maximum."""
    callers = getcontext()
    setcontext(EXACT)
    try:
        return _all_lines(program, low, high)
    finally:
        setcontext(callers)


def _all_lines(program: Program, low: Trail, high: Trail | None) -> list[Line]:
    lines: dict[tuple[int, str | None], Line] = {}
    rules, roles, names_read = program.rules, program.roles, program.names_read
    unchanged, in_order = None if high is None else ZERO, True
    for trail in (low,) if high is None else (low, high):
        running = ZERO
        for number, item, figure, basis, result in trail.taken_rows:
            if not (role := roles[number]):
                continue
            amount = ZERO if result is None else result
            if role == "premium" or role == "limit":
                # Differences of the running premium, so that the lines add up whatever was divided on the way.
                shown = amount.quantize(SHOWN_PLACES)
                amount = (shown - running).normalize() + ZERO
                running = shown
            if trail is low:
                line = Line(rules[number], item, figure, basis, (), names_read[number], amount, unchanged, number, role)
                lines[number, item] = line
            elif both := lines.get((number, item)):
                both.maximum_amount = amount
            else:
                least, in_order = amount if role == "levy" else ZERO, False
                line = Line(rules[number], item, figure, basis, (), names_read[number], least, amount, number, role)
                lines[number, item] = line
    _attach(low.read_rows, lines)
    if high is not None:
        _attach(high.read_rows, lines)
    return list(lines.values()) if in_order else sorted(lines.values(), key=_NUMBER)


def _attach(rows: list[ReadRow], lines: dict[tuple[int, str | None], Line]) -> None:
    """A line keeps the cells that it read for the minimum, or else those for the maximum."""
    mine = None
    for row in rows:
        line = lines.get((row[0].step, row[3]))
        if line is not None and (line is mine or not line.reads):
            line.reads += (tuple.__new__(Read, row),)
            mine = line


def premium_lines(lines: list[Line]) -> list[Line]:
    """A rounding, a minimum or a maximum is shown only where it changed something."""
    return [
        line
        for line in lines
        if line.role in ("premium", "value") or (line.role == "limit" and (line.amount or line.maximum_amount))
    ]


def levy_lines(lines: list[Line]) -> list[Line]:
    return [line for line in lines if line.role == "levy"]


def term_lines(lines: list[Line]) -> dict[str, Line]:
    return {result_name(line.rule): line for line in lines if line.role == "term" and isinstance(line.rule, Step)}


def warnings(program: Program, trails: list[Trail], readings: Mapping[str, Reading]) -> list[MarkedCell | Reading]:
    found: dict[object, MarkedCell | Reading] = {}
    for trail in trails:
        for lookup, cell, _, _ in trail.read_rows:
            if cell.status in ("corrected", "doubtful"):
                found[lookup.index.table.code, cell.key] = MarkedCell(lookup.index.table, cell)
        if program.warns_of:
            for row in trail.taken_rows:
                if code := program.warns_of.get(row[0]):
                    found[code] = readings[code]
    return list(found.values())
