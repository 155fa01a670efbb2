"""What each act on a policy is sent."""

from typing import Annotated, Any, Literal

from django.utils.translation import gettext_noop
from pydantic import Field, SkipValidation, StrictBool

from policies.money.pricing import Ground
from tariffs.engine.request import Request, unchecked_request

from .quotes import LOWEST
from .rating import Risk, Uses
from .values import (
    Code,
    Day,
    InsuredDetails,
    Label,
    Line,
    Money,
    Position,
    Premium,
    Printable,
    Prose,
    Sent,
    VehicleDetails,
)

TODAY = gettext_noop("Today if left out.")
ALL_DUE = gettext_noop("Left out, it is all that is still due.")


class NewPolicy(InsuredDetails):
    quote: Code
    particulars: dict[str, Line] = {}
    broker: Line = Field("", description=gettext_noop("A name of one of your brokers, or any other text."))
    branch: Line = Field("", description=gettext_noop("A name of one of your branches in use."))
    fee_assigned: StrictBool = False
    earlier_starts: Day | None = Field(
        None, description=gettext_noop("With “earlier_premium”, to revise a contract from before the tariff.")
    )
    earlier_premium: Money | None = None


class Endorsement(InsuredDetails):
    kind: Literal["owner", "use", "object", "correction", "revision"]
    starts: Day | None = Field(None, description=TODAY)
    notified_on: Day | None = Field(None, description=TODAY)
    category: SkipValidation[str | None] = None
    also: Uses = None
    risk: Risk = None
    premium: Premium | None = Field(None, description=gettext_noop("Premium for a whole term"))
    particulars: dict[str, Line] | None = None
    reason: Prose = ""


class Trip(VehicleDetails):
    route: Line
    day: Day


class Theft(Sent):
    stolen_on: Day
    known_on: Day | None = None
    notified_on: Day | None = Field(None, description=TODAY)
    report: Annotated[str, Field(min_length=1, max_length=200), Printable] = Field(
        description=gettext_noop("Reference of the report to the police")
    )


class Payment(Sent):
    paid_on: Day | None = Field(None, description=TODAY)
    method: Label = ""
    amount: Premium | None = Field(None, description=ALL_DUE)


class Reason(Sent):
    reason: Annotated[str, Field(min_length=1, max_length=2000), Printable]


class PaymentReversal(Reason):
    payment: Position | None = Field(
        None, description=gettext_noop("The “id” of one of the charge's payments. Left out, it is the latest.")
    )


class WriteOff(Reason):
    amount: Premium | None = Field(None, description=ALL_DUE)


class AgreedRefund(Reason):
    amount: Premium


class VoidRequest(Reason):
    movement: Position = Field(1, description=gettext_noop("The “id” of a renewal, to void that term alone."))


class Notice(Sent):
    party: Literal["holder", "insurer"]
    given_on: Day | None = Field(None, description=TODAY)
    reason: Prose = ""


class RenewalPremium(Sent):
    premium: Premium | None = Field(None, description=LOWEST)
    until: Day | None = Field(None, description=gettext_noop("Left out, the new term is as long as the last."))
    category: Code | None = None
    risk: dict[str, Any] | None = Field(
        None, description=gettext_noop("The answers that the new version needs, or that have changed.")
    )

    def restated(self) -> Request:
        given = {"until": self.until and self.until.isoformat(), "category": self.category, "risk": self.risk}
        return unchecked_request({key: value for key, value in given.items() if value})


class RenewalOptions(RenewalPremium):
    starts: Day | None = Field(None, description=gettext_noop("For a policy that has lapsed: today, or a later day."))


class Renewal(RenewalOptions):
    ending: Day = Field(description=gettext_noop("The last day of the term that is renewed."))


class Cancellation(Sent):
    ground: Ground
    starts: Day = Field(description=gettext_noop("First day without cover"))
    reason: Prose = ""
