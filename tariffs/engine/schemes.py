"""Compiles a category's bonus-malus schemes: how a period moves each, which claims it counts, and its classes."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from .arithmetic import plain, tidy, to_number
from .blocks import READS
from .carrying import CARRIED, BonusMalus, Turn
from .classes import Standing, among, class_of, headed_classes, named_classes
from .formula import ALL_OF, translate
from .history import CAUSES, next_coefficient, settled_by
from .messages import Message, Place, Problem, Refused, gettext_noop, invalid
from .questions import Question
from .scope import CHOICE, NUMBER, YES_NO, Entries, Scope, Typed, factor_value
from .spec import Factor, Scheme, Spec
from .spec.questions import CLAIM
from .syntax import FormulaError
from .tables import Lookup, Read

PREVIOUS = "previous"
CLAIMS = "claims"
_OF_A_CLAIM = {
    "amount": Typed("record['_amount']", NUMBER),
    "paid": Typed("record['_paid']", YES_NO),
    "cause": Typed("record['_cause']", CHOICE, frozenset(CAUSES)),
}
_PLACE_OF_A_CLAIM = {"nth": Typed("record['_nth']", NUMBER)}
# A pooled line keeps only its totals.
_POOLED_FACTS = frozenset({CLAIMS, "paid", "cause", "nth"})


def claim_questions(spec: Spec) -> list[Factor]:
    if any(factor.code == CLAIM and factor.kind == "records" for factor in spec.factors):
        return []
    return [factor for factor in spec.factors if factor.parent == CLAIM]


def compile_schemes(spec: Spec, category: str, scope: Scope, problems: list[Problem]) -> BonusMalus:
    return _Compiler(spec, category, scope, problems).compiled()


class _Compiler:
    def __init__(self, spec: Spec, category: str, scope: Scope, problems: list[Problem]) -> None:
        self.spec = spec
        self.category = category
        self.scope = scope
        self.problems = problems
        self.schemes = [scheme for scheme in spec.schemes if scheme.applies_to_category(category)]
        asked = claim_questions(spec)
        self.factors = [factor for factor in asked if factor.applies_to_category(category)]
        known = {*scope.categories, *(f.code for f in asked), *(s.code for s in spec.schemes if s.kind in CARRIED)}
        self.result = BonusMalus(self.schemes, known=frozenset(known))
        self.claim_names = _OF_A_CLAIM | {factor.code: factor_value(factor) for factor in self.factors}

    def compiled(self) -> BonusMalus:
        result = self.result
        result.questions = {factor.code: self.question(factor) for factor in self.factors}
        result.classes = {
            scheme.code: classes for scheme in result.carried if (classes := named_classes(scheme, self.spec))
        }
        for scheme in self.schemes:
            result.facts_read[scheme.code] = frozenset()
            if scheme.counts_when.strip():
                self.condition(scheme)
            if scheme.kind in CARRIED:
                self.check_start(scheme)
                result.rules[scheme.code] = getattr(self, scheme.kind)(scheme)
            if scheme.kind in CARRIED and scheme.moves in self.scope.tables:
                result.moves[scheme.code] = self.move(scheme)
            self.check_pooled(scheme)
        return result

    def report(self, scheme: Scheme, field: str, message: Message, position: int | None = None) -> None:
        self.problems.append(Problem(Place("schemes", scheme.code, field), message, position))

    def question(self, factor: Factor) -> Question:
        question = Question(factor)
        try:
            question.default = question.read_default()
        except Refused as refused:
            self.problems.append(Problem(Place("factors", factor.code, "default"), refused.refusal.message))
        return question

    def check_start(self, scheme: Scheme) -> None:
        if scheme.start_class or (scheme.code in self.result.classes and (scheme.start or scheme.kind == "formula")):
            self.check_class(scheme, "start_class", scheme.start_class or scheme.start or "")
        if scheme.start is not None and scheme.start_class and to_number(scheme.start_class) != scheme.start:
            self.report(scheme, "start_class", Message(gettext_noop("Give the start as a number or a name, not both.")))

    def check_class(self, scheme: Scheme, field: str, written: object) -> None:
        try:
            self.result.read_standing(scheme, written)
        except Refused as refused:
            self.report(scheme, field, refused.refusal.message)

    def check_pooled(self, scheme: Scheme) -> None:
        rules = (rule for rule in self.spec.policy_rules if rule.applies_to_category(self.category))
        if self.result.facts_read[scheme.code] - _POOLED_FACTS and any(rule.kind == "pooled_history" for rule in rules):
            template = gettext_noop("A pooled history keeps only the number of claims, their causes and their total.")
            self.report(scheme, "counts_when" if scheme.counts_when else "formula", Message(template))

    def function(self, scheme: Scheme, field: str, scope: Scope, kind: str, arguments: str) -> Any:
        """A formula that cannot be read is reported, and the tariff is then never run."""
        try:
            code = translate(getattr(scheme, field), scope, kind).code
        except FormulaError as error:
            self.report(scheme, field, error.message, error.position)
            code = "None"
        return eval(f"lambda {arguments}: {code.replace(READS, 'turn.reads')}", scope.globals)

    def condition(self, scheme: Scheme) -> None:
        scope = replace(self.scope, names=self.claim_names, tables={}, later=set(), used=set())
        self.result.conditions[scheme.code] = self.function(scheme, "counts_when", scope, YES_NO, "record")
        self.result.facts_read[scheme.code] |= scope.used

    def typed(self, code: str, scheme: Scheme) -> Typed:
        classes = self.result.classes.get(scheme.code)
        return Typed(code, CHOICE, frozenset(classes)) if classes else Typed(code, NUMBER)

    def formula(self, scheme: Scheme) -> Callable[[Turn], Standing]:
        constant = self.scope.constant
        place = self.schemes.index(scheme)
        previous = {each.code: self.typed(f"turn.before[{each.code!r}]", each) for each in self.result.carried}
        of_the_period = {
            "days": Typed("Decimal(turn.period.days)", NUMBER),
            "category": Typed(f"(turn.period.category or {constant(self.category)})", CHOICE, self.scope.categories),
            CLAIMS: Typed("Decimal(len(turn.claims))", NUMBER),
        }
        above = {
            each.code: self.typed(
                f"turn.after[{each.code!r}]" if each.kind in CARRIED else f"turn.measure({constant(each)})", each
            )
            for each in self.schemes[:place]
        }
        own = dict.fromkeys((PREVIOUS, scheme.code), previous[scheme.code])
        scope = replace(
            self.scope,
            names=of_the_period | above | own,
            later={each.code for each in self.schemes[place + 1 :]},
            used=set(),
            entries={CLAIMS: Entries("turn.claims", _PLACE_OF_A_CLAIM | self.claim_names)},
            previous=previous,
        )
        formula = self.function(scheme, "formula", scope, previous[scheme.code].kind, "turn")
        facts = scope.used - above.keys() - own.keys()
        self.result.facts_read[scheme.code] |= {name.removeprefix(ALL_OF) for name in facts}
        if scheme.code in self.result.classes:
            return lambda turn: self.result.read_standing(scheme, formula(turn))
        return lambda turn: settled_by(scheme, formula(turn))

    def carried_coefficient(self, scheme: Scheme) -> Callable[[Turn], Standing]:
        return lambda turn: next_coefficient(scheme, Decimal(turn.before[scheme.code]), len(turn.claims))

    def class_matrix(self, scheme: Scheme) -> Callable[[Turn], Standing]:
        if scheme.table not in self.scope.tables:
            return lambda turn: turn.before[scheme.code]
        next_class = self.class_in(scheme, "table")
        if scheme.code not in self.result.classes and (axes := self.scope.tables[scheme.table].axes):
            self.result.rows[scheme.code] = axes[0]
        return lambda turn: next_class(turn.reads, (turn.before[scheme.code], Decimal(len(turn.claims))))

    def class_in(self, scheme: Scheme, field: str) -> Callable[[list[Read], tuple[Standing, ...]], Standing]:
        """Reads a class of this scheme from the table that the field names, whose every cell has to hold one."""
        code = getattr(scheme, field)
        result = self.result
        index = self.scope.tables[code]
        names = self.scope.class_names.get(code)
        for name in names or dict.fromkeys(filter(None, map(class_of, index.table.cells))):
            self.check_class(scheme, field, name)
        reader = Lookup(index, ("history",) * len(index.axes)).reader

        def read(reads: list[Read], values: tuple[Standing, ...]) -> Standing:
            figure = reader(reads, values)
            assert figure is not None
            return result.read_standing(scheme, names[int(figure)] if names else figure)

        return read

    def move(self, scheme: Scheme) -> Callable[[Standing], Standing]:
        table = self.scope.tables[scheme.moves].table
        moved = self.class_in(scheme, "moves")
        headed = headed_classes(table)

        def move(earlier: Standing) -> Standing:
            heading = among(headed, earlier) if headed else to_number(earlier)
            if heading is None:
                shown = earlier if isinstance(earlier, str) else plain(tidy(earlier))
                template = gettext_noop("The table “%(table)s” has no rate for %(value)s.")
                raise invalid("history", template, table=table.label or table.code, value=shown)
            return moved([], (heading,))

        return move
