"""The kinds of value that calls take and give."""

import re
from datetime import date, time
from decimal import Decimal
from functools import partial
from typing import Annotated, Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from ninja import Schema
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    field_validator,
)

from common.forms import LARGEST
from quotes.insured import ALL_DETAILS, Insured, normalised
from tariffs.engine.arithmetic import plain, to_number
from tariffs.engine.messages import Refused
from tariffs.engine.term import read_date
from tariffs.wording.words import say

DECIMAL = {"type": "string", "format": "decimal", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"}
HOUR = "^([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?$"
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")


def _amount(value: object, places: int, most: Decimal | None = None) -> Decimal:
    number = to_number(value)
    if number is None or not 0 <= number < LARGEST:
        raise ValueError(_('Send an amount of zero or more, with up to 13 digits before the point, such as "1234.50".'))
    if number != round(number, places):
        raise ValueError(_("Use at most %(places)s decimals.") % {"places": places})
    if most is not None and number > most:
        raise ValueError(_("Enter %(maximum)s or less.") % {"maximum": most})
    return number


def _day(value: object) -> date:
    try:
        return read_date(value, "")
    except Refused as refused:
        raise ValueError(say(refused.refusal.message)) from None


def _hour(value: object) -> time:
    if not (isinstance(value, str) and re.fullmatch(HOUR, value)):
        raise ValueError(_("Write the local hour as HH:MM."))
    return time.fromisoformat(value)


def _position(value: object) -> int:
    number = to_number(value)
    if number is None or number != int(number):
        raise ValueError(_("Enter a whole number."))
    return int(number)


def _printable(text: str) -> str:
    if _CONTROL.search(text):
        raise ValueError(_("Remove the control characters from this text."))
    return text


_SENT_AMOUNT = WithJsonSchema({"anyOf": [DECIMAL, {"type": "number", "minimum": 0}]})
Premium = Annotated[Decimal, PlainValidator(partial(_amount, places=10)), _SENT_AMOUNT]
Money = Annotated[Decimal, PlainValidator(partial(_amount, places=2)), _SENT_AMOUNT]
Percent = Annotated[Decimal, PlainValidator(partial(_amount, places=4, most=Decimal(100))), _SENT_AMOUNT]
Day = Annotated[date, BeforeValidator(_day)]
Hour = Annotated[time, PlainValidator(_hour), WithJsonSchema({"type": "string", "pattern": HOUR})]
Position = Annotated[int, Field(ge=1), BeforeValidator(_position)]
Printable = AfterValidator(_printable)
Code = Annotated[str, Field(max_length=60), Printable]
Label = Annotated[str, Field(max_length=100), Printable]
Line = Annotated[str, Field(max_length=200), Printable]
Prose = Annotated[str, Field(max_length=2000), Printable]

WrittenHour = Annotated[time, WithJsonSchema({"type": "string", "pattern": HOUR})]
Amount = Annotated[Decimal, PlainSerializer(plain), WithJsonSchema(DECIMAL)]
WrittenAmount = Annotated[str, WithJsonSchema(DECIMAL)]
WrittenDay = Annotated[str, WithJsonSchema({"type": "string", "format": "date"})]


class Sent(BaseModel):
    model_config = ConfigDict(extra="forbid", str_strip_whitespace=True)

    def given(self, *names: str) -> dict[str, Any]:
        """The values that the caller sent: of these keys, or of all."""
        return {name: value for name, value in self if name in self.model_fields_set and (name in names or not names)}


def _detail(name: str) -> Any:
    return Field("", max_length=ALL_DETAILS[name][1])


class VehicleDetails(Sent):
    plate: str = _detail("plate")
    chassis: str = _detail("chassis")
    description: str = _detail("description")

    @field_validator(*ALL_DETAILS, check_fields=False)
    @classmethod
    def _has_a_letter_or_digit(cls, text: str) -> str:
        if text and not normalised(text):
            raise ValueError(_("This needs at least one letter or digit."))
        return _printable(text)

    def insured(self, known: dict[str, str] | None = None) -> Insured:
        return Insured.among((known or {}) | self.given(*ALL_DETAILS))


class InsuredDetails(VehicleDetails):
    ship_number: str = _detail("ship_number")
    holder_name: str = _detail("holder_name")
    holder_id: str = _detail("holder_id")
    holder_address: str = _detail("holder_address")
    holder_email: str = _detail("holder_email")
    holder_phone: str = _detail("holder_phone")
    owner_name: str = _detail("owner_name")
    owner_id: str = _detail("owner_id")
    owner_address: str = _detail("owner_address")
    owner_email: str = _detail("owner_email")
    owner_phone: str = _detail("owner_phone")

    @field_validator("holder_email", "owner_email")
    @classmethod
    def _is_an_address(cls, text: str) -> str:
        try:
            if text:
                validate_email(text)
        except ValidationError as error:
            raise ValueError(error.messages[0]) from None
        return text


class Paging(BaseModel):
    limit: int = Field(50, ge=1, le=200)
    after: Code | None = Field(None, description=gettext_noop("The “next” of the page before."))


class Page(Schema):
    next: str | None = Field(description=gettext_noop("Send it as “after” for the next page. Null on the last."))
