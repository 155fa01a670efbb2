"""Whether an object is insured. Nothing here is personal data."""

import datetime

from django.utils.translation import gettext_noop
from pydantic import BaseModel, Field

from enforcement.found_covers import Caveat

from .values import Code, Day, Hour, WrittenHour

_LOCAL_HOUR = gettext_noop("In local time. Null means the whole day.")
_FLAGS = gettext_noop("What a reader should know before relying on the cover.")


class CoverQuery(BaseModel):
    plate: Code = ""
    chassis: Code = ""
    ship_number: Code = ""
    date: Day | None = Field(None, description=gettext_noop("Leave it out to ask about now, in local time."))
    hour: Hour | None = Field(None, description=gettext_noop("In local time. Without it, any hour of the day counts."))
    jurisdiction: Code = Field("", description=gettext_noop("The code of the only jurisdiction to search."))


class AnsweringCover(BaseModel):
    insurer: str
    claims_contact: str
    jurisdiction: str
    category: str
    from_hour: WrittenHour | None = Field(description=_LOCAL_HOUR)
    until_hour: WrittenHour | None = Field(description=_LOCAL_HOUR)
    flags: list[Caveat] = Field(description=_FLAGS)


class CoverAnswer(BaseModel):
    insured: bool
    insurer: str | None = Field(description=gettext_noop("That of the first of “covers”."))
    claims_contact: str | None
    flags: list[Caveat] = Field(description=_FLAGS)
    date: datetime.date
    hour: WrittenHour | None = Field(description=_LOCAL_HOUR)
    checked_at: str = Field(description=gettext_noop("In local time, with its offset."))
    known: bool = Field(description=gettext_noop("False if no policy has ever borne the number. It may be mistyped."))
    covers: list[AnsweringCover]
    at_other_hours: list[AnsweringCover]
    searched: list[str]
    not_searched: list[str] = Field(description=gettext_noop("The jurisdictions that are closed to the public."))
