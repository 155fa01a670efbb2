"""Turns the trails of a rating into its lines, levies, terms and warnings."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from .arithmetic import EXACT, ZERO, tidy
from .program import PREMIUM_KINDS, Program, result_name
from .spec import Cell, Reading, Scheme, Step, Table
from .trail import Read, Trail


@dataclass(frozen=True)
class Line:
    rule: Step | Scheme
    item: str | None
    figure: Any
    basis: Decimal | None
    reads: tuple[Read, ...]
    names_read: frozenset[str]
    amount: Decimal = ZERO
    maximum_amount: Decimal | None = None


@dataclass(frozen=True)
class MarkedCell:
    table: Table
    cell: Cell


def _lines_of(program: Program, trail: Trail) -> dict[tuple[int, str | None], Line]:
    lines, running = {}, ZERO
    for position, taken in enumerate(trail.taken):
        rule, amount = program.rules[taken.step], ZERO
        if rule.kind in PREMIUM_KINDS and taken.result is not None:
            # Differences of the running premium, so that the lines add up whatever was divided on the way.
            amount, running = tidy(EXACT.subtract(tidy(taken.result), running)), tidy(taken.result)
        elif taken.result is not None:
            amount = settled(taken.result)
        reads = tuple(read for read in trail.reads if read.before == position and read.lookup.step == taken.step)
        lines[taken.step, taken.item] = Line(
            rule, taken.item, taken.figure, taken.basis, reads, program.names_read[taken.step], amount
        )
    return lines


def settled(amount: Decimal) -> Decimal:
    """An amount as it was rounded, or tidied where nothing rounded it."""
    return amount if -int(amount.as_tuple().exponent) <= 2 else tidy(amount)


def all_lines(program: Program, low: Trail, high: Trail | None) -> list[Line]:
    """Every step taken, with its amount in the minimum and, where that differs, in the maximum."""
    lines = _lines_of(program, low)
    if high is None:
        return list(lines.values())
    upper = _lines_of(program, high)
    merged = []
    for key in sorted(lines | upper, key=lambda key: key[0]):
        line = lines.get(key) or replace(upper[key], amount=ZERO)
        if isinstance(line.rule, Step) and line.rule.on_maximum and key in upper:
            line = upper[key]
        merged.append(replace(line, maximum_amount=upper[key].amount if key in upper else ZERO))
    return merged


def premium_lines(lines: list[Line]) -> list[Line]:
    return [line for line in lines if _explains_premium(line)]


def _explains_premium(line: Line) -> bool:
    if isinstance(line.rule, Scheme):
        return True
    if line.rule.kind in ("rounding", "minimum", "maximum"):
        return bool(line.amount or line.maximum_amount)
    return line.rule.kind in PREMIUM_KINDS or (line.rule.kind == "value" and not line.rule.hidden)


def levy_lines(lines: list[Line]) -> list[Line]:
    return [line for line in lines if line.rule.kind in ("levy", "fee")]


def term_lines(lines: list[Line]) -> dict[str, Line]:
    return {result_name(line.rule): line for line in lines if isinstance(line.rule, Step) and line.rule.kind == "term"}


def warnings(program: Program, trails: list[Trail], readings: Mapping[str, Reading]) -> list[MarkedCell | Reading]:
    found: dict[object, MarkedCell | Reading] = {}
    for trail in trails:
        for read in trail.reads:
            if read.cell.status in ("corrected", "doubtful"):
                table = read.lookup.index.table
                found[table.code, read.cell.key] = MarkedCell(table, read.cell)
        for taken in trail.taken:
            rule = program.rules[taken.step]
            if isinstance(rule, Step) and rule.reading and (rule.kind == "warning" or readings[rule.reading].warns):
                found[rule.reading] = readings[rule.reading]
    return list(found.values())
