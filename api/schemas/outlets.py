from django.utils.translation import gettext_noop
from ninja import Schema
from pydantic import Field


class Outlet(Schema):
    name: str
    reference: str
    other_names: list[str] = Field(description=gettext_noop("Each of these also means this record."))
    retired: bool
