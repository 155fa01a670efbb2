"""What was read from a decree, with the officer's corrections. It is kept as JSON from one page to the next."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import product
from typing import Literal

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from pydantic import BaseModel

from spreadsheets import DecimalMark

from .blocks import Excerpt

Place = tuple[int, ...]
FigureUnit = Literal["money", "percent", "per_mille", "coefficient", "class"]


class Purpose(TextChoices):
    BASE = "base", _("Base premiums")
    RATE = "rate", _("Base rates, as a percentage of the sum insured")
    PER_MILLE = "per_mille", _("Base rates, per thousand of the sum insured")
    COEFFICIENT = "coefficient", _("Coefficients that multiply the premium")
    SURCHARGE = "surcharge", _("Surcharges, in per cent")
    DISCOUNT = "discount", _("Discounts, in per cent")
    SCALE = "scale", _("Shares of the premium, in per cent, such as a short-term scale")
    LEVY = "levy", _("Levies on top of the premium, in per cent")
    FEE = "fee", _("Fixed fees on top of the premium")
    KEEP = "keep", _("Something else: keep the table, with no step")


class Use(TextChoices):
    NUMBER = "number", _("Bands of a number that the quote asks for")
    CHOICE = "choice", _("Choices, of which the quote asks for one")
    OPTIONAL = "optional", _("Choices, of which one or none applies")
    SEVERAL = "several", _("Choices, of which any number apply")
    CATEGORY = "category", _("The tariff's categories")
    TERM = "term", _("The length of the cover")
    BOUND = "bound", _("The minimum and the maximum")
    EVERY = "every", _("Parts that all apply")
    ONLY = "only", _("Only one of them applies")


class Counted(TextChoices):
    """By the codes of their units."""

    SEATS = "seats", _("For each seat")
    PEOPLE = "people", _("For each passenger")
    TONNES = "t", _("For each tonne")


AMOUNTS = (Purpose.BASE, Purpose.FEE)
PRICING = (Purpose.BASE, Purpose.RATE, Purpose.PER_MILLE)
_UNITS: dict[Purpose, FigureUnit] = {
    **dict.fromkeys(AMOUNTS, "money"),
    **dict.fromkeys((Purpose.RATE, Purpose.SURCHARGE, Purpose.DISCOUNT, Purpose.SCALE, Purpose.LEVY), "percent"),
    Purpose.PER_MILLE: "per_mille",
    Purpose.COEFFICIENT: "coefficient",
}


class Habits(BaseModel):
    """What the whole document tells of how a number in it is written."""

    language: str = ""
    decimal_mark: DecimalMark | None = None
    # Those of its currency. None if it names no currency.
    decimals: int | None = None


class Dimension(BaseModel):
    """The headings of a table's rows or columns, or one level of them. A blank heading is left out."""

    name: str
    headings: list[str]
    across: bool = False
    use: Use = Use.CHOICE
    # The heading that applies, where only one does.
    only: int = 0
    unit: str = ""

    @property
    def kept(self) -> dict[int, str]:
        return {number: heading for number, heading in enumerate(self.headings) if heading}


class FoundTable(BaseModel):
    title: str
    source: str
    excerpts: list[Excerpt]
    dimensions: list[Dimension]
    # As printed, in the order of `places`.
    figures: list[str]
    # Those of them that may belong under other headings.
    unsure: set[int] = set()
    # The group of rows that it is, where a printed table was parted.
    subject: str = ""
    is_remainder: bool = False
    # The number of the printed table that it is a part of, and whether another part is for each seat or tonne.
    printed: int = 0
    has_counted_sibling: bool = False
    # What is said of its figures: in its headings, and then in the text above it.
    remarks: str = ""
    context: list[str] = []
    habits: Habits = Habits()
    decimal_mark: DecimalMark | None = None
    printed_unit: FigureUnit = "money"
    purpose: Purpose = Purpose.KEEP
    category: str = ""
    # 3 where the amounts are printed in thousands.
    noughts: int = 0
    # An amount may be paid for each seat or tonne over some number, and for a tonne that is begun as for a whole one.
    counted: Counted | None = None
    count_question: str = ""
    count_above: Decimal = Decimal(0)
    counts_whole: bool = False
    # Categories, each as “category:CODE” of the draft or “table:NUMBER” of the table that prices it. Empty means all.
    applies_to: list[str] = []
    state: Literal["open", "confirmed", "left_out"] = "open"

    @property
    def unit(self) -> FigureUnit:
        return _UNITS.get(self.purpose, self.printed_unit)

    @property
    def places(self) -> list[Place]:
        return list(product(*(range(len(dimension.headings)) for dimension in self.dimensions)))

    def kept_figures(self) -> Iterator[tuple[int, Place]]:
        for number, place in enumerate(self.places):
            if all(dimension.headings[at] for dimension, at in zip(self.dimensions, place, strict=True)):
                yield number, place

    @property
    def category_labels(self) -> list[str]:
        """Of the categories that it prices."""
        if self.purpose not in PRICING:
            return []
        named = [list(each.kept.values()) for each in self.dimensions if each.use == Use.CATEGORY]
        return named[0] if named else [self.category]


class Gazette(BaseModel):
    tables: list[FoundTable]
    language: str
    title: str = ""
    reference: str = ""
    authority: str = ""
    country: str = ""
    currency: str = ""
    regime: Literal["floor", "band", "fixed"] = "fixed"
    ending: str = ""
    scanned_pages: list[int] = []
    # Lines that give a figure, and are in no table.
    passed_over: list[str] = []
