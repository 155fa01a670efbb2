"""What anyone may read: the tariffs, and whether a document holds."""

from datetime import date, datetime
from typing import Any, Literal

from django.utils.translation import gettext_noop
from ninja import Schema
from pydantic import Field

from policies.models import DocumentKind
from policies.models.policies import Standing

from .policies import FROM_THE_HOUR
from .values import WrittenHour


class Version(Schema):
    number: int
    valid_from: date
    valid_until: date | None
    hash: str


class Category(Schema):
    code: str
    label: str
    source: str
    object_kind: Literal["vehicle", "ship", "other"]
    period: str
    terms: str = Field(description=gettext_noop("The lengths of cover that it allows. Empty means up to a year."))
    risk_schema: str = Field(description=gettext_noop("The address of its factors, as JSON Schema."))


class Tariff(Schema):
    code: str
    title: str
    reference: str
    notice: str
    jurisdiction: str
    authority: str
    time_zone: str
    in_force: bool
    version: int = Field(description=gettext_noop("The version in force on the day, or else the nearest."))
    regime: Literal["floor", "band", "fixed"]
    currency: str
    several_uses: bool
    categories: list[Category]
    versions: list[Version]


class Successor(Schema):
    insurer: str
    standing: Standing
    starts: date
    until: date


class Verification(Schema):
    number: str
    kind: DocumentKind
    standing: Standing | None = Field(description=gettext_noop("Null for a statement, which is simply genuine."))
    insurer: str
    object: str
    category: str
    starts: date
    until: date
    issued_on: date
    is_demo: bool
    starts_at: WrittenHour | None = Field(description=FROM_THE_HOUR)
    flags: list[str] = Field(
        description=gettext_noop("It holds “backdated” if the cover was recorded after its first day.")
    )
    victims_covered_until: str | None = Field(
        description=gettext_noop("In local time, where the cover was ended from a day that had begun.")
    )
    successor: Successor | None = Field(
        description=gettext_noop("Where the policy was transferred: the cover that the other insurer gives.")
    )

    @staticmethod
    def resolve_victims_covered_until(found: Any) -> str | None:
        moment: datetime | None = found.victims_covered_until
        return moment.isoformat(timespec="minutes") if moment else None
