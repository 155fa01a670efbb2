"""Bands of numbers, written so that each edge says whether it is included: `7`, `3..6`, `<=2`, `>2 <=5`, `>12`."""

import re
from dataclasses import dataclass
from decimal import Decimal

_EDGE = r"(-?[0-9]{1,13}(?:\.[0-9]{1,10})?)"
_CLOSED = re.compile(rf"{_EDGE}(?: *\.\. *{_EDGE})?")
_OPEN = re.compile(rf"(?:>(=?) *{_EDGE})? *(?:<(=?) *{_EDGE})?")
INFINITY = Decimal("Infinity")


@dataclass(frozen=True, slots=True)
class Band:
    low: Decimal
    high: Decimal
    includes_low: bool = True
    includes_high: bool = True

    def __contains__(self, value: Decimal) -> bool:
        return (value >= self.low if self.includes_low else value > self.low) and (
            value <= self.high if self.includes_high else value < self.high
        )

    def ends_before(self, other: "Band") -> bool:
        return self.high < other.low or (self.high == other.low and not (self.includes_high and other.includes_low))

    def overlaps(self, other: "Band") -> bool:
        return not (self.ends_before(other) or other.ends_before(self))


def parse_band(text: str) -> Band | None:
    text = text.strip()
    if closed := _CLOSED.fullmatch(text):
        band = Band(Decimal(closed[1]), Decimal(closed[2] or closed[1]))
    elif text and (edges := _OPEN.fullmatch(text)):
        band = Band(Decimal(edges[2] or -INFINITY), Decimal(edges[4] or INFINITY), bool(edges[1]), bool(edges[3]))
    else:
        return None
    return None if band.ends_before(band) else band
