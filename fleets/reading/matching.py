"""Which field each column holds, and what its user has added: translations, set values and spelling."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from quotes.insured import IDENTIFIERS
from spreadsheets import DateOrder, DecimalMark, ValueProblem, read_yes_no
from spreadsheets.decimals import number_readings

from .fields import Field, Vocabulary
from .names import LABEL, list_items
from .survey import Survey
from .units import bare_number
from .values import is_placeholder

WORDED = ("category", "categories", "choice", "list", "yes_no", "tick")


@dataclass
class Matching:
    """`columns` has a field's code for each column, or "" for one that passes through.

    `translations` turns, for each field, a value's `name_key` into a code, `yes`, `no`, or "" for an empty cell.
    `values` is the text that a field takes where the file gives none.
    """

    columns: list[str]
    translations: dict[str, dict[str, str]] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)
    decimal_mark: DecimalMark | None = None
    date_order: DateOrder | None = None


def match_columns(survey: Survey, vocabulary: Vocabulary, chosen: Mapping[int, str] | None = None) -> list[str]:
    """A field goes to the columns that name it best, unless it was `chosen` for another."""
    chosen = chosen or {}
    categories = categories_in(survey, [_first(vocabulary, heading) for heading in survey.headings], vocabulary)
    claims = {}
    for index, heading in enumerate(survey.headings):
        if index not in chosen and (claim := best_field(heading, survey.values[index], vocabulary, categories)):
            claims[index] = claim
    columns = [chosen.get(index, "") for index in range(len(survey.headings))]
    taken = {*chosen.values(), *(code for _rank, code in claims.values())}
    for index, (rank, code) in claims.items():
        # Where categories word one question differently, a file of several has a column for each wording.
        own_wording = rank == LABEL and len({str(factor.label) for factor in vocabulary.fields[code].factors}) > 1
        outranked = not own_wording and any(other == code and better < rank for better, other in claims.values())
        listed = vocabulary.fields[code].kind == "tick" and code.split(".")[0] in taken
        repeated = vocabulary.fields[code].group == "filing" and code in columns
        if not (outranked or listed or repeated or code in chosen.values()):
            columns[index] = code
    return columns


def _first(vocabulary: Vocabulary, heading: str) -> str:
    ranks = vocabulary.candidates(heading)
    return min(ranks, key=ranks.__getitem__, default="")


def best_field(name: str, values: list[str], vocabulary: Vocabulary, categories: set[str]) -> tuple[int, str] | None:
    """Where a name has several meanings, the values and the file's categories decide between them."""
    scored = []
    for code, rank in vocabulary.candidates(name).items():
        target = vocabulary.fields[code]
        fits = [_fits(target, value) for value in values]
        if target.kind == "tick" and name != code and not (fits and all(fits)):
            continue
        unasked = bool(categories) and not any(map(target.asked_in, categories))
        # An empty column that could be a detail for filing leaves the question of that name to another column.
        unlikely = not any(fits) if values else target.group != "filing"
        scored.append((unlikely, unasked, rank, code))
    return min(scored, key=lambda score: score[:3])[2:] if scored else None


def categories_in(survey: Survey, columns: list[str], vocabulary: Vocabulary) -> set[str]:
    names = vocabulary.fields["category"].names
    written = [
        value for code, values in zip(columns, survey.values, strict=True) if code == "category" for value in values
    ]
    return {code for value in written if (code := names.category(value))}


def _fits(target: Field, text: str) -> bool:
    if target.kind in ("whole", "number", "amount"):
        return bool(number_readings(str(bare_number(text))))
    if target.group == "filing" and target.code.removeprefix("filing-") in IDENTIFIERS:
        return any(map(str.isdigit, text))
    return target.kind not in WORDED or not unknown_in(target, text)


def unknown_in(target: Field, text: str) -> list[str]:
    """What a cell holds that names none of its field's options."""
    if target.kind in ("yes_no", "tick"):
        try:
            read_yes_no(text)
        except ValueProblem:
            return [] if is_placeholder(text) else [text]
        return []
    if target.kind == "category":
        return [] if target.names.category(text) else [text]
    if is_placeholder(text):
        return []
    if target.kind == "choice":
        return [] if target.names.one(text) else [text]
    return [] if target.names.several(text) else [item for item in list_items(text) if not target.names.several(item)]
