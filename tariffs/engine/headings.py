"""A table's axes and headings borrow the labels of the questions that they are looked up by."""

from .shares import worked_out
from .spec import Axis, Key, Spec, Table, Texts
from .tables import key_choices


def labelled_tables(spec: Spec) -> list[Table]:
    """The tables as they are read and shown, with their percentages of other cells worked out."""
    return [worked_out(with_labels(table, spec)) for table in spec.tables]


def with_labels(table: Table, spec: Spec) -> Table:
    return table.model_copy(update={"axes": tuple(_axis(axis, spec) for axis in table.axes)})


def _axis(axis: Axis, spec: Spec) -> Axis:
    label: Texts = {}
    choices = {category.code: category.label for category in spec.categories} if axis.name == "category" else {}
    for scheme in spec.schemes:
        if scheme.code == axis.name:
            label = scheme.label
    for factor in spec.factors:
        if factor.code == axis.name:
            unit = f" ({factor.unit})" if factor.unit else ""
            label = label or {language: text + unit for language, text in factor.label.items()}
            choices = {choice.code: choice.label for choice in factor.choices} | choices
    keys = tuple(key if key.label else _key(key, choices) for key in axis.keys)
    return axis.model_copy(update={"label": axis.label or label, "keys": keys})


def _key(key: Key, choices: dict[str, Texts]) -> Key:
    labels = [choices.get(code, {}) for code in key_choices(key.key)]
    shared = [language for language in labels[0] if all(language in label for label in labels)]
    return key.model_copy(update={"label": {code: ", ".join(label[code] for label in labels) for code in shared}})
