"""A currency's smallest unit, and the rate between the currencies of two versions of a tariff."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import pairwise

from babel.core import get_global
from babel.numbers import get_currency_precision
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from tariffs.engine.arithmetic import EXACT, ONE
from tariffs.models import TariffVersion


@cache
def _in_use() -> frozenset[str]:
    periods = (period for territory in get_global("territory_currencies").values() for period in territory)
    return frozenset(code for code, _since, until, _tender in periods if until is None)


def smallest_unit(currency: str, tariff_unit: Decimal | None) -> Decimal:
    """The currency's smallest coin, or the last digit that the tariff keeps if that is coarser.

    For a currency that is gone the tariff is trusted, since its coins were withdrawn over the years.
    """
    coin = ONE.scaleb(-get_currency_precision(currency))
    if not tariff_unit:
        return coin
    last_digit = ONE.scaleb(min(int(tariff_unit.normalize().as_tuple().exponent), 0))
    return max(coin, last_digit) if currency in _in_use() else last_digit


def rate_through(versions: Sequence[TariffVersion]) -> Decimal | None:
    """How many units of the first version make one of the last. None if one changes the currency and does not say."""
    rate = ONE
    for earlier, later in pairwise(versions):
        if later.currency != earlier.currency:
            if later.conversion_rate is None:
                return None
            rate = EXACT.multiply(rate, later.conversion_rate)
    return rate


def known_rate(old: TariffVersion, new: TariffVersion) -> Decimal | None:
    if old.currency == new.currency:
        return ONE
    between = TariffVersion.objects.standing().filter(
        decree=old.decree_id, valid_from__gt=old.valid_from, valid_from__lte=new.valid_from
    )
    return rate_through(
        [old, *between.exclude(valid_from=new.valid_from).defer("document").order_by("valid_from"), new]
    )


def exchange_rate(old: TariffVersion, new: TariffVersion) -> Decimal:
    rate = known_rate(old, new)
    if rate is None:
        message = _("The tariff has gone from %(old)s to %(new)s and gives no conversion rate. Quote the risk again.")
        raise NotAllowed(message % {"old": old.currency, "new": new.currency})
    return rate
