"""Each dimension of a found table as an axis, with what its step must say to look it up."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

from django.utils.translation import gettext as _

from ..engine.bands import Band
from ..engine.spec import Axis, Key
from . import words
from .bands import Reading, notation, read_bands, read_terms, smallest_step
from .found import Dimension, FoundTable, Purpose, Use
from .questions import Questions, Scope, choice_codes
from .style import Style


@dataclass
class Lookup:
    axis: Axis
    # By the number of the dimension's heading.
    keys: dict[int, str]
    conditions: list[str] = field(default_factory=list)
    # The keys that the step names itself, each in a step of its own.
    named: list[Key] = field(default_factory=list)
    repeats: bool = False
    # Tells its table from the other one, where a dimension makes two.
    part: str = ""


def lookups(dimension: Dimension, found: FoundTable, scope: Scope, questions: Questions) -> list[Lookup]:
    """Mostly one. A length of cover in both days and months makes one for each."""
    if dimension.use == Use.TERM:
        return _terms(dimension, found, questions)
    if dimension.use == Use.NUMBER:
        return [_number(dimension, found, scope, questions)]
    return [_choices(dimension, found, scope, questions)]


def _own_name(dimension: Dimension, found: FoundTable, questions: Questions) -> str:
    """For an axis that no question answers."""
    return questions.new_name(dimension.name if found.purpose == Purpose.KEEP else "heading", "heading")


def _axis(name: str, dimension: Dimension, keys: list[Key], questions: Questions, **fields: object) -> Axis:
    is_asked = name == "category" or any(factor.code == name for factor in questions.factors)
    label = {} if is_asked else questions.texts(dimension.name)
    return Axis.model_validate({"name": name, "across": dimension.across, "label": label, "keys": keys, **fields})


def _band_keys(dimension: Dimension, readings: dict[int, Reading], questions: Questions) -> list[Key]:
    keys = []
    for number, reading in readings.items():
        printed = notation(reading.worded) if reading.worded != reading.band else ""
        keys.append(Key(key=reading.key, label=questions.texts(dimension.headings[number]), printed=printed))
    return keys


def _number(dimension: Dimension, found: FoundTable, scope: Scope, questions: Questions) -> Lookup:
    readings = read_bands(dimension, Style(found).mark)
    listed = list(readings.values())
    if found.purpose == Purpose.KEEP:
        name = _own_name(dimension, found, questions)
    else:
        name = questions.number(dimension, listed, scope, found.source)
    conditions = _where_it_applies(name, readings, found)
    bands = sorted((reading.band for reading in listed), key=lambda band: band.low)
    stops_on_purpose = any("<" in each for each in conditions) and all(b.low - a.high <= 1 for a, b in pairwise(bands))
    settings = {"resolution": smallest_step(listed), "gaps_declared": stops_on_purpose or found.purpose == Purpose.KEEP}
    axis = _axis(name, dimension, _band_keys(dimension, readings, questions), questions, kind="bands", **settings)
    return Lookup(axis, {number: reading.key for number, reading in readings.items()}, conditions)


def untouched_ends(readings: dict[int, Reading], found: FoundTable) -> tuple[Band | None, Band | None]:
    """The lowest band if nothing is added below it, and the highest if nothing is added above it.

    A surcharge or a discount fades out at the end where it is smallest. Beyond the other end, a quote is refused.
    """
    if found.purpose not in (Purpose.SURCHARGE, Purpose.DISCOUNT) or len(found.dimensions) > 1:
        return None, None
    style = Style(found)
    order = sorted(readings, key=lambda number: readings[number].band.low)
    lowest = readings[order[0]].band
    highest = readings[order[-1]].band
    first, last = (abs(style.verdict(number).figure or Decimal(0)) for number in (order[0], order[-1]))
    return (
        lowest if first <= last and lowest.low > 0 else None,
        highest if last <= first and highest.high.is_finite() else None,
    )


def _where_it_applies(name: str, readings: dict[int, Reading], found: FoundTable) -> list[str]:
    lowest, highest = untouched_ends(readings, found)
    conditions = [f"{name} >{'=' * lowest.includes_low} {lowest.low:f}"] if lowest else []
    return conditions + ([f"{name} <{'=' * highest.includes_high} {highest.high:f}"] if highest else [])


def _terms(dimension: Dimension, found: FoundTable, questions: Questions) -> list[Lookup]:
    readings = read_terms(dimension)
    days = [reading.band.high for reading in readings.values() if reading.measure == "days"]
    has_both = 0 < len(days) < len(readings) and max(days).is_finite()
    found_lookups = []
    for measure, sign, part in (("days", "<=", _("Days")), ("months", ">", _("Months"))):
        own = {number: reading for number, reading in readings.items() if reading.measure == measure}
        if own:
            axis = _axis(measure, dimension, _band_keys(dimension, own, questions), questions, kind="bands")
            conditions = ["not annual"] if found.purpose == Purpose.SCALE else []
            conditions += [f"days {sign} {max(days):f}"] if has_both else []
            keys = {number: reading.key for number, reading in own.items()}
            found_lookups.append(Lookup(axis, keys, conditions, part=part if has_both else ""))
    return found_lookups


def _choices(dimension: Dimension, found: FoundTable, scope: Scope, questions: Questions) -> Lookup:
    conditions = []
    is_named = dimension.use in (Use.ONLY, Use.EVERY)
    if dimension.use == Use.BOUND:
        name = "bound"
        order = sorted(dimension.kept, key=lambda number: words.MAXIMUM.within(dimension.headings[number]))
        codes = dict(zip(order, ("minimum", "maximum"), strict=True))
    elif is_named or found.purpose == Purpose.KEEP:
        name = _own_name(dimension, found, questions)
        codes = choice_codes(dimension)
    elif dimension.use == Use.CATEGORY:
        name = "category"
        codes = {number: questions.category(text, found.source) for number, text in dimension.kept.items()}
    else:
        name, codes = questions.choice(dimension, scope, found.source)
        conditions = _when_chosen(name, list(codes.values()), dimension, questions)
    keys = {number: Key(key=codes[number], label=questions.texts(text)) for number, text in dimension.kept.items()}
    axis = _axis(name, dimension, list(keys.values()), questions, kind="choices")
    named = [keys[dimension.only]] if dimension.use == Use.ONLY else list(keys.values()) * is_named
    return Lookup(axis, codes, conditions, named, repeats=dimension.use == Use.SEVERAL)


def _when_chosen(name: str, codes: list[str], dimension: Dimension, questions: Questions) -> list[str]:
    factor = questions.factor(name)
    conditions = [f"given({name})"] if dimension.use == Use.OPTIONAL and factor.optional else []
    if len(codes) < len(factor.choices):
        conditions.append("(" + " or ".join(f'{name} = "{code}"' for code in codes) + ")")
    return conditions
