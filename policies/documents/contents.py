"""What each document says, in the active language. It is frozen as JSON, and the PDF is drawn from it."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Final

from django.db.models import Q
from django.utils.translation import gettext as _

from accounts.models import User
from common.language import pick, show_money
from quotes.insured import ALL_DETAILS
from quotes.money import agreed_price
from quotes.replay import Rules, cited, corrected_rules, explanation
from quotes.templatetags.quoting import term_words
from tariffs.catalogue import tariff_of
from tariffs.engine.arithmetic import ZERO, plain
from tariffs.engine.covers import LIMITS, is_percentage
from tariffs.wording.answer_types import Answer, levy_lines
from tariffs.wording.words import percentage

from ..claims.limits import figure_name
from ..history.standing import standing_rows
from ..identity.details import HOLDER, OBJECT
from ..models import Charge, Cover, Movement, MovementKind, Payment
from ..money.billing import charges_of
from ..money.prices import Price, converted, is_monthly
from ..timeline.dossier import Dossier, dossiers_of
from .content_types import (
    Certificate,
    ClaimsStatement,
    Conversion,
    CoverNote,
    PriceParts,
    PrintedAmounts,
    Receipt,
    Rows,
    Schedule,
    ScheduleDetails,
    ScopeOfCover,
)
from .content_types import Content as Content

_UNLESS_ZERO: Final = ("levies", "extra_cover", "fees", "commission")


def heading(cover: Cover) -> Content:
    """The parties and the object, which every document opens with."""
    insurer = cover.insurer
    jurisdiction = cover.jurisdiction
    version = cover.quote.version
    insured = cover.insured
    things = [[str(ALL_DETAILS[name][0]), value] for name, value in insured.as_json().items() if name in OBJECT]
    if insured.owner_name:
        things.append([_("Owner"), f"{insured.owner_name} · {insured.owner_id}"])
    return {
        **jurisdiction.letterhead,
        "subtitle": pick(version.decree.title),
        "notice": pick(version.decree.notice),
        "is_demo": insurer.is_demo,
        "issued_on": jurisdiction.today().isoformat(),
        "policy": cover.policy.number,
        "insurer": insurer.letterhead,
        "holder": {name.removeprefix("holder_"): getattr(insured, name) for name in HOLDER},
        "object": things + ([[_("Route"), cover.route]] if cover.route else []),
        "mark": insured.plate or insured.ship_number or insured.chassis,
        "category": cover.quote.category_label,
        "starts": cover.starts.isoformat(),
        "hour": f"{cover.hour:%H:%M}" if cover.hour else "",
        "until": cover.until.isoformat(),
        "legal_basis": " · ".join(filter(None, [version.decree.reference, version.reference])),
        "version": version.number,
    }


def amounts(price: Price, cover: Cover) -> PrintedAmounts:
    term = cover.term
    parts: PriceParts = {"premium": plain(price.premium)}
    for name in _UNLESS_ZERO:
        if amount := getattr(price, name):
            parts[name] = plain(amount)
    conversion: Conversion = {}
    if term.index_value:
        rate = f"1 {cover.quote.currency} = {show_money(term.index_value, term.currency)}"
        conversion["conversion"] = f"{rate} ({_('invented example')})" if term.index_is_example else rate
    return {
        **parts,
        "total": plain(price.total),
        "currency": term.currency,
        "levy_names": ", ".join(line["label"] for line in levy_lines(cover.quote.answer)),
        **conversion,
        "extra_cover_text": cover.quote.extra_cover_text,
    }


def _limits(cover: Cover, explained: Answer) -> Rows:
    rows = []
    term = cover.term
    fee = Rules(cover.quote).one("broker_fee")
    for line in explained.get("term_lines", []):
        words = term_words(line, cover.quote.currency)
        if cover.quote.currency != term.currency and line["unit"] == "money" and line["value"] is not None:
            words = f"{show_money(converted(Decimal(line['value']), term, cover.quote), term.currency)} ({words})"
        if not (fee and fee.figure_from == line["code"]):
            rows.append([line["label"], words, line["source"]])
    return rows + list(_own_figures(cover))


def _own_figures(cover: Cover) -> Iterator[list[str]]:
    """A figure that just names a term or an answer is printed with those."""
    for bought in {each.coverage.code: each for each in corrected_rules(cover.quote).covers}.values():
        coverage = bought.coverage
        for name, figure in bought.figures.items():
            if figure is not None and not getattr(coverage, name).strip().isidentifier():
                in_money = show_money(converted(figure, cover.term, cover.quote), cover.term.currency)
                words = percentage(figure) if is_percentage(coverage, name) else in_money
                yield [f"{pick(coverage.label, coverage.code)}: {figure_name(name).lower()}", words, coverage.source]


def _scope(cover: Cover) -> ScopeOfCover:
    covers = corrected_rules(cover.quote).covers
    coverages = {each.coverage.code: each.coverage for each in covers}
    return {
        "scope": [[pick(each.label), pick(each.text), each.source] for each in coverages.values()],
        "sums": any(name in each.figures for each in covers for name in LIMITS),
    }


def cover_note(cover: Cover, dossier: Dossier | None = None) -> CoverNote:
    explained = explanation(cover.quote)
    quote = cover.quote
    in_units = quote.currency != cover.term.currency or is_monthly(quote)
    agreed = agreed_price(quote)
    asked = Rules(quote).particulars
    movements = dossier.movements_of(cover.term) if dossier else list(cover.term.movements.all())
    return {
        **heading(cover),
        "answers": [[item["label"], item["value"]] for item in explained.get("answers", [])],
        "particulars": [
            [pick(each.label), cover.particulars.get(each.code, "")]
            for each in quote.particulars
            if each in asked or each.code in cover.particulars
        ],
        **_scope(cover),
        "limits": _limits(cover, explained),
        "amounts": amounts(Price.total_of(movements), cover),
        "quoted": show_money(agreed[0], quote.currency) if agreed and in_units else "",
        "monthly": is_monthly(quote),
        "source": quote.compiled_category.category.source,
        "authorised": quote.verdict == "referral",
        "provisional": "referral" in movements[0].details and quote.verdict != "referral",
    }


def _dossier_of(cover: Cover, dossier: Dossier | None) -> Dossier:
    return dossier or dossiers_of([cover.policy])[0]


def certificate(cover: Cover, movement: Movement, dossier: Dossier | None = None) -> Certificate:
    dossier = _dossier_of(cover, dossier)
    others = (each for each in dossier.covers if each.term_id == cover.term_id and each != cover and not each.route)
    before = [each for each in others if each.ended == "replaced" and each.starts <= cover.starts and not cover.route]
    replaced = max(before, key=lambda each: (each.starts, each.pk), default=None)
    earlier = replaced.documents.filter(kind="certificate").first() if replaced else None
    return {
        **cover_note(cover, dossier),
        "replaces": earlier.number if earlier else "",
        "change": "" if movement.kind in (MovementKind.ISSUE, MovementKind.TRIP) else movement.get_kind_display(),
    }


def schedule(cover: Cover, movement: Movement) -> Schedule:
    dossier = _dossier_of(cover, None)
    return {**certificate(cover, movement, dossier), **beyond_the_certificate(cover, dossier)}


def beyond_the_certificate(cover: Cover, dossier: Dossier) -> ScheduleDetails:
    """What a schedule adds. Its clauses are named by the version, which is frozen too, and are not copied."""
    policy = cover.policy
    quote = cover.quote
    standing = (each for each in charges_of(dossier, cover.term) if each.state != "void")
    charges = sorted(standing, key=lambda each: (each.due_on, each.pk))
    return {
        "instalments": [[each.due_on.isoformat(), plain(each.total)] for each in charges],
        "broker": policy.broker,
        "fee_assigned": policy.fee_assigned,
        "quote": quote.number,
        "declarations": [cited(rule) for rule in corrected_rules(quote).all("declaration")],
    }


def wording(cover: Cover) -> dict[str, object]:
    quote = cover.quote
    clauses = [each for each in tariff_of(quote.version).spec.clauses if each.applies_to_category(quote.category)]
    return {"clauses": clauses, "answer": explanation(quote)}


def receipt(cover: Cover, charge: Charge, payment: Payment | None = None, left: Decimal = ZERO) -> Receipt:
    """For one payment, with what is `left` of its charge, or else for the whole charge."""
    movement = charge.movement
    is_refund = charge.total < 0
    price = Price.of(payment or charge)
    paid_on = payment.day if payment else charge.paid_on
    return {
        **heading(cover),
        "starts": movement.starts.isoformat(),
        "until": movement.until.isoformat(),
        "amounts": amounts(-price if is_refund else price, cover),
        "left": plain(abs(left)) if left else "",
        "is_refund": is_refund,
        "concept": movement.get_kind_display(),
        "instalment": f"{charge.position} / {charge.count}" if charge.count > 1 else "",
        "paid_on": paid_on.isoformat() if paid_on else None,
        "method": (payment or charge).method,
        "broker": cover.policy.broker,
    }


def statement(cover: Cover, by: User | None = None) -> ClaimsStatement:
    """The terms and claims on this policy of its present holder, or of its owner where the history is the owner's."""
    theirs = Q(holder=cover.holder_id)
    if corrected_rules(cover.quote).one("owner_history"):
        owner = cover.owner_id or cover.holder_id
        theirs = Q(owner=owner) | Q(owner=None, holder=owner)
    own = cover.policy.covers.filter(theirs, route="")
    covers = own.during(cover.policy.starts, cover.until)
    periods: dict[int, list[str]] = {}
    for each in covers.order_by("starts"):
        periods[each.term_id] = [periods.get(each.term_id, [each.starts.isoformat()])[0], each.until.isoformat()]
    claims = cover.policy.claims.filter(cover__in=own, voided_on=None).order_by("occurred_on", "pk")
    return {
        **heading(cover),
        "periods": list(periods.values()),
        "standing": standing_rows(cover, by),
        "claims": [
            {
                "number": claim.number,
                "day": claim.occurred_on.isoformat(),
                "cause": claim.get_proven_cause_display(),
                "paid": show_money(claim.paid, claim.currency) if claim.paid else "",
                "state": _("Not covered") if claim.denial else _("Closed") if claim.closed_on else _("Open"),
            }
            for claim in claims
        ],
    }
