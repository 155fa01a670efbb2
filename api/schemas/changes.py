from datetime import datetime
from typing import Literal

from django.utils.translation import gettext_noop
from ninja import Schema
from pydantic import BaseModel, Field


class FeedPlace(BaseModel):
    limit: int = Field(50, ge=1, le=200)
    after: str | None = Field(None, max_length=700, description=gettext_noop("The “next” of the page before."))


class Change(Schema):
    cursor: str = Field(description=gettext_noop("Send it as “after” to go on from this change."))
    at: datetime
    action: str
    detail: str | None = Field(description=gettext_noop("The kind of act, or the status or verdict that it gave."))
    type: Literal["quote", "policy", "claim", "document"] | None
    number: str = Field(description=gettext_noop("The record's number or, if it has none, its name."))
    url: str | None = Field(description=gettext_noop("Where to read the record as it stands now."))


class ChangePage(Schema):
    items: list[Change]
    next: str = Field(description=gettext_noop("Send it as “after” in your next call. The last page has one too."))
    more: bool = Field(description=gettext_noop("Whether further changes are waiting already."))
