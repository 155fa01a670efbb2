"""The shape of what each kind of document says. It is frozen as JSON, so its amounts and days are text.

A document of an earlier release lacks the keys that came after it.
"""

from typing import NotRequired, TypedDict

from accounts.models.organisations import Letterhead

# The rows of a printed table, each with its cells.
Rows = list[list[str]]


class FrozenWriting(TypedDict, total=False):
    wording_revision: int
    number_locale: str


class Content(Letterhead):
    """What every document says."""

    subtitle: str
    notice: str
    is_demo: bool
    issued_on: str
    policy: str
    insurer: dict[str, str]
    holder: dict[str, str]
    object: Rows
    mark: str
    category: str
    starts: str
    hour: str
    until: str
    legal_basis: str
    version: int


class IssuedContent(Content, FrozenWriting):
    title: NotRequired[str]


class PriceParts(TypedDict):
    """An amount other than the premium is left out where it is zero."""

    premium: str
    levies: NotRequired[str]
    extra_cover: NotRequired[str]
    fees: NotRequired[str]
    commission: NotRequired[str]


class Conversion(TypedDict, total=False):
    """Only under a tariff in an index unit."""

    conversion: str


class PrintedAmounts(PriceParts, Conversion):
    total: str
    currency: str
    levy_names: str
    extra_cover_text: str


class ScopeOfCover(TypedDict):
    scope: Rows
    sums: bool


class CoverNote(Content, ScopeOfCover):
    answers: Rows
    particulars: Rows
    limits: Rows
    amounts: PrintedAmounts
    quoted: str
    monthly: bool
    source: str
    authorised: bool
    provisional: bool


class Certificate(CoverNote):
    replaces: str
    change: str


class ScheduleDetails(TypedDict):
    instalments: Rows
    broker: str
    fee_assigned: bool
    quote: str
    declarations: list[str]


class Schedule(Certificate, ScheduleDetails):
    pass


class Receipt(Content):
    amounts: PrintedAmounts
    left: str
    is_refund: bool
    concept: str
    instalment: str
    paid_on: str | None
    method: str
    broker: str


class StatedClaim(TypedDict):
    number: str
    day: str
    cause: str
    paid: str
    state: str


class ClaimsStatement(Content):
    periods: Rows
    standing: Rows
    claims: list[StatedClaim]


class RenewalNotice(Content):
    amounts: PrintedAmounts
    old_premium: str
    old_currency: str
    reasons: list[str]
    notice_by: str | None


class Note(Content):
    rows: Rows


class AccidentReport(Note):
    claim: str
    parties: Rows


class JointDeclaration(AccidentReport):
    cap: str
    most: str
