from datetime import datetime

from django.utils.translation import gettext_noop
from ninja import Schema
from pydantic import Field

from accounts.models import MailProblem, MailState
from policies import models

from .values import Line, Sent


class NewMailing(Sent):
    to: Line = Field(
        "", description=gettext_noop("Left out, it is the address that the policy records for its holder.")
    )


class Mailing(Schema):
    to: str
    state: MailState
    problem: MailProblem | None
    queued_at: datetime
    ended_at: datetime | None

    @classmethod
    def of(cls, mailing: models.Mailing) -> dict[str, object]:
        return {name: getattr(mailing.mail, name) or None for name in cls.model_fields}


class Mailings(Schema):
    items: list[Mailing]
