"""What the drop-downs that write a formula and its help have to offer. static/js/composer.js draws them."""

import ast
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.language import decimal_mark, pick

from ..engine import Spec
from ..engine.classes import named_classes
from ..engine.tables import key_choices
from ..wording.prose.formulas import COMPARISONS, Vocabulary
from ..wording.words import axis_label, key_label

_TESTS = {"=": ast.Eq, "<>": ast.NotEq, "<": ast.Lt, "<=": ast.LtE, ">": ast.Gt, ">=": ast.GtE}
_EXAMPLES = (
    "days / 365",
    "ceil(days / 30)",
    "max(premium * 0.1, 500)",
    "round(premium, 100)",
    "if(annual, 1, 0.5)",
    "if(annual, 1, days / days_in_year)",
    "months > 3 and not annual",
)
_KINDS = {"whole": "number", "number": "number", "yes_no": "yes_no", "choice": "choice", "list": "list"}


def formula_names(spec: Spec, in_step: bool) -> dict[str, str]:
    """The kind of each name that a drop-down can offer. Only a step sees more than the answers."""
    kinds = {factor.code: _KINDS[factor.kind] for factor in spec.factors if factor.kind in _KINDS and not factor.parent}
    kinds["category"] = "choice"
    if in_step:
        kinds |= dict.fromkeys(("years", "year", "days_in_year"), "number") | kinds
        kinds |= {scheme.code: "choice" if named_classes(scheme, spec) else "number" for scheme in spec.schemes}
        kinds |= {step.sets or step.code: "number" for step in spec.steps if step.kind in ("value", "term")}
        kinds |= {"days": "number", "months": "number", "annual": "yes_no", "premium": "number", "bound": "choice"}
    return kinds


def axis_names(spec: Spec) -> dict[str, str]:
    """The kind of each name that a table can be looked up by. A repeated group's questions are among them."""
    grouped = {factor.code: _KINDS[factor.kind] for factor in spec.factors if factor.parent and factor.kind in _KINDS}
    return {code: kind for code, kind in (grouped | formula_names(spec, True)).items() if code != "premium"}


def composer_data(spec: Spec, in_step: bool) -> dict[str, Any]:
    vocabulary = Vocabulary(spec)
    kinds = formula_names(spec, in_step)
    names = [
        {"code": c, "label": vocabulary.labels[c], "kind": kind, "choices": list(vocabulary.choices.get(c, {}).items())}
        for c, kind in kinds.items()
    ]
    groups = {factor.code: factor.parent for factor in spec.factors if factor.parent}
    tables = [
        {
            "code": table.code,
            "label": pick(table.label, table.code),
            "group": next((groups[axis.name] for axis in table.axes if axis.name in groups), ""),
            "axes": [
                {
                    "name": axis.name,
                    "label": axis_label(axis),
                    "answered": axis.name in kinds or axis.name in groups,
                    "headings": [(key_choices(key.key)[0], key_label(axis, key.key)) for key in axis.keys],
                }
                for axis in table.axes
                if axis.kind == "choices" and kinds.get(axis.name) != "yes_no"
            ],
        }
        for table in vocabulary.tables.values()
    ]
    words = {
        "question": _("Question"),
        "test": _("Test"),
        "value": _("Value"),
        "yes": _("is yes"),
        "no": _("is no"),
        "includes": _("includes"),
        "lacks": _("does not include"),
        "add": _("Add a condition"),
        "remove": _("Remove"),
        "joiner": _("It applies when"),
        "and": _("all of these hold"),
        "or": _("any of these holds"),
        "source": _("Take it from"),
        "typed": _("The figure or formula typed below"),
        "tables": _("Tables"),
        "numbers": _("Answers and values"),
        "answer": _("As answered"),
        "times": _("Multiplied by"),
    }
    tests = {sign: str(COMPARISONS[operator]) for sign, operator in _TESTS.items()}
    steps = {step.sets or step.code: vocabulary.labels[step.sets or step.code] for step in spec.steps if step.amount}
    others = [(f'table("{table["code"]}")', table["label"]) for table in tables]
    others += [(code, label) for code, label in steps.items() if code not in kinds]
    examples = [(formula, capfirst(vocabulary.words(formula))) for formula in _EXAMPLES]
    drop_downs = {"names": names, "tables": tables, "words": words, "tests": tests, "mark": decimal_mark()}
    return drop_downs | {"others": others if in_step else [], "examples": examples if in_step else []}
