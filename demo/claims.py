"""An invented claim, from its notice to its closing."""

from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from random import Random
from typing import Any

from accounts.models import User
from common.acts import NotAllowed
from policies.claims.covers import covers_of
from policies.claims.money import set_reserve
from policies.claims.notices import add_third_party, close_claim, notify_claim
from policies.claims.paying import pay_claim
from policies.claims.state import facts_asked
from policies.models import Basis, Policy
from policies.money.prices import as_money, price_of
from quotes.replay import Rules
from tariffs.models import Damage, Payee

from .clock import Story


def claim_story(policy: Policy, occurred_on: date, clerk: User, random: Random, haste: int) -> Story:
    """Its cost is a multiple of the premium, which is the only scale that every tariff has."""
    day = occurred_on + timedelta(days=random.randint(25, 60) if random.random() < 0.35 else random.randint(0, 6))
    yield day
    cover = policy.covers.in_force(occurred_on).first()
    if cover is None:
        return
    rules = Rules(cover.quote)
    bought = random.choice(covers_of(rules))
    damage = random.choice([damage for damage in Damage if bought.coverage.pays_for(damage)])
    facts: dict[str, Any] = {"description": "Demo", "injuries": damage == Damage.BODILY}
    if damage == Damage.BODILY and "official_report" in facts_asked(rules):
        facts["official_report"] = "Demo"
    claim = notify_claim(policy, occurred_on, facts, clerk)
    cost = (
        price_of(cover.quote, cover.term).premium
        * random.randint(160, 1600 if facts["injuries"] else 880)
        / (100 * haste)
    )
    with suppress(NotAllowed):
        set_reserve(claim, clerk, damage, as_money(cost, cover.term))
        party = None if bought.coverage.payee == Payee.HOLDER else add_third_party(claim, clerk, "Demo")
        yield (day := day + timedelta(days=random.randint(15, 150)))
        paid = as_money(cost * Decimal(random.randint(80, 115)) / 100, cover.term)
        basis = Basis.AGREEMENT if rules.one("payment_basis") else ""
        pay_claim(claim, clerk, damage, paid, day, party, cover=bought.code, basis=basis)
        close_claim(claim, clerk)
