"""Shares of a quote's premium, rounded as its tariff rounds."""

from decimal import Decimal

from tariffs.engine.arithmetic import EXACT, HUNDRED, ZERO, round_to, tidy
from tariffs.models import TariffVersion

from .models import Quote, ReviewStatus, Verdict
from .replay import Rules


def rounded(amount: Decimal, version: TariffVersion) -> Decimal:
    """What is given back rounds the other way, so that what is kept is rounded as the decree says."""
    if not version.rounding_unit:
        return tidy(amount)
    mode = version.rounding_mode
    if amount < 0:
        mode = {"up": "down", "down": "up"}.get(mode, mode)
    return round_to(amount, version.rounding_unit, mode)


def agreed_price(quote: Quote) -> tuple[Decimal, Decimal] | None:
    """The premium and levies that a policy may be issued at, if it may be issued."""
    if quote.verdict in (Verdict.COMPLIANT, Verdict.IMPORTED) and quote.premium is not None:
        return quote.premium, quote.levies
    review = getattr(quote, "review", None)
    return (review.premium, review.levies) if review and review.status == ReviewStatus.AUTHORISED else None


def commission_percent(quote: Quote) -> Decimal:
    """The broker's fee where the tariff fixes one, or else the commission that the insurer stated."""
    fixed = Rules(quote).figure("broker_fee")
    return quote.commission_percent if fixed is None else fixed


def commission_of(quote: Quote) -> Decimal:
    """It is taken on the premium with its surcharges, never on levies, fees or extra cover."""
    premium = (agreed_price(quote) or (quote.premium,))[0] or ZERO
    return rounded(EXACT.divide(EXACT.multiply(premium, commission_percent(quote)), HUNDRED), quote.version)
