"""The public list of insurers."""

from datetime import date

from django.utils.translation import gettext_noop
from ninja import Schema
from pydantic import Field

from accounts.licences import LicenceStatus


class Receiver(Schema):
    code: str
    name: str
    starts: date
    tariff: str | None = Field(description=gettext_noop("Null where the policies of every tariff were transferred."))


class ListedInsurer(Schema):
    code: str
    name: str
    address: str
    contact: str
    is_demo: bool
    jurisdiction: str
    status: LicenceStatus
    withdrawn_from: date | None
    transfers: list[Receiver] = Field(description=gettext_noop("The insurers that took over its policies."))
