"""What a policy records about its holder, owner and object."""

from dataclasses import replace

from django.utils.translation import gettext as _

from common.acts import NotAllowed
from quotes.insured import ALL_DETAILS, IDENTIFIERS, IDENTIFIERS_OF, Insured, normalised
from quotes.models import Quote
from quotes.replay import Rules
from spreadsheets import fold

from .numbers import Formats

HOLDER = ("holder_name", "holder_id", "holder_address")
CONTACT = ("holder_email", "holder_phone")
OWNER = ("owner_name", "owner_id", "owner_address", "owner_email", "owner_phone")
PARTIES = (*HOLDER, *CONTACT, *OWNER)
OBJECT = (*IDENTIFIERS, "description")
NUMBERS = ("holder_id", "owner_id", *IDENTIFIERS)


def object_details(quote: Quote) -> tuple[str, ...]:
    """What a policy on this quote records about its object."""
    rules = Rules(quote)
    if rules.one("open_policy"):
        return ()
    if rules.one("plate_only"):
        return ("plate",)
    return (*IDENTIFIERS_OF[quote.compiled_category.category.object_kind], "description")


def complete(insured: Insured, quote: Quote, formats: Formats | None = None) -> Insured:
    """The details that this quote's policy records, or a refusal that names the one missing."""
    asked = object_details(quote)
    insured = Insured.among({name: getattr(insured, name) for name in (*PARTIES, *asked)})
    identifiers = [name for name in asked if name in IDENTIFIERS]
    owner = OWNER[:2] if any(getattr(insured, name) for name in OWNER) else ()
    for name in ("holder_name", "holder_id", *owner, *(asked[:1] if len(identifiers) < 2 else ())):
        if not normalised(getattr(insured, name)):
            raise NotAllowed(_("“%(question)s” needs an answer.") % {"question": ALL_DETAILS[name][0]}, name)
    if identifiers and not insured.identifiers:
        raise NotAllowed(_("Enter the plate, the chassis number, or both."), identifiers[0])
    return without_placeholders(insured, formats or Formats.of(quote.jurisdiction_id))


def without_placeholders(insured: Insured, formats: Formats) -> Insured:
    """Words that stand for a missing number are dropped, so long as another number names the object."""
    real = {number.kind for number in formats.of_object(insured)}
    return replace(insured, **{name: "" for name in IDENTIFIERS if name not in real}) if real else insured


def object_label(insured: Insured) -> str:
    return insured.plate or insured.chassis or insured.ship_number or insured.description


def name_key(name: str) -> str:
    return fold(name)[:60]
