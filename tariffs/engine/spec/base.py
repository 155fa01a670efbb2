"""What the parts of a specification are made of."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer, StringConstraints

from ..arithmetic import plain, to_number

LANGUAGES = ("en", "es", "pt")
NAME_PATTERN = r"^[a-z][a-z0-9_]{0,59}$"
CODE_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9_-]{0,59}$"


def _exact(value: object) -> Decimal:
    number = to_number(value)
    if number is None:
        raise ValueError("not a plain decimal number")
    return Decimal(value) if isinstance(value, str | Decimal) and not number else number


Texts = dict[str, str]
Name = Annotated[str, StringConstraints(pattern=NAME_PATTERN)]
OptionalName = Annotated[str, StringConstraints(pattern=NAME_PATTERN + "|^$")]
Code = Annotated[str, StringConstraints(pattern=CODE_PATTERN)]
OptionalCode = Annotated[str, StringConstraints(pattern=CODE_PATTERN + "|^$")]
Number = Annotated[Decimal, BeforeValidator(_exact), PlainSerializer(plain, when_used="json")]
Positive = Annotated[Number, Field(gt=0)]
Rounding = Literal["half_up", "half_even", "up", "down"]
Cause = Literal["at_fault", "theft", "force_majeure", "third_party", "fraud"]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Scoped(Part):
    """A row that belongs to some categories; to all of them when it names none."""

    code: Name
    categories: tuple[Code, ...] = ()
    label: Texts = {}
    source: str = ""

    def applies_to_category(self, category: str) -> bool:
        return not self.categories or category in self.categories
