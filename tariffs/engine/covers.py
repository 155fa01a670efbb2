"""A category's covers, and those of them that one risk has bought, with their figures."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal, DecimalException, localcontext

from .arithmetic import HUNDRED, RATING
from .formula import translate
from .messages import Message, Place, Problem, Refused, gettext_noop
from .questions import Answers, Condition, holds
from .scope import LIST, NUMBER, Scope, Typed
from .spec import Choice, Coverage
from .syntax import FormulaError

LIMITS = ("person_limit", "accident_limit", "term_limit")
FIGURES = (*LIMITS, "deductible", "coinsurance", "insured_value", "total_loss", "depreciation")
Terms = Mapping[str, Decimal]
Figure = Callable[[Answers, Terms], Decimal]


def is_percentage(coverage: Coverage, name: str) -> bool:
    return name in ("coinsurance", "total_loss", "depreciation") or (
        name == "deductible" and bool(coverage.deductible_basis)
    )


def is_possible(coverage: Coverage, name: str, figure: Decimal) -> bool:
    return figure >= 0 and (figure <= HUNDRED or not is_percentage(coverage, name))


@dataclass(frozen=True)
class BoughtCover:
    """`figures` has those that the cover states. One is None where the tariff leaves it blank for this risk."""

    coverage: Coverage
    figures: Mapping[str, Decimal | None]
    # The item that it is for, where the cover is repeated over a list such as perils.
    item: Choice | None = None

    @property
    def code(self) -> str:
        return f"{self.coverage.code}-{self.item.code}" if self.item else self.coverage.code

    @property
    def group(self) -> str:
        """Covers of one group use up the same limits."""
        return self.coverage.limit_group or self.coverage.code


@dataclass(frozen=True)
class CompiledCover:
    coverage: Coverage
    condition: Condition | None
    figures: dict[str, Figure]
    names_read: frozenset[str]

    def bought(self, answers: Answers, terms: Terms) -> Iterator[BoughtCover]:
        if not holds(self.condition, answers):
            return
        figures = {name: _worked_out(figure, answers, terms) for name, figure in self.figures.items()}
        if each := self.coverage.each:
            chosen = (
                choice for choice in answers.questions[each].factor.choices if choice.code in answers.get(each, ())
            )
            yield from (BoughtCover(self.coverage, figures, choice) for choice in chosen)
        else:
            yield BoughtCover(self.coverage, figures)


def _worked_out(figure: Figure, answers: Answers, terms: Terms) -> Decimal | None:
    try:
        with localcontext(RATING):
            return figure(answers, terms)
    except (KeyError, Refused, DecimalException):
        return None


def compile_cover(
    coverage: Coverage, condition: Condition | None, scope: Scope, terms: list[str], problems: list[Problem]
) -> CompiledCover:
    """Its figures may read the answers, and the `terms` that the category's steps give."""
    scope = replace(scope, names=scope.names | {name: Typed(f"terms[{name!r}]", NUMBER) for name in terms}, used=set())
    figures = {}
    for name in (name for name in FIGURES if getattr(coverage, name).strip()):
        try:
            code = translate(getattr(coverage, name), scope, NUMBER).code
        except FormulaError as error:
            problems.append(Problem(Place("covers", coverage.code, name), error.message, error.position))
        else:
            figures[name] = eval(f"lambda answers, terms: {code}", scope.globals)
            stated = getattr(coverage, name).strip()
            if re.fullmatch(r"-?\d+(\.\d+)?", stated) and not is_possible(coverage, name, Decimal(stated)):
                message = Message(gettext_noop("A figure cannot be negative, nor a percentage above a hundred."))
                problems.append(Problem(Place("covers", coverage.code, name), message))
    if coverage.each and getattr(scope.names.get(coverage.each), "kind", "") != LIST:
        message = Message(gettext_noop("A cover can repeat only over a list of choices."))
        problems.append(Problem(Place("covers", coverage.code, "each"), message))
    return CompiledCover(coverage, condition, figures, frozenset(scope.used))
