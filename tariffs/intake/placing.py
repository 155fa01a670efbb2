"""Fits new steps and categories into a tariff without changing what its own categories pay."""

import re
from collections.abc import Iterable
from typing import TypeVar

from ..engine import Spec
from ..engine.kinds import BASES, DISCRETIONARY, LIMITS, ON_TOP, result_name
from ..engine.spec import Part, Scoped, Step

_ORDER = (BASES, ("coefficient",), ("surcharge",), ("discount",), ("scale",), (*LIMITS, *DISCRETIONARY), ON_TOP)
_STAGES = {kind: stage for stage, kinds in enumerate(_ORDER) for kind in kinds}
_RULES = ("steps", "covers", "particulars", "policy_rules")
Row = TypeVar("Row", bound=Scoped)


def with_step(steps: list[Step], new: Step) -> list[Step]:
    """It goes after its categories' base premiums, and before the first of their steps that is of a later stage."""
    shared = [
        number
        for number, step in enumerate(steps)
        if not step.categories or not new.categories or set(step.categories) & set(new.categories)
    ]
    after = max((number for number in shared if steps[number].kind in BASES), default=-1)
    later = (number for number in shared if number > after and _STAGES.get(steps[number].kind, 0) > _STAGES[new.kind])
    place = next(later, len(steps))
    return [*steps[:place], new, *steps[place:]]


def kept_to_its_categories(draft: Spec) -> Spec:
    """A base step for “all categories” would also charge new ones. It names the present ones instead.

    So does whatever rests on it, and each question that nothing else needs.
    """
    present = tuple(category.code for category in draft.categories)
    if not present:
        return draft
    names: set[str] = set()

    def limited(row: Row, is_limited: bool) -> Row:
        return row.model_copy(update={"categories": present}) if is_limited and not row.categories else row

    rules: dict[str, list[Scoped]] = {part: [] for part in _RULES}
    for part in _RULES:
        for row in getattr(draft, part):
            row = limited(row, getattr(row, "kind", "") in BASES or bool(names & _words([row], draft)))
            rules[part].append(row)
            if isinstance(row, Step) and row.categories:
                names.add(result_name(row))
    general = [row for rows in (*rules.values(), draft.schemes) for row in rows if not row.categories]
    needed = _words(general, draft)
    for factor in reversed(draft.factors):
        needed |= _words([factor], draft) if factor.code in needed or factor.parent in needed else set()
    factors = tuple(limited(each, each.code not in needed and each.parent not in needed) for each in draft.factors)
    return draft.model_copy(update={"factors": factors, **{part: tuple(rows) for part, rows in rules.items()}})


def _words(rows: Iterable[Part], draft: Spec) -> set[str]:
    """The names that the rows may use, with the axes of the tables among them."""
    unread = {"code", "kind", "label", "help", "source", "categories", "choices", "synonyms", "unit"}
    fields = (row.model_dump(exclude=unread, exclude_defaults=True) for row in rows)
    found = set(re.findall(r"\w+", " ".join(str(value) for each in fields for value in each.values()).lower()))
    return found | {axis.name for table in draft.tables if table.code in found for axis in table.axes}
