"""Lays a category's steps out as Python source that works out the minimum and the maximum in one pass.

A variable that may differ between the two is written with the mark `§`. A statement that holds the mark is written
once for each side, and any other statement once for both.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

SIDE = "§"
LOW = "low_"
HIGH = "high_"
# Every lookup notes its cell on the side where it runs, which alone is no reason to run it twice.
READS = f"{SIDE}reads"


def is_sided(code: str) -> bool:
    return SIDE in code.replace(READS, "")


def variable_for(name: str, *codes: str) -> str:
    """The variable that holds a result of these expressions."""
    return SIDE + name if any(map(is_sided, codes)) else name


@dataclass(frozen=True)
class Statement:
    code: str
    only_side: str = ""
    # A running total is kept only if some formula reads this name.
    only_if_read: str = ""
    explains: bool = False


@dataclass
class Block:
    """One step. If it fails, `on_failure` runs and the next step follows."""

    before: list[Statement] = field(default_factory=list)
    items: str = ""
    # Runs for each item, ahead of the conditions.
    opening: list[Statement] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)
    body: list[Statement] = field(default_factory=list)
    on_failure: list[Statement] = field(default_factory=list)


def source_lines(block: Block, sides: Sequence[str], names_read: Collection[str], explaining: bool) -> Iterator[str]:
    def written(statements: list[Statement], sides: Sequence[str], depth: int) -> Iterator[str]:
        for statement in statements:
            if statement.only_if_read and statement.only_if_read not in names_read:
                continue
            if statement.explains and not explaining:
                continue
            for side in sides if is_sided(statement.code) or statement.only_side else sides[:1]:
                if statement.only_side in ("", side):
                    yield "    " * depth + statement.code.replace(SIDE, side)

    yield from written(block.before, sides, 1)
    if not block.body:
        return
    yield "    try:"
    depth = 3 if block.items else 2
    if block.items:
        yield f"        for item in {block.items}:"
    yield from written(block.opening, sides, depth)
    condition = " and ".join(block.conditions) or "True"
    for these in [[side] for side in sides] if is_sided(condition) else [list(sides)]:
        yield "    " * depth + f"if {condition}:".replace(SIDE, these[0])
        yield from list(written(block.body, these, depth + 1)) or ["    " * (depth + 1) + "pass"]
    yield "    except STOPS as error:"
    yield from written(block.on_failure, sides, 2)
    if block.items:
        yield "    item = None"
