"""Draws a return's lines from the register: the period's own, and what has changed in earlier ones."""

import hashlib
import json
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from common.period import Period
from tariffs.engine.arithmetic import ZERO, plain, tidy
from tariffs.engine.term import DAY

from .books import BookOfBusiness
from .models import MarketTotal, Return, ReturnStatus
from .return_periods import Owed
from .summary.figures import Figures, figures_by

_EVER = date(1800, 1, 1)


@dataclass(frozen=True)
class Line:
    currency: str
    category: str
    earlier: bool
    figures: Figures
    expenses: Decimal = ZERO

    @property
    def key(self) -> str:
        return f"{'earlier' if self.earlier else 'expenses'}-{self.currency}-{self.category}"

    def as_json(self) -> dict[str, Any]:
        amounts = {**vars(self.figures), "expenses": self.expenses}
        written = {name: v if isinstance(v, int) else plain(tidy(v)) for name, v in amounts.items() if v}
        return {"currency": self.currency, "category": self.category, "earlier": self.earlier, **written}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Line":
        numbers: dict[str, Any] = {name: type(zero)(stored.get(name, 0)) for name, zero in vars(Figures()).items()}
        expenses = Decimal(stored.get("expenses", 0))
        return cls(stored["currency"], stored["category"], stored["earlier"], Figures(**numbers), expenses)


def digest_of(lines: list[Line]) -> str:
    return hashlib.sha256(json.dumps([line.as_json() for line in lines], sort_keys=True).encode()).hexdigest()


def draw_lines(owed: Owed, period: Period) -> list[Line]:
    """A late change is what the register now holds for earlier periods, less all that was declared for them."""
    owners = {"insurer": owed.insurer, "decree": owed.timeline.decree}
    totals = MarketTotal.objects.filter(**owners)
    earlier_returns = Return.objects.filter(**owners)
    parts: dict[Any, list[Figures]] = defaultdict(list)
    for key, figures in figures_by(totals, Period(_EVER, period.starts - DAY), "currency", "category").items():
        parts[key].append(figures)
    # Expenses are typed, so the register cannot correct them. After a query, the insurer is given room to.
    correctable = set()
    queried = set(earlier_returns.filter(thread__status=ReturnStatus.QUERIED))
    for earlier in earlier_returns:
        for line in map(Line.from_json, earlier.lines):
            parts[line.currency, line.category].append(-line.figures)
            if earlier in queried:
                correctable.add((line.currency, line.category))
    own = figures_by(totals, period, "currency", "category")
    lines = [Line(currency, category, False, figures) for (currency, category), figures in own.items()]
    for (currency, category), group in parts.items():
        late = replace(Figures.sum(group), in_force=0)
        book = BookOfBusiness(owed.timeline, currency, period.until)
        # Less than the smallest coin is not declared, and so is carried on until it is one.
        if any(book.money(value) for value in vars(late).values()):
            lines.append(Line(currency, category, True, late))
        elif (currency, category) in correctable:
            lines.append(Line(currency, category, True, Figures()))
    order = BookOfBusiness(owed.timeline, "", period.until).in_order({line.category for line in lines})
    return sorted(lines, key=lambda line: (line.currency, line.earlier, order.index(line.category)))
