"""Reads the cells of a list of published prices: the answers that each price is for, and the price."""

from decimal import ROUND_CEILING, Decimal
from typing import Any

from django.utils.translation import gettext as _

from spreadsheets import Cell, cell_text, read_yes_no
from spreadsheets.decimals import number_readings
from spreadsheets.unit_words import UNITS, words_in

from ..engine.bands import Band, parse_band
from ..engine.questions import LONGEST_IDENTITY
from ..engine.spec import Axis, Factor, Spec
from ..entries import IMPOSSIBLE, MISSING, worded_entry
from .bands import ambiguity, written_band
from .headings import HeadingWidget
from .implied import with_every_choice
from .widgets import NumberWidget, SheetWidget, TextWidget


def answer_widget(factor: Factor, spec: Spec) -> SheetWidget:
    if factor.kind in ("whole", "number"):
        return QuantityWidget(factor.kind == "whole", factor.unit)
    if factor.kind == "identity":
        return TextWidget(LONGEST_IDENTITY)
    widget = {"yes_no": TickWidget, "list": SeveralWidget}.get(factor.kind, ChoiceWidget)
    return widget(factor.code, spec)


class ChoiceWidget(HeadingWidget):
    def __init__(self, name: str, spec: Spec) -> None:
        super().__init__(with_every_choice(Axis(name=name, kind="choices"), spec))


class TickWidget(ChoiceWidget):
    def read(self, value: Cell) -> Any:
        word = self.find(cell_text(value))
        return word == "yes" if word else read_yes_no(value)


class SeveralWidget(ChoiceWidget):
    def read(self, value: Cell) -> Any:
        text = cell_text(value)
        items = [text] if self.find(text) else text.replace(";", ",").replace("+", ",").split(",")
        return [ChoiceWidget.read(self, item.strip()) for item in items if item.strip()]


class QuantityWidget(NumberWidget):
    """A price list often gives a band, such as 71 to 120. The example then takes a number at its edge."""

    def __init__(self, whole: bool, unit: str = "") -> None:
        super().__init__(in_percent=unit == "%")
        self.whole = whole
        self.unit = "" if unit == "%" else unit

    def read(self, value: Cell) -> Any:
        if isinstance(value, str):
            value = value.removesuffix(self.unit).strip()
            may_be_band = not number_readings(value) and not self._is_in_another_unit(value)
            if may_be_band and (band := parse_band(written_band(value))):
                if doubt := ambiguity(value):
                    raise ValueError(doubt)
                return self._within(band)
        number = super().read(value)
        if self.whole and number != number.to_integral_value():
            raise ValueError(_("Enter a whole number."))
        return number

    def _is_in_another_unit(self, text: str) -> bool:
        """A band's unit is passed over, so such a text is converted as one number or else refused."""
        words = [word for word in words_in(text) if word.isalpha()]
        if self._units is None or UNITS.keys().isdisjoint(words):
            return False
        sense = self._units[0].sense_of(" ".join(words))
        return sense.conflicts or sense.factor != 1

    def _within(self, band: Band) -> Decimal:
        for edge in (band.high, band.low):
            if edge in band and (not self.whole or edge == edge.to_integral_value()):
                return edge
        if not band.high.is_finite():
            return band.low // 1 + 1
        below = (band.high - 1).to_integral_value(ROUND_CEILING)
        return below if self.whole or (below in band and below > 0) else (max(band.low, Decimal(0)) + band.high) / 2


class PriceWidget(NumberWidget):
    def read(self, value: Cell) -> Any:
        entry = worded_entry(value) if isinstance(value, str) else None
        return entry if entry in (MISSING, IMPOSSIBLE) else super().read(value)
