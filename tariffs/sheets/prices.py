"""A sheet of published prices, with a column for each question, becomes worked examples."""

import json
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from common.language import language, pick
from spreadsheets import DecimalMark, FileProblem, Measure, Records, Sheet, best_sheet, fold
from spreadsheets.notation import NumberStyle
from spreadsheets.unit_words import split_heading

from ..engine.arithmetic import plain
from ..engine.schemes import claim_questions
from ..engine.spec import Example, Factor, Spec
from ..engine.structure import MOST_ROWS
from ..engine.term import DAY, add_months
from ..entries import IMPOSSIBLE, MISSING
from ..wording.words import answer_words, built_in_label, say
from .answer_widgets import ChoiceWidget, PriceWidget, QuantityWidget, answer_widget
from .figure_units import unit_part
from .headings import in_every_language, unambiguous
from .resources import Line, SheetReader
from .widgets import DayWidget, NumberWidget, SheetWidget

PRICES = "published_prices"
LONGEST_LABEL = 500
# The capitals keep these apart from any question's code.
PRICE = "Price"
MAXIMUM = "Maximum"
LEVIES = "Levies"
_AMOUNTS = (PRICE, MAXIMUM, LEVIES)
_WORDS = {
    PRICE: "price premium minimum precio prima mínimo mínima preço prémio prix prime",
    MAXIMUM: "maximum máximo máxima",
    LEVIES: "levies gravámenes encargos prélèvements taxes",
    "category": "categoría catégorie",
    "months": "meses mois",
    "days": "días jours",
    "date": "fecha data",
    "until": "hasta até jusqu'au",
}
_LONGEST_TERM = {"months": 120, "days": 3660}
_REASONS = {MISSING: "no_rate", IMPOSSIBLE: "invalid"}


class PriceColumns:
    def __init__(self, spec: Spec) -> None:
        of_a_claim = claim_questions(spec)
        factors = [factor for factor in spec.factors if factor.kind != "records" and factor not in of_a_claim]
        self.widgets: dict[str, SheetWidget] = {
            "category": ChoiceWidget("category", spec),
            **{factor.code: answer_widget(factor, spec) for factor in reversed(factors)},
            **{name: QuantityWidget(whole=True) for name in _LONGEST_TERM},
            **{name: DayWidget() for name in ("date", "until")},
            PRICE: PriceWidget(),
            **{name: NumberWidget() for name in (MAXIMUM, LEVIES)},
        }
        self._money = Measure(spec.currency, indexed=spec.indexed)
        self._measures = {each.code: Measure(each.unit, each.label.values()) for each in reversed(factors) if each.unit}
        self._codes = {factor.code for factor in factors}
        self._names = {fold(word): name for name, words in _WORDS.items() for word in (name, *words.split())}
        for name in ("category", *_LONGEST_TERM):
            self._names |= {fold(text): name for text in in_every_language(lambda name=name: built_in_label(name))}
        self._names |= unambiguous((fold(text), factor.code) for factor in factors for text in _names_of(factor))

    def name_of(self, heading: str) -> str | None:
        if heading in self._codes:
            return heading
        # A price's heading often ends with its currency or its scale.
        amount = self._names.get(fold(split_heading(heading)[0].partition("(")[0]))
        return self._names.get(fold(heading)) or (amount if amount in _AMOUNTS else None)

    def take_units(self, header: Records) -> None:
        """Have each column of numbers read in the unit that its heading or its cells give."""
        noted = header.layout.noted_units
        for heading in reversed(header.headers):
            name = self.name_of(heading) or ""
            if not isinstance(widget := self.widgets.get(name), NumberWidget):
                continue
            if name in _AMOUNTS:
                widget.count_in(self._money, unit_part(heading, self._money), noted)
            elif name in self._measures:
                # A question's heading is its own name, which says no more than that it counts in its own unit.
                widget.count_in(self._measures[name], "", noted)


def _names_of(factor: Factor) -> Iterator[str]:
    for text in (factor.code, *factor.label.values()):
        yield from (text, f"{text} ({factor.unit})")


def read_prices(
    spec: Spec,
    sheets: list[Sheet],
    first_day: date,
    decimal_mark: DecimalMark | None = None,
    style: NumberStyle | None = None,
) -> Spec:
    """The tariff with the examples of a file of prices. Raises BadFile unless the whole file is sound."""
    columns = PriceColumns(spec)
    named = [sheet for sheet in sheets if sheet.name.casefold() == PRICES and sheet.row_count]
    sheet = best_sheet(named or sheets, lambda heading: columns.name_of(heading) is not None)
    reader = SheetReader(decimal_mark, style=style)
    priced = with_prices(spec, sheet, first_day, reader)
    if not reader.problems and not any(reader.header(sheet, columns.name_of)):
        reader.problems.append(FileProblem(_("There are no rows below the header."), sheet.name))
    reader.finish()
    return priced


def with_prices(spec: Spec, sheet: Sheet, first_day: date, reader: SheetReader) -> Spec:
    """The tariff with an example for each row. One that is already there for the same risk takes the row's figures."""
    examples = list(spec.examples)
    places = {_identity(example.request): place for place, example in enumerate(examples)}
    taken = {example.code for example in examples}
    codes = (code for number in count(1) if (code := f"price_{number}") not in taken)
    for example in _examples(spec, sheet, first_day, reader):
        if (place := places.get(_identity(example.request))) is None:
            examples.append(example.model_copy(update={"code": next(codes)}))
        else:
            old = examples[place]
            examples[place] = example.model_copy(update={"code": old.code, "label": old.label})
    if len(examples) > MOST_ROWS:
        text = _("At most %(limit)s rows are allowed here.") % {"limit": MOST_ROWS}
        reader.problems.append(FileProblem(text, sheet.name))
    return spec.model_copy(update={"examples": tuple(examples)})


def _identity(request: dict[str, Any]) -> str:
    return json.dumps(request, sort_keys=True)


def _examples(spec: Spec, sheet: Sheet, first_day: date, reader: SheetReader) -> Iterator[Example]:
    if not sheet.row_count:
        return
    columns = PriceColumns(spec)
    header = reader.header(sheet, columns.name_of)
    needed = [PRICE] if len(spec.categories) == 1 else ["category", PRICE]
    if absent := [name.lower() for name in needed if name not in map(columns.name_of, header.headers)]:
        text = _("These columns are missing: %(names)s.") % {"names": ", ".join(absent)}
        reader.problems.append(FileProblem(text, sheet.name, header.header_row))
        return
    columns.take_units(header)
    first_rows: dict[str, int] = {}
    for line in reader.read(sheet, columns.widgets, columns.name_of):
        if faults := list(_faults(line, needed, spec)):
            reader.problems += faults
            continue
        example = _example(line, spec, first_day)
        first_row = first_rows.setdefault(_identity(example.request), line.number)
        if first_row == line.number:
            yield example
        else:
            reader.problems.append(line.problem(_("It repeats row %(row)s.") % {"row": first_row}))


def _category(line: Line, spec: Spec) -> str:
    return str(line.values.get("category") or spec.categories[0].code)


def _faults(line: Line, needed: list[str], spec: Spec) -> Iterator[FileProblem]:
    if empty := [name for name in needed if name not in line.values]:
        yield from (line.problem(_("The cell is empty."), name) for name in empty)
        return
    own = {factor.code for factor in spec.factors if factor.applies_to_category(_category(line, spec))}
    for code in sorted({factor.code for factor in spec.factors} & line.values.keys() - own):
        yield line.problem(_("“%(name)s” is not a question of this category.") % {"name": code}, code)
    ends = [name for name in (*_LONGEST_TERM, "until") if name in line.values]
    if len(ends) > 1:
        yield line.problem(_("Give the months, the days or the last day, and only one of them."), ends[1])
    for name in (name for name in ends if name in _LONGEST_TERM):
        if not 1 <= line.values[name] <= _LONGEST_TERM[name]:
            yield line.problem(_("Enter a number from 1 to %(limit)s.") % {"limit": _LONGEST_TERM[name]}, name)
    if "date" in line.values and not 1800 <= line.values["date"].year <= 2999:
        yield line.problem(_("Enter a valid date."), "date")


def _example(line: Line, spec: Spec, first_day: date) -> Example:
    values = line.values
    category = next(each for each in spec.categories if each.code == _category(line, spec))
    answered = [each for each in spec.factors if each.code in values and each.applies_to_category(category.code)]
    risk: dict[str, Any] = {}
    for factor in answered:
        answers = risk.setdefault(factor.parent, [{}])[0] if factor.parent else risk
        answers[factor.code] = plain(values[factor.code]) if factor.kind in ("whole", "number") else values[factor.code]
    words = [pick(category.label, category.code)]
    words += [f"{pick(each.label, each.code)}: {answer_words(each, values[each.code])}" for each in answered]
    words += [f"{built_in_label(name)}: {say(values[name])}" for name in _LONGEST_TERM if name in values]
    outcome: dict[str, Any]
    if values[PRICE] in _REASONS:
        outcome = {"reason": _REASONS[values[PRICE]]}
    else:
        outcome = {"minimum": values[PRICE], "maximum": values.get(MAXIMUM), "levies": values.get(LEVIES)}
    request = {"category": category.code, **_term(values, first_day), **({"risk": risk} if risk else {})}
    label = {language(): " · ".join(words)[:LONGEST_LABEL]}
    return Example.model_validate({"code": "price", "label": label, "request": request, **outcome})


def _term(values: dict[str, Any], first_day: date) -> dict[str, str]:
    start = values.get("date", first_day)
    last = values.get("until")
    if "months" in values:
        last = add_months(start, int(values["months"])) - DAY
    elif "days" in values:
        last = start + timedelta(int(values["days"])) - DAY
    if last:
        return {"date": start.isoformat(), "until": last.isoformat()}
    return {"date": start.isoformat()} if "date" in values else {}
