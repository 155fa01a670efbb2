"""What is found of a row. Each outcome is one byte, so that a long file's fit in little memory."""

from collections.abc import Iterable
from decimal import ROUND_DOWN, Decimal
from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _


class Outcome(models.IntegerChoices):
    INSURED = 0, ""
    UNINSURED = 1, ""
    OTHER_CHASSIS = 2, _("Its plate is insured with another chassis number.")
    OTHER_TARIFF = 3, _("It has cover under another tariff.")
    PARTLY_READ = 4, _("One of its numbers may be mistyped.")
    NO_NUMBER = 5, _("The row has no number that identifies a vehicle.")
    DOUBTFUL_NUMBER = 6, _("Its number cannot be read, or may be mistyped.")
    SHIFTED = 7, _("The row's cells do not line up with the headings.")
    NOT_A_VEHICLE = 8, _("The row is a heading, a total or a note.")
    WRONG_COLUMN = 9, _("One of its numbers is insured as another kind of number, and may be in the wrong column.")
    AMONG_OTHER_TEXT = 10, _("A cell holds an insured number together with other text or another number.")
    OTHER_ZEROS = 11, _("A plate that differs only in its leading zeros is insured.")
    PIECE_OF_CHASSIS = 12, _("Its chassis number may be only a part of one that a policy bears.")


UNINSURED = frozenset({Outcome.UNINSURED, Outcome.OTHER_CHASSIS, Outcome.OTHER_TARIFF, Outcome.PARTLY_READ})
_MAY_BE_INSURED = {Outcome.WRONG_COLUMN, Outcome.AMONG_OTHER_TEXT, Outcome.OTHER_ZEROS, Outcome.PIECE_OF_CHASSIS}
UNREADABLE = frozenset({Outcome.NO_NUMBER, Outcome.DOUBTFUL_NUMBER, Outcome.SHIFTED, *_MAY_BE_INSURED})
APART = UNREADABLE | {Outcome.NOT_A_VEHICLE}


class Tally(NamedTuple):
    insured: int = 0
    uninsured: int = 0
    unreadable: int = 0

    @classmethod
    def of(cls, outcomes: bytes | bytearray) -> "Tally":
        return cls(*(sum(map(outcomes.count, kinds)) for kinds in ({Outcome.INSURED}, UNINSURED, UNREADABLE)))

    @classmethod
    def total(cls, tallies: Iterable["Tally"]) -> "Tally":
        return cls(*map(sum, zip(*tallies, strict=True)))

    @property
    def percent_insured(self) -> Decimal | None:
        """Of the rows that could be read. It is rounded down, so that 100 means all of them."""
        judged = self.insured + self.uninsured
        return (Decimal(100 * self.insured) / judged).quantize(Decimal("0.1"), ROUND_DOWN) if judged else None
