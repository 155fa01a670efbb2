"""Writes the statements that explain a step as it is taken. They go only into a program's `explain`."""

from .arithmetic import EXACT, SHOWN_PLACES
from .blocks import HIGH, LOW, READS, Block, Statement, is_sided
from .explanation import Explanation, Line, join_maximum, warnings_of
from .kinds import LIMITS, ON_TOP, PREMIUM_KINDS, result_name
from .scope import Scope
from .spec import Reading, Scheme, Spec, Step

RUNTIME = {
    **{each.__name__: each for each in (Explanation, Line, join_maximum, warnings_of)},
    **{name: getattr(EXACT, name) for name in ("add", "subtract", "normalize")},
    "SHOWN_PLACES": SHOWN_PLACES,
}
OPENING = [
    "lines, levy_lines, terms, low_doubts, high_doubts = [], [], {}, [], []",
    "low_shown = high_shown = ZERO",
    "high_mark = 0",  # A program with one side never sets it.
]
_WARNINGS = "warnings_of((low_reads, low_doubts), (high_reads, high_doubts))"
EXPLANATION = f"Explanation(lines, levy_lines, terms, {_WARNINGS}, low_reads)"
# Differences of the running premium, so that the lines add up whatever was divided on the way.
_ADVANCE = "§last, §shown = §shown, §premium.quantize(SHOWN_PLACES)"
_CHANGE = "add(normalize(subtract(§shown, §last)), ZERO)"
_ROLES = (
    dict.fromkeys(PREMIUM_KINDS, "premium")
    | dict.fromkeys(LIMITS, "limit")
    | dict.fromkeys(ON_TOP, "levy")
    | {"term": "term"}
)


def own_side(step: Step) -> str:
    """The side whose figure a levy, a fee or a term of cover takes."""
    return HIGH if step.on_maximum and step.kind in (*ON_TOP, "term") else LOW


def _note(code: str, side: str = "") -> Statement:
    return Statement(code, side, explains=True)


class Notes:
    """For one rule. Ask for them once its block holds every formula, since a line keeps the cells that they read."""

    def __init__(self, spec: Spec, scope: Scope, rule: Step | Scheme, block: Block) -> None:
        self.scope = scope
        self.rule = rule
        self.block = block
        self.doubt = _doubt(spec, rule) if isinstance(rule, Step) else None
        self.reads = self._reads()

    def _reads(self) -> str:
        """Marks where the step's cells begin. Its line keeps those for the minimum, or else those for the maximum."""
        block = self.block
        mark = _note("§mark = len(§reads)")
        in_conditions = READS in "".join(block.conditions)
        if not in_conditions and not any(READS in statement.code for statement in block.body):
            return "()"
        if in_conditions or is_sided("".join(block.conditions)) or self.rule.kind == "term":
            block.opening.append(mark)
        else:
            block.body.insert(0, mark)
        return "(low_reads[low_mark:] or high_reads[high_mark:])"

    def _line(self, figure: str, basis: str = "None", amount: str = "ZERO", maximum: str = "UNCHANGED") -> str:
        role = _ROLES.get(self.rule.kind, "value")
        place = f"{self.scope.constant(self.rule)}, {self.scope.step}, {role!r}, item"
        return f"Line({place}, {figure}, {basis}, {self.reads}, {amount}, {maximum})"

    def warning(self, side: str = "") -> list[Statement]:
        return [_note(f"§doubts.append({self.scope.constant(self.doubt)})", side)] if self.doubt else []

    def premium(self, figure: str, basis: str) -> list[Statement]:
        low = f"lines.append(line := {self._line(figure, basis, _CHANGE)})"
        high = f"line.maximum_amount = {_CHANGE}"
        if is_sided("".join(self.block.conditions)):
            high = f"join_maximum(lines, {self._line(figure, basis, maximum=_CHANGE)})"
        notes = [_note(_ADVANCE), _note(low, LOW), _note(high, HIGH), *self.warning()]
        if self.rule.kind in LIMITS:
            # Shown only where it changed something.
            notes.append(_note("if not (lines[-1].amount or lines[-1].maximum_amount): lines.pop()"))
        return notes

    def value(self, variable: str, hidden: bool = False) -> list[Statement]:
        notes = [] if hidden else [_note(f"lines.append({self._line(variable)})", LOW)]
        if notes and is_sided("".join(self.block.conditions)):
            notes.append(_note(f"join_maximum(lines, {self._line(variable)})", HIGH))
        return [*notes, *self.warning()]

    def levy(self, step: Step, figure: str, basis: str) -> list[Statement]:
        side = own_side(step)
        line = self._line(figure, basis, "levy", "levy" if side == HIGH else "UNCHANGED")
        return [_note(f"levy_lines.append({line})", side), *self.warning(side)]

    def term(self, step: Step, figure: str, only_if: str = "True") -> list[Statement]:
        notes = [_note(f"terms[{result_name(step)!r}] = {self._line(figure)}"), *self.warning()]
        return [_note(f"if {only_if}: {note.code}", own_side(step)) for note in notes]


def _doubt(spec: Spec, step: Step) -> Reading | None:
    """The reading that a step warns of when it is taken."""
    reading = next((reading for reading in spec.readings if reading.code == step.reading), None)
    return reading if reading and (reading.warns or step.kind == "warning") else None
