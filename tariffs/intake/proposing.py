"""Proposes what each table is for, and which categories it is about."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import count

from common.language import pick
from spreadsheets import fold

from ..engine import Spec
from . import kin, words
from .bands import is_term
from .figures import read_figure
from .found import PRICING, FigureUnit, FoundTable, Purpose, Use
from .multiples import noughts_in
from .multiplying import each_of, propose_counting, propose_noughts
from .uses import propose_use

_FOR_PERCENTAGES = (
    (words.OF_THE_SUM, Purpose.RATE),
    (words.SURCHARGE, Purpose.SURCHARGE),
    (words.DISCOUNT, Purpose.DISCOUNT),
    (words.LEVY, Purpose.LEVY),
)
_FOR_AMOUNTS = (
    (words.SURCHARGE, Purpose.KEEP),
    (words.BESIDE_RATES, Purpose.KEEP),
    (words.PREMIUM, Purpose.BASE),
    (words.LIMIT, Purpose.KEEP),
    (words.FEE, Purpose.FEE),
)
_LARGEST_COEFFICIENT = 10


def propose(tables: list[FoundTable], draft: Spec | None) -> None:
    """Fill in the tables, beside what the draft holds."""
    known = (
        {fold(text): f"category:{each.code}" for each in draft.categories for text in each.label.values()}
        if draft
        else {}
    )
    for number, table in enumerate(tables):
        table.printed_unit = _unit(table)
        table.purpose = _purpose(table)
        propose_noughts(table)
        for dimension in table.dimensions:
            propose_use(dimension, table, known)
        if _is_counted_supplement(table, tables[:number]):
            table.purpose = Purpose.BASE
        basis = _basis(table, tables[:number])
        if each := each_of(table):
            propose_counting(table, each, basis)
        if table.purpose in PRICING and not basis:
            table.category = _free_label([table.subject, _category_title(table, tables)], known)
            known |= dict.fromkeys(map(fold, table.category_labels), f"table:{number}")
    lone = kin.lone_categories(tables)
    lone |= (
        {text: f"category:{each.code}" for each in draft.categories for text in each.label.values()} if draft else {}
    )
    priced = [f"table:{number}" for number, table in enumerate(tables) if table.purpose in PRICING]
    for table in tables:
        if table.purpose not in PRICING:
            table.category = _free_label([table.subject, table.title], known)
            # In a draft that has categories already, a rule is taken to be about those that come with it.
            table.applies_to = list(priced) if draft and draft.categories else []
            table.applies_to = kin.named_in(table.title, lone) or table.applies_to
            if fold(table.subject) in known:
                table.applies_to = [known[fold(table.subject)]]
            if (twin := kin.beside(table, tables)) is not None and table.purpose != Purpose.KEEP:
                kin.share_rows(table, tables[twin])
                table.applies_to = [f"table:{twin}"]
                continue
            for dimension in table.dimensions:
                if dimension.use != Use.NUMBER and known.keys() >= set(map(fold, dimension.headings)):
                    dimension.use = Use.CATEGORY
                    break


def _basis(table: FoundTable, earlier: list[FoundTable]) -> FoundTable | None:
    """Join a premium for each seat or tonne to the one that it is paid on top of, and give that one."""
    each = each_of(table)
    if table.purpose != Purpose.BASE:
        return None
    twin = kin.beside(table, earlier)
    if twin is not None and (each or earlier[twin].counted):
        kin.share_rows(table, earlier[twin])
        return earlier[twin]
    above = kin.continued(table, each, earlier) if each else None
    if above is None:
        return None
    table.category = earlier[above].category_labels[0]
    return earlier[above]


def _is_counted_supplement(table: FoundTable, earlier: list[FoundTable]) -> bool:
    """A “surcharge per passenger” that is an amount is a part of the premium beside it."""
    if table.purpose != Purpose.KEEP or table.unit != "money":
        return False
    trial = table.model_copy(update={"purpose": Purpose.BASE})
    is_surcharge = words.SURCHARGE.within(f"{table.subject} {table.remarks}")
    return is_surcharge and each_of(trial) is not None and _basis(trial, earlier) is not None


def _category_title(table: FoundTable, tables: list[FoundTable]) -> str:
    """Its title, less what only describes the figures: “(annual premiums in euros)”, or the heading of its column."""
    title = table.title
    if sum(each.printed == table.printed for each in tables) > 1 and table.has_counted_sibling:
        title = title.removesuffix(": " + table.remarks.split(" · ")[0])
    bracket = re.search(r" \(([^()]*)\)$", title)
    if bracket and (words.PREMIUM.within(bracket[1]) or words.MONEY.within(bracket[1]) or noughts_in(bracket[0])):
        return title[: bracket.start()]
    return title


def _is_stated_levy(table: FoundTable) -> bool:
    """A column headed “VAT 10%” has its rate in the heading, and so holds amounts."""
    heading = table.remarks.split(" · ")[0]
    is_levy = words.LEVY.within(heading) and not (words.PREMIUM.opening(heading) or words.TOTAL.within(heading))
    return is_levy and bool(re.search("[0-9] ?%", heading))


def _free_label(labels: list[str], taken: Iterable[str]) -> str:
    numbered = (f"{labels[-1]} ({number})" for number in count(2))
    return next(label for group in (labels, numbered) for label in group if label and fold(label) not in taken)


def _evidence(table: FoundTable) -> list[str]:
    """What is said of the figures, the nearest to them first."""
    columns = [each for each in table.dimensions if each.across]
    across = " ".join(
        text for each in columns for text in each.headings if words.PREMIUM.opening(text) or _all_say_why(each.headings)
    )
    down = [each for each in table.dimensions if not each.across]
    every_row = [each.headings[0] for each in down if _all_say_why(each.headings)]
    return [
        table.subject,
        *every_row,
        table.remarks,
        across,
        table.title,
        *(each.name for each in down),
        *table.context,
    ]


def _all_say_why(headings: list[str]) -> bool:
    kinds = (words.SURCHARGE, words.DISCOUNT, words.LEVY, words.FEE, words.LIMIT, words.COEFFICIENT)
    return any(all(map(kind.within, headings)) for kind in kinds)


def _unit(table: FoundTable) -> FigureUnit:
    figures = list(filter(None, map(read_figure, table.figures)))
    signs = Counter(figure.unit for figure in figures)
    for unit in ("percent", "per_mille", "money"):
        if signs[unit] > len(figures) / 2:
            return unit
    if _is_stated_levy(table):
        return "money"
    least = [min(map(abs, figure.readings.values())) for figure in figures]
    are_small = all(value <= _LARGEST_COEFFICIENT for value in least)
    if words.CLASS.are(table.remarks) and all(figure.digits.isdigit() for figure in figures):
        return "class"
    if words.BESIDE_RATES.opening(table.subject) or any(
        words.BESIDE_RATES.opening(each.headings[0]) for each in table.dimensions
    ):
        return "money"
    if any(all(map(words.PERCENT.within, each.headings)) for each in table.dimensions if each.across):
        return "percent"
    for text in (table.remarks, table.title, *(each.name for each in table.dimensions), *table.context[:2]):
        if words.PER_MILLE.within(text):
            return "per_mille"
        if words.COEFFICIENT.within(text) and are_small:
            return "coefficient"
        if words.PERCENT.within(text) and (
            text == table.remarks or (max(least, default=0) < 1000 and not any(each.is_ambiguous for each in figures))
        ):
            return "percent"
        if words.PREMIUM.within(text) and not (words.SURCHARGE.within(text) or words.DISCOUNT.within(text)):
            return "money"
    near_one = are_small and least and min(least) <= 1 < max(least) and not any(each.is_ambiguous for each in figures)
    return "coefficient" if near_one and not any(map(words.PREMIUM.within, _evidence(table))) else "money"


def _purpose(table: FoundTable) -> Purpose:
    evidence = _evidence(table)
    unit = table.printed_unit
    if unit != "percent" and unit != "money":
        return {"per_mille": Purpose.PER_MILLE, "coefficient": Purpose.COEFFICIENT}.get(unit, Purpose.KEEP)
    said = [
        [purpose for kind, purpose in (_FOR_AMOUNTS if unit == "money" else _FOR_PERCENTAGES) if kind.within(text)]
        for text in evidence
    ]
    if unit == "money" and _is_stated_levy(table):
        return Purpose.FEE
    if unit == "money":
        return next((purposes[0] for purposes in said if purposes), Purpose.BASE)
    values = [min(figure.readings.values()) for figure in map(read_figure, table.figures) if figure]
    if any(value < 0 for value in values):
        return Purpose.SURCHARGE
    nearest = next((purposes for purposes in said[:4] if purposes), [])
    if not nearest and any(map(is_term, table.dimensions)):
        return Purpose.SCALE
    # A bonus-malus scale has 100 for the class that pays the premium as it is.
    if not nearest and 100 in values and min(values) < 100 < max(values):
        return Purpose.SCALE
    purposes = next((purposes for purposes in said if purposes), [])
    if Purpose.SURCHARGE in purposes and Purpose.DISCOUNT in purposes:
        return Purpose.KEEP
    if not purposes and words.PREMIUM.opening(table.remarks or table.title) and max(values, default=0) < 20:
        return Purpose.RATE
    return purposes[0] if purposes else Purpose.KEEP


def category_choices(tables: list[FoundTable], draft: Spec | None) -> dict[str, str]:
    """Those that a rule can be limited to, by what `FoundTable.applies_to` calls them."""
    choices = {f"category:{each.code}": pick(each.label, each.code) for each in draft.categories} if draft else {}
    for number, table in enumerate(tables):
        if table.category_labels and table.state != "left_out":
            choices[f"table:{number}"] = ", ".join(table.category_labels)
    return choices
