"""Opens and ends covers. One object never has two compulsory covers on one day."""

from collections.abc import Mapping
from datetime import date
from functools import reduce
from operator import or_

from django.db.models import Q
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import show_day
from quotes.insured import DETAILS, IDENTIFIERS, IDENTIFIERS_OF, Insured, normalised
from quotes.models import Quote
from quotes.replay import Rules
from spreadsheets import fold
from tariffs.engine.term import DAY

from .models import Cover, Ending, Policy, Term

HOLDER = ("holder_name", "holder_id", "holder_address")


def object_details(quote: Quote) -> tuple[str, ...]:
    """What a policy on this quote records about its object."""
    rules = Rules(quote)
    if rules.one("open_policy"):
        return ()
    if rules.one("plate_only"):
        return ("plate",)
    return (*IDENTIFIERS_OF[quote.compiled_category.category.object_kind], "description")


def complete(insured: Insured, quote: Quote) -> Insured:
    """The details that this quote's policy records, or a refusal that names the one missing."""
    asked = object_details(quote)
    insured = Insured.among({name: getattr(insured, name) for name in (*HOLDER, *asked)})
    identifiers = [name for name in asked if name in IDENTIFIERS]
    for name in ("holder_name", "holder_id", *(asked[:1] if len(identifiers) < 2 else ())):
        if not normalised(getattr(insured, name)):
            raise NotAllowed(_("“%(question)s” needs an answer.") % {"question": DETAILS[name][0]}, name)
    if identifiers and not insured.identifiers:
        raise NotAllowed(_("Enter the plate, the chassis number, or both."), identifiers[0])
    return insured


def any_of(identifiers: Mapping[str, str]) -> Q:
    return reduce(or_, (Q(**{name: key}) for name, key in identifiers.items()))


def _refuse_overlap(cover: Cover, identifiers: Mapping[str, str]) -> None:
    if not identifiers:
        return
    others = Cover.objects.filter(any_of(identifiers), decree=cover.decree).during(cover.starts, cover.until)
    other = others.order_by("-until").first()
    if other is None:
        return
    field = next(name for name, key in identifiers.items() if getattr(other, name) == key)
    if other.insurer_id == cover.insurer_id:
        message = _("This is already insured until %(day)s, by your policy %(number)s.")
    else:
        message = _("This is already insured until %(day)s, with another insurer. New cover can start the day after.")
    raise NotAllowed(message % {"day": show_day(other.until), "number": other.policy.number}, field)


def open_cover(term: Term, quote: Quote, insured: Insured, starts: date, until: date, route: str = "") -> Cover:
    """Call it within an act: the register's lock is what keeps two requests from both finding no overlap."""
    policy, identifiers = term.policy, insured.identifiers
    if route:
        # A transport plate moves from vehicle to vehicle, so a trip's vehicle is known by its chassis alone.
        identifiers.pop("plate", None)
    cover = Cover(
        **{name: getattr(policy, name) for name in ("insurer", "jurisdiction", "decree")},
        **identifiers,
        policy=policy,
        term=term,
        quote=quote,
        category=quote.category,
        details=insured.as_json(),
        holder_key=insured.holder_key,
        starts=starts,
        until=until,
        route=route,
    )
    _refuse_overlap(cover, identifiers)
    cover.save()
    return cover


def end_cover(cover: Cover, first_day_without: date, ending: Ending) -> None:
    cover.until, cover.ended = max(first_day_without, cover.starts) - DAY, ending
    cover.save(update_fields=["until", "ended"])


def object_label(insured: Insured) -> str:
    return insured.plate or insured.chassis or insured.ship_number or insured.description


def show_on_policy(policy: Policy, quote: Quote, insured: Insured) -> None:
    """Bring the policy's own row up to its latest cover."""
    policy.category, policy.holder_name = quote.category, insured.holder_name
    policy.name_key, policy.object_label = name_key(insured.holder_name), object_label(insured)
    policy.save()


def name_key(name: str) -> str:
    return fold(name)[:60]
