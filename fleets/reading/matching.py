"""Which field each column holds, and what its user has added: translations, units, set values and spelling."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date

from quotes.insured import IDENTIFIERS
from spreadsheets import DateOrder, DecimalMark, ValueProblem, read_yes_no
from spreadsheets.dates import date_readings, serial_readings, without_time
from spreadsheets.decimals import split_number

from .fields import NUMERIC, Field, Vocabulary, is_bare_date
from .headings import IN_ANOTHER_UNIT
from .lengths import may_be_length
from .names import EVERYDAY, LABEL, list_items
from .quantities import counts_every_seat, holds_number, summed_seats
from .survey import Survey
from .values import is_placeholder

WORDED = ("category", "categories", "choice", "list", "yes_no", "tick")


@dataclass
class Matching:
    """What each column of a fleet file holds, and how its values are read.

    `columns` has a field's code for each column, or "" for one that passes through.

    `translations` turns, for each field, a value's key into a code, `yes`, `no`, a number, or "" for an empty cell.
    `values` is the text that a field takes where the file gives none. `units` has each column's stated unit, or "".
    `confirmed` are the columns whose unusual figures are right.
    """

    columns: list[str]
    translations: dict[str, dict[str, str]] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)
    decimal_mark: DecimalMark | None = None
    date_order: DateOrder | None = None
    units: list[str] = field(default_factory=list)
    confirmed: list[int] = field(default_factory=list)

    def unit_of(self, column: int) -> str:
        return self.units[column] if column < len(self.units) else ""


def match_columns(
    survey: Survey, vocabulary: Vocabulary, chosen: Mapping[int, str] | None = None, categories: Iterable[str] = ()
) -> list[str]:
    """Propose what each column of a fleet file holds.

    A field goes to the columns that name it best, unless it was `chosen` for another.

    `categories` are those that the file has without naming them. Columns under different headers are no rivals.
    """
    chosen = chosen or {}
    likeliest = [chosen.get(index, _first(vocabulary, heading)) for index, heading in enumerate(survey.headings)]
    in_file = {*categories, *categories_in(survey, likeliest, vocabulary)}
    claims = {}
    for index, heading in enumerate(survey.headings):
        if index not in chosen and (claim := best_field(heading, survey.values[index], vocabulary, in_file)):
            claims[index] = claim
    claims = {index: claim for index, claim in claims.items() if not _is_another_day(index, survey, vocabulary)}
    columns = [chosen.get(index, "") for index in range(len(survey.headings))]
    taken = {*chosen.values(), *(code for _rank, code in claims.values())}
    for index, (rank, code) in claims.items():
        target = vocabulary.fields[code]
        beside = survey.columns_beside(index)
        rivals = [claims[other][0] for other in beside if other in claims and claims[other][1] == code]
        # Where categories word one question differently, a file of several has a column for each wording.
        own_wording = rank == LABEL and len({str(factor.label) for factor in target.factors}) > 1
        outranked = not own_wording and min(rivals) < rank
        listed = target.kind == "tick" and code.split(".")[0] in taken
        repeated = any(chosen.get(i) == code or (target.group == "filing" and columns[i] == code) for i in beside)
        # With no first day beside it, an expiry is that of the cover that is ending.
        is_old_expiry = code == "until" and rank >= EVERYDAY and "date" not in taken
        if not (outranked or listed or repeated or is_old_expiry):
            columns[index] = code
    return columns


def _is_another_day(index: int, survey: Survey, vocabulary: Vocabulary) -> bool:
    """Whether a column headed only `Date` would refuse every row as the first day of cover."""
    if not is_bare_date(survey.headings[index]) or not survey.values[index]:
        return False
    return not any(vocabulary.in_force(day) for text in survey.values[index] for day in _days_in(text))


def _days_in(text: str) -> list[date]:
    days = [day for order, day in date_readings(without_time(text)).items() if order != "ymd"]
    return days or serial_readings(text.partition(".")[0])[:1]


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
        is_vital = target.group == "cover" and (target.kind != "length" or not any(map(str.isdigit, values)))
        # A name that is not the tariff's own needs the values to bear it out.
        if rank % IN_ANOTHER_UNIT >= EVERYDAY and values and not any(fits) and not is_vital:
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
    if target.kind in NUMERIC:
        return holds_number(text) or bool(summed_seats(text))
    if target.kind == "length":
        return may_be_length(text)
    if target.group == "filing" and target.code.removeprefix("filing-") in IDENTIFIERS:
        return any(map(str.isdigit, text))
    return target.kind not in WORDED or not unknown_in(target, text)


def _is_figure(target: Field, text: str) -> bool:
    """One in another unit counts: its whole column is at fault, and not the one value."""
    if summed_seats(text):
        return all(map(counts_every_seat, target.factors))
    parts = split_number(text)
    sense = target.measure.sense_of(f"{parts[0]} {parts[2]}") if parts else None
    return holds_number(text) and sense is not None and not sense.has_other_words


def unknown_in(target: Field, text: str) -> list[str]:
    """What a cell holds that names none of its field's options, or is no number where one is asked for."""
    if target.kind in NUMERIC:
        return [] if is_placeholder(text) or _is_figure(target, text) else [text]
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
