from datetime import date, datetime
from typing import Annotated, Any, Literal

from django.urls import reverse
from django.utils.translation import gettext_noop
from ninja import Schema
from pydantic import Field, StrictBool

from policies import models
from policies.claims.covers import cover_name, covers_of, rules_of
from policies.claims.covers import damages as covered_damages
from policies.claims.money import GROUNDS
from policies.claims.questions import ClaimQuestions
from policies.claims.settling import worded
from policies.claims.state import facts_asked
from policies.claims.time_limits import deadlines as claim_deadlines
from quotes.replay import Rules, cited
from tariffs.engine.jsontext import storable
from tariffs.models import Cause, Damage, Payee

from .policies import numbered
from .policy_acts import TODAY
from .rating import OF_A_CLAIM
from .values import Amount, Code, Day, Hour, Line, Money, Page, Paging, Position, Printable, Prose, Sent

Description = Annotated[str, Field(min_length=1, max_length=2000), Printable]


class ClaimFacts(Sent):
    occurred_at: Hour | None = Field(None, description=gettext_noop("Local time."))
    known_on: Day | None = None
    notified_on: Day | None = None
    description: Description = Field(default_factory=str)
    cause: Cause = Cause.AT_FAULT
    evidence: Prose = Field(
        "", description=gettext_noop("Until its evidence is recorded, any other cause counts as at fault.")
    )
    injuries: StrictBool = False
    theft_reported: StrictBool = False
    recovered_on: Day | None = None
    denial: Code = Field("", description=gettext_noop("One of the claim's “exclusions”."))
    state_vehicle: StrictBool = False
    intoxication: StrictBool = False
    official_report: Line = ""
    joint_declaration_on: Day | None = None
    shared_fault: StrictBool = False
    invited_to_appraisal: StrictBool = False
    judgment_on: Day | None = None
    judgment_lodged_on: Day | None = None
    driver: Line = Field("", description=gettext_noop("One of the named drivers, by identity number."))
    answers: dict[str, Any] = Field({}, description=OF_A_CLAIM)

    def facts(self) -> dict[str, Any]:
        return self.given(*ClaimFacts.model_fields)


class NewClaim(ClaimFacts):
    policy: Code
    occurred_on: Day
    description: Description


class ClaimChange(ClaimFacts):
    occurred_on: Day | None = None
    note: Prose = ""
    reason: Prose = Field("", description=gettext_noop("Another name for “note”."))

    def facts(self) -> dict[str, Any]:
        return self.given("occurred_on", *ClaimFacts.model_fields)


class NewThirdParty(Sent):
    name: Annotated[str, Field(min_length=1, max_length=200), Printable]
    identity: Annotated[str, Field(max_length=40), Printable] = ""
    contact: Line = ""
    role: Literal["", "third_party", "occupant", "insured_person"] = ""


class Note(Sent):
    note: Prose = ""


class Evidence(Note):
    evidence: Prose = ""


class Reserve(Note):
    damage: Damage
    amount: Money = Field(description=gettext_noop("What is still expected to be paid for that kind of damage."))


class Recovery(Note):
    amount: Money
    day: Day | None = Field(None, description=TODAY)


class ClaimPayment(Note):
    amount: Money | None = Field(None, description=gettext_noop("The net payment. Send this or “loss”."))
    loss: Money | None = Field(None, description=gettext_noop("The gross loss, from which the payment is worked out."))
    day: Day | None = Field(None, description=TODAY)
    damage: Damage
    third_party: Position | None = Field(
        None, description=gettext_noop("The “id” of one of the claim's third parties. Left out, the holder is paid.")
    )
    cover: Line = Field("", description=gettext_noop("One of the claim's “covers”."))
    basis: models.Basis | None = None
    depreciation_percent: Money | None = Field(None, description=gettext_noop("Left out, it is the highest allowed."))
    deductible_basis: Money | None = None


class Recourse(Recovery):
    ground: Code = Field(description=gettext_noop("One of the claim's “recourse_grounds”."))


class ClaimSearch(Paging):
    policy: Code | None = None
    closed: bool | None = None


class ThirdParty(Schema):
    id: int = Field(validation_alias="place")
    name: str
    identity: str
    contact: str
    role: str
    withdrawn: bool


class Deadline(Schema):
    label: str
    day: date
    late: bool


class WorkingLine(Schema):
    kind: str
    label: str
    detail: str
    amount: str
    source: str


class Settlement(Schema):
    cover: str
    currency: str
    working: list[WorkingLine]
    amount: Amount = Field(description=gettext_noop("Net payment"))


class ClaimCover(Schema):
    code: str
    label: str
    source: str
    damages: list[Damage]
    payee: Payee
    figures: dict[str, Amount | None] = Field(description=gettext_noop("In the tariff's own currency or unit."))


class ClaimEvent(Schema):
    id: int = Field(validation_alias="place")
    kind: models.EventKind
    day: date
    at: datetime
    damage: str
    third_party: int | None = Field(validation_alias="party_place")
    ground: str
    reserve: Amount
    paid: Amount
    recourse: Amount
    recovered: Amount
    note: str
    changes: dict[str, Any]
    attachment: str | None
    reversed: bool = Field(validation_alias="is_undone")
    reverses: int | None = Field(validation_alias="undone_place")
    document: str | None = Field(None, validation_alias="document.number")
    working: list[WorkingLine]

    @staticmethod
    def resolve_working(event: Any) -> list[dict[str, str]]:
        return worded(event.working, event.claim.currency)

    @staticmethod
    def resolve_attachment(event: Any) -> str | None:
        return reverse("api:claim_attachment", args=[event.claim.number, event.place]) if event.attachment else None


class ClaimSummary(Schema):
    number: str
    policy: str = Field(validation_alias="policy.number")
    occurred_on: date
    cause: Cause
    proven_cause: Cause = Field(description=gettext_noop("The cause that bonus-malus goes by."))
    closed_on: date | None
    voided_on: date | None
    flags: list[str]
    notified_late: bool
    payment_overdue: bool
    currency: str
    reserve: Amount
    paid: Amount
    recovered: Amount


class ClaimPage(Page):
    items: list[ClaimSummary]


class Claim(ClaimSummary):
    facts: dict[str, Any] = Field(description=gettext_noop("The facts that this policy's tariff has a rule on."))
    driver: str
    answers: dict[str, Any] = Field(description=OF_A_CLAIM)
    damages: list[Damage]
    covers: list[ClaimCover]
    exclusions: dict[str, str]
    recourse_grounds: dict[str, str]
    deadlines: list[Deadline]
    third_parties: list[ThirdParty]
    events: list[ClaimEvent]

    resolve_damages = staticmethod(covered_damages)
    resolve_deadlines = staticmethod(claim_deadlines)

    @staticmethod
    def resolve_covers(claim: models.Claim) -> list[dict[str, Any]]:
        return [
            {
                "code": cover.code,
                "label": cover_name(cover),
                "source": cover.coverage.source,
                "damages": [damage for damage in Damage if cover.coverage.pays_for(damage)],
                "payee": cover.coverage.payee,
                "figures": cover.figures,
            }
            for cover in covers_of(rules_of(claim))
        ]

    @staticmethod
    def resolve_facts(claim: models.Claim) -> dict[str, Any]:
        return {name: getattr(claim, name) for name in facts_asked(Rules(claim.cover.quote))}

    @staticmethod
    def resolve_answers(claim: models.Claim) -> Any:
        return storable(ClaimQuestions(claim.policy, claim).in_use(claim.answers))

    @staticmethod
    def resolve_exclusions(claim: models.Claim) -> dict[str, str]:
        return {rule.code: cited(rule) for rule in Rules(claim.cover.quote).all("exclusion", "exoneration")}

    @staticmethod
    def resolve_recourse_grounds(claim: models.Claim) -> dict[str, str]:
        return {rule.code: cited(rule) for rule in rules_of(claim).all(*GROUNDS)}

    @staticmethod
    def resolve_third_parties(claim: models.Claim) -> list[models.ThirdParty]:
        parties = numbered(claim.third_parties)
        standing = list(claim.standing_third_parties)
        for party in parties:
            party.withdrawn = party not in standing
        return parties

    @staticmethod
    def resolve_events(claim: models.Claim) -> list[models.ClaimEvent]:
        places = {party.pk: party.place for party in numbered(claim.third_parties)}
        events = numbered(claim.events)
        own_places = {event.pk: event.place for event in events}
        undone = {event.reverses_id for event in events}
        for event in events:
            event.is_undone = event.pk in undone
            event.undone_place = own_places.get(event.reverses_id)
            event.party_place = places.get(event.third_party_id)
        return events
