"""The demo is a real register, and the summary agrees with a count of it made day by day."""

import io
from collections import Counter
from datetime import date
from fractions import Fraction
from random import Random

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction
from django.utils import timezone

from accounts.models import Insurer, User
from demo import copies, market
from demo.reviews import review_story
from policies.models import Claim, Cover, Movement, Policy
from quotes.models import Quote, ReviewMessage
from supervision.models import FactorTotal, MarketTotal, Return
from supervision.summary import folding
from supervision.summary.adding import key_of, sums_of
from supervision.summary.figures import Period, figures_by
from tests.conftest import make_insurer
from tests.office import VAN, Office


def demo(*arguments):
    call_command("demo", *arguments, stdout=io.StringIO())


@pytest.fixture(autouse=True)
def _few_played(db, monkeypatch):
    monkeypatch.setattr(market, "SMALL", 5)
    monkeypatch.setattr(copies, "BATCH", 4)


def summary():
    found = {}
    for model in (MarketTotal, FactorTotal):
        key, sums = key_of(model), sums_of(model)
        found |= {row[: len(key)]: row[len(key) :] for row in model.objects.values_list(*key, *sums)}
    return {key: sums for key, sums in found.items() if any(sums)}


def test_the_market_is_varied_sound_and_summed_exactly(monkeypatch, set_today, mailoutbox):
    monkeypatch.setattr(market, "SMALL", 40)
    monkeypatch.setattr(timezone, "datetime", _Frozen)
    demo("--policies=50")
    assert Policy.objects.count() == 50 and not mailoutbox
    assert len(set(Policy.objects.values_list("jurisdiction"))) == 5
    assert len(set(Policy.objects.values_list("insurer"))) == 3
    assert len({policy.starts.year for policy in Policy.objects.all()}) >= 3
    assert {"renewal", "use", "cancellation"} <= set(Movement.objects.values_list("kind", flat=True))
    assert (
        Claim.objects.exists() and Return.objects.exists() and ReviewMessage.objects.filter(status="answered").exists()
    )
    assert not User.objects.filter(is_demo=False).exists() and not Insurer.objects.filter(is_demo=False).exists()
    assert all(name.startswith("Demo D") for name in Policy.objects.values_list("holder_name", flat=True))
    call_command("verify_register", stdout=io.StringIO())

    for period in (Period(date(2025, 1, 1), date(2025, 12, 31)), Period(date(2026, 2, 1), date(2026, 6, 10))):
        assert _from_the_summary(period) == _counted(period)
    ever = figures_by(MarketTotal.objects.all(), Period(date(2020, 1, 1), date(2030, 12, 31)), "decree", "insurer")
    assert all(figures.earned == figures.written and not figures.in_force for figures in ever.values())

    whole = summary()
    monkeypatch.setattr(folding, "READ_AT_ONCE", 3)
    folding.rebuild()
    assert summary() == whole


class _Frozen(timezone.datetime):
    """The demo counts back from today, so the test fixes the day."""

    @classmethod
    def now(cls, tz=None):
        return cls.fromisoformat("2026-06-15T12:00:00Z").astimezone(tz)


def _from_the_summary(period):
    found = figures_by(MarketTotal.objects.all(), period, "decree", "category", "insurer")
    names = ("in_force", "cover_days", "written", "levies", "commission", "claims", "paid", "incurred")
    return {
        (*key, name): Fraction(value) for key, each in found.items() for name in names if (value := getattr(each, name))
    }


def _counted(period):
    """From the covers and claims as they stand, which the summary never reads."""
    totals = Counter()

    def add(record, **amounts):
        for name, amount in amounts.items():
            totals[record.decree_id, record.category, record.insurer_id, name] += Fraction(amount)

    for cover in Cover.objects.filter(route=""):
        days = max((min(cover.until, period.until) - max(cover.starts, period.starts)).days + 1, 0)
        add(cover, cover_days=days, in_force=cover.starts <= period.until <= cover.until)
    for movement in Movement.objects.filter(starts__range=(period.starts, period.until)):
        add(movement, written=movement.premium, levies=movement.levies, commission=movement.commission)
    for claim in Claim.objects.filter(occurred_on__range=(period.starts, period.until)):
        add(claim, claims=1, paid=claim.paid, incurred=claim.paid + claim.reserve - claim.recovered)
    return {key: total for key, total in totals.items() if total}


def test_it_is_safe_to_repeat_and_can_be_topped_up_while_others_work(clerk, monkeypatch):
    demo("--policies=0")
    assert not Quote.objects.exists() and User.objects.filter(username="demo-clerk").exists()
    demo("--policies=5")
    quotes = Quote.objects.count()
    demo("--policies=5")
    assert Quote.objects.count() == quotes
    market.make_market(17, progress=lambda made: Office(clerk).insure("gq-2020", VAN, plate=f"OWN-{made}"))
    assert Policy.objects.filter(insurer__is_demo=True).count() == 17
    assert len(set(Policy.objects.values_list("holder_name", "object_label"))) == Policy.objects.count() == 20
    call_command("verify_register", stdout=io.StringIO())


def test_the_same_seed_gives_the_same_market():
    def made(seed):
        with transaction.atomic():
            demo("--policies=5", f"--seed={seed}")
            found = list(Movement.objects.values_list("policy__number", "starts", "premium"))
            transaction.set_rollback(True)
        return found

    assert made(7) == made(7) != made(8)


def test_it_leaves_real_data_alone(settings):
    make_insurer("DEMO", "A real insurer")
    with pytest.raises(CommandError, match="A real insurer has the code DEMO"):
        demo()
    settings.PRODUCTION = True
    with pytest.raises(CommandError, match="Production"):
        demo("--policies=0")


def test_a_wrong_premium_that_rounds_back_to_the_lawful_one_gets_no_review(clerk):
    risk = {"category": "owner_liability", "area_m2": "1"}
    quote = Office(clerk).file("pa-2006", risk, "2025-04-03", premium="0.02")
    assert quote.verdict == "compliant"
    assert list(review_story(quote, quote.starts, None, Random(0))) == []
