"""The categories and questions that found tables are looked up by. Those that the draft has are used again."""

from decimal import Decimal
from typing import Any

from spreadsheets import fold

from ..engine import Spec
from ..engine.kinds import result_name
from ..engine.spec import Category, Choice, Factor, Texts
from .bands import Reading, are_whole, unit_of
from .codes import free_code
from .found import Dimension, Use

Scope = tuple[str, ...]


def _is_called(part: Category | Choice | Factor, label: str) -> bool:
    return label in part.label.values() or any(fold(text) == fold(label) != "" for text in part.label.values())


class Questions:
    def __init__(self, draft: Spec, language: str) -> None:
        self.language = language
        self.categories = list(draft.categories)
        self.factors = list(draft.factors)
        rows = (*draft.factors, *draft.schemes, *draft.steps)
        # Questions, schemes and steps share their names.
        self.names = {row.code for row in rows} | {
            name for step in draft.steps for name in (result_name(step), step.stack)
        }

    def texts(self, label: str) -> Texts:
        return {self.language: label}

    def new_name(self, label: str, fallback: str) -> str:
        name = free_code(label, self.names, fallback)
        self.names.add(name)
        return name

    def find_category(self, label: str) -> str | None:
        return next((category.code for category in self.categories if _is_called(category, label)), None)

    def category(self, label: str, source: str) -> str:
        code = self.find_category(label)
        if code is None:
            code = free_code(label, [category.code for category in self.categories])
            self.categories.append(Category(code=code, label=self.texts(label), source=source))
        return code

    def number(self, dimension: Dimension, readings: list[Reading], scope: Scope, source: str) -> str:
        unit = unit_of(dimension)
        kind = "whole" if are_whole(readings, unit) else "number"
        takes_zero = any(each.band.low == 0 for each in readings) or (unit and unit.code in ("years", "claims"))
        minimum = Decimal(0) if takes_zero else None
        return self.amount(dimension.name, scope, source, kind=kind, unit=dimension.unit, minimum=minimum)

    def amount(self, label: str, scope: Scope, source: str, **fields: Any) -> str:
        for factor in self._namesakes(label):
            if factor.kind in ("whole", "number") and fold(factor.unit) == fold(fields["unit"]):
                return self._share(factor, scope)
        return self._add(label, scope, source, **fields).code

    def choice(self, dimension: Dimension, scope: Scope, source: str) -> tuple[str, dict[int, str]]:
        """The question's code, and that of the choice for each heading."""
        kind = "list" if dimension.use == Use.SEVERAL else "choice"
        for factor in self._namesakes(dimension.name):
            codes = {
                n: each.code for n, text in dimension.kept.items() for each in factor.choices if _is_called(each, text)
            }
            fits = len(set(codes.values())) == len(dimension.kept)
            is_complete = dimension.use == Use.OPTIONAL or len(codes) == len(factor.choices)
            if factor.kind == kind and fits and is_complete and (dimension.use != Use.CHOICE or not factor.optional):
                return self._share(factor, scope), codes
        codes = choice_codes(dimension)
        choices = [Choice(code=codes[number], label=self.texts(text)) for number, text in dimension.kept.items()]
        optional = dimension.use != Use.CHOICE
        return self._add(dimension.name, scope, source, kind=kind, choices=choices, optional=optional).code, codes

    def factor(self, code: str) -> Factor:
        return next(factor for factor in self.factors if factor.code == code)

    def _namesakes(self, label: str) -> list[Factor]:
        """Only questions that any category could be asked as they stand."""
        codes = [factor.code for factor in self.factors]
        plain = (each for each in self.factors if not each.when and not each.parent and codes.count(each.code) == 1)
        return [factor for factor in plain if _is_called(factor, label)]

    def _share(self, factor: Factor, scope: Scope) -> str:
        categories = tuple(dict.fromkeys([*factor.categories, *scope])) if factor.categories and scope else ()
        self.factors[self.factors.index(factor)] = factor.model_copy(update={"categories": categories})
        return factor.code

    def _add(self, label: str, scope: Scope, source: str, **fields: Any) -> Factor:
        code = self.new_name(label, "question")
        self.factors.append(Factor(code=code, categories=scope, label=self.texts(label), source=source, **fields))
        return self.factors[-1]


def choice_codes(dimension: Dimension) -> dict[int, str]:
    codes: dict[int, str] = {}
    for number, heading in dimension.kept.items():
        codes[number] = free_code(heading, set(codes.values()))
    return codes
