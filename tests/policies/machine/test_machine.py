"""Random acts, dates and reversals through the API, against a ledger that is kept by hand.

TARIFARIO_FUZZ multiplies the number of runs. It uses nothing but the API and `verify_register`, so the folder can be
copied into a checkout of an earlier release, to see what it finds there.
"""

import os
from collections import Counter
from contextlib import contextmanager
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cache

import pytest
from django.db import transaction
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from audit import checks
from supervision.models import MarketTotal
from supervision.summary.folding import catch_up
from tariffs.shipping.shipped import install_example_index_values
from tests.api.system import System, succeeded
from tests.conftest import make_user

from .ledger_by_hand import DAY, TARIFFS, Act, Contract, days, year_from

pytestmark = pytest.mark.slow
RUNS, STEPS = 5 * int(os.environ.get("TARIFARIO_FUZZ", "1")), 16
FIRST_DAY = date(2027, 12, 20)
PICK = st.integers(0, 11)
# A share of the days from the policy's first to its last.
SHARE = st.integers(0, 40).map(lambda n: Fraction(n * 17 % 41, 40))
CHANGES = st.tuples(st.sampled_from(["use", "owner", "object", "use"]), SHARE, PICK)
OTHERS = st.tuples(st.sampled_from(["cancellation", "renewal", "claim"]), SHARE, PICK)
EACH_STEP = ("log", "numbering", "quotes", "policies", "claims", "line_totals")


@contextmanager
def taken_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def one_of(items, pick):
    return items[pick % len(items)]


class Register(RuleBasedStateMachine):
    def __init__(self, code, systems, set_today, done):
        super().__init__()
        self.code, self.tariff, self.systems, self.done = code, TARIFFS[code], systems, done
        self.set_today, self.contracts, self.rate = set_today, [], cache(self._rate)
        self.wait_until(FIRST_DAY)
        self.run = taken_back()
        self.run.__enter__()

    def teardown(self):
        self.run.__exit__(None, None, None)

    def wait_until(self, day):
        self.today = day
        self.set_today(day.isoformat())

    def send(self, contract, path, **body):
        """The answer, or None where a rule refuses the act."""
        response = contract.system.call("POST", path.format(f"policies/{contract.number}"), body)
        return None if response.status_code == 409 else succeeded(response)

    def read(self, contract):
        return contract.system.get(f"policies/{contract.number}")

    def day_in(self, contract, share):
        first, last = contract.acts[0].day, year_from((contract.terms or contract.acts)[-1].day)
        return first + DAY * int((last - first).days * share)

    def object_details(self, pick):
        return {self.tariff.number: one_of(one_of(self.tariff.objects, pick), pick // 4)}

    def object_of(self, details):
        return next(n for n, spellings in enumerate(self.tariff.objects) if details[self.tariff.number] in spellings)

    # The acts. Each gives what the ledger noted, or None if it was refused.

    def play(self, contract, kind, day, pick):
        if kind == "claim":
            return self.claim(contract, day)
        before, term, sets = self.read(contract), contract.term_on(day), {}
        if kind == "renewal":
            answer = self.send(contract, "{}/renewal", ending=before["until"])
            day = date.fromisoformat(before["until"]) + DAY
            day = day if self.tariff.renews_itself else max(day, self.today)
        elif kind == "cancellation":
            answer = self.send(contract, "{}/cancellation", ground="risk_ceased", starts=str(day))
            assert not answer or year_from(term.day) >= self.today, "A term that had ended was cancelled."
            day = max(day, term.day) if answer else day
        else:
            body, sets = self.change(kind, pick)
            answer = self.send(contract, "{}/endorsements", kind=kind, starts=str(day), **body)
        if answer is None:
            return None
        assert len(answer["movements"]) > len(before["movements"]), f"The {kind} was accepted, and did nothing."
        contract.acts.append(Act(kind, day, self.today, len(before["movements"]) + 1, sets, term))
        self.done[kind] += 1
        return contract.acts[-1]

    def change(self, kind, pick):
        if kind == "use":
            return {"risk": one_of(self.tariff.risks, pick)}, {"risk": pick % len(self.tariff.risks)}
        if kind == "owner":
            return {"holder_name": "Test Holder", "holder_id": f"H-{pick}"}, {"holder": f"H-{pick}"}
        return self.object_details(pick), {"object": pick % len(self.tariff.objects)}

    def claim(self, contract, day):
        if day not in contract.cover():
            return None
        answer = self.send(contract, "claims", policy=contract.number, occurred_on=str(day), description="Accident")
        assert answer or day > self.today, f"An accident on {day}, which is covered, was refused."
        if answer is None or answer["number"] in contract.claims:
            return None
        contract.claims[answer["number"]] = day, contract.term_on(day)
        self.done["claim"] += 1
        return answer["number"]

    def undo(self, contract, act):
        if isinstance(act, str):
            assert self.send(contract, f"claims/{act}/void", reason="A slip")
            return contract.claims.pop(act)
        place = len(self.read(contract)["movements"]) + 1
        if self.send(contract, f"{{}}/movements/{act.movement}/reversal", reason="A slip") is None:
            return None
        contract.acts.append(Act("reversal", act.day, self.today, place, undoes=act))
        self.done["reversal"] += 1
        return contract.acts[-1]

    @initialize(ago=st.sampled_from([200, 0, 340, 30, -20, 400, -71]), pick=PICK)
    def open_the_register(self, ago, pick):
        self.issue(ago, pick)

    @rule(ago=st.integers(-30, 400), pick=PICK)
    def issue(self, ago, pick):
        system, starts = one_of(self.systems, pick // 2), self.today - timedelta(ago)
        request = {"tariff": self.code, **self.tariff.request, "risk": self.tariff.risks[0], "date": str(starts)}
        details = {"holder_name": "Test Holder", "holder_id": "H-1", **self.object_details(pick)}
        response = system.call("POST", "policies", {"quote": system.post("quotes", **request, **details)["number"]})
        if response.status_code != 409:
            sets = {"risk": 0, "holder": "H-1", "object": self.object_of(details)}
            issue = Act("issue", starts, self.today, 1, sets)
            self.contracts.append(Contract(succeeded(response)["number"], system, self.tariff, [issue]))

    @rule(wait=st.sampled_from([1, 20, 60, 150]))
    def let_time_pass(self, wait):
        self.wait_until(self.today + timedelta(wait))

    @rule(which=PICK, acts=st.lists(CHANGES | OTHERS, min_size=1, max_size=2))
    def act(self, which, acts):
        contract = one_of(self.contracts, which)
        for kind, share, pick in acts:
            self.play(contract, kind, self.day_in(contract, share), pick)

    @rule(which=PICK, pick=PICK)
    def undo_something(self, which, pick):
        contract = one_of(self.contracts, which)
        self.undo(contract, one_of([*contract.claims, *filter(contract.stands, contract.acts[::-1])], pick))

    @rule(which=PICK, pick=PICK, part=st.booleans())
    def pay_or_bounce(self, which, pick, part):
        contract = one_of(self.contracts, which)
        charge = one_of(self.read(contract)["charges"], pick)
        path = f"{{}}/charges/{charge['id']}/payment"
        if charge.get("payments") and part:
            self.send(contract, f"{path}/reversal", reason="It bounced")
        else:
            self.send(contract, path, **({"amount": "7"} if part else {}))

    @rule(which=PICK, act=CHANGES | OTHERS)
    def an_act_and_its_reversal_leave_nothing(self, which, act):
        contract, (kind, share, pick) = one_of(self.contracts, which), act
        before = self.position(contract), self.market()
        if noted := self.play(contract, kind, self.day_in(contract, share), pick):
            self.note_served_days()
            needs_authority = kind == "renewal" and noted.day < self.today
            assert self.undo(contract, noted) or needs_authority, f"The {kind} cannot be undone."
            assert needs_authority or (self.position(contract), self.market()) == before

    @rule(which=PICK, change=CHANGES, other=CHANGES | OTHERS)
    def the_order_of_entry_does_not_matter(self, which, change, other):
        contract = one_of(self.contracts, which)
        acts = [(kind, self.day_in(contract, share), pick) for kind, share, pick in (change, other)]
        if acts[0][1] == acts[1][1]:
            return
        outcomes = [self.outcome_of(contract, order) for order in (acts, acts[::-1])]
        if all(outcomes):
            assert outcomes[0] == outcomes[1], "The order of entry changed the cover or the money."
            self.done["both orders"] += 1
        elif {change[0], other[0]} == {"owner", "use"}:
            assert not any(outcomes), "Two changes were accepted in one order, and refused in the other."

    def outcome_of(self, contract, acts):
        noted, claims = list(contract.acts), dict(contract.claims)
        with taken_back():
            accepted = all(self.play(contract, *act) for act in acts)
            outcome = (self.position(contract), self.market()) if accepted else None
        contract.acts, contract.claims = noted, claims
        return outcome

    # What is read back.

    def covered(self, policy):
        return [
            (day, (cover["insured"]["holder_id"], self.object_of(cover["insured"])))
            for cover in policy["covers"]
            for day in days(date.fromisoformat(cover["starts"]), date.fromisoformat(cover["until"]))
        ]

    def position(self, contract):
        policy = self.read(contract)
        booked = [sum(Decimal(each[name]) for each in policy["movements"]) for name in ("premium", "levies", "total")]
        state = [policy[name] for name in ("until", "standing", "cancelled", "renewable", "holder_name")]
        return sorted(self.covered(policy)), booked, self.owed(policy), state

    def owed(self, policy):
        due = (each for each in policy["charges"] if each["state"] == "due")
        return sum(Decimal(each.get("outstanding", each["total"])) for each in due)

    def market(self):
        catch_up()
        names = ("terms", "written", "levies", "covers", "claims", "rate")
        rows = MarketTotal.objects.filter(whole_month=True).values_list("day", "insurer", *names)
        return {row[:2]: row[2:] for row in rows if any(row[2:])}

    def _rate(self, system, quote, risk):
        """The engine's premium for a risk, under the history that the term was quoted with."""
        history = system.get(f"quotes/{quote}")["request"].get("history")
        request = {"tariff": self.code, **self.tariff.request, "risk": self.tariff.risks[risk], "history": history}
        return Fraction(system.post("rate", **request)["minimum"]) * self.tariff.money_a_unit

    def note_served_days(self):
        for contract in self.contracts:
            contract.served |= {day for day in contract.cover() if day < self.today}

    @invariant()
    def everything_holds(self):
        self.note_served_days()
        policies, insured = [self.read(contract) for contract in self.contracts], Counter()
        for contract, policy in zip(self.contracts, policies, strict=True):
            covered = self.covered(policy)
            assert sorted(covered) == sorted(contract.cover().items()), "The days of cover are not the ledger's."
            insured.update((day, thing) for day, (_holder, thing) in covered if self.tariff.number != "description")
            self.money_is_the_daily_price(contract, policy)
            self.victims_keep_their_days(contract)
        assert max(insured.values(), default=1) == 1, "An object has two covers on one day."
        written = sum(Decimal(each["premium"]) for policy in policies for each in policy["movements"])
        assert sum(row[1] for row in self.market().values()) == written, "The dashboards do not follow."
        assert [str(fault) for name in EACH_STEP for fault in getattr(checks, f"check_{name}")(checks.Tally())] == []

    def money_is_the_daily_price(self, contract, policy):
        movements = policy["movements"]
        expected = Fraction(0)
        for term in contract.terms:
            quote = [each for each in movements if each["until"] == str(year_from(term.day))][-1]["quote"]
            expected += contract.price(term, lambda risk, quote=quote: self.rate(contract.system, quote, risk))
        booked = sum(Fraction(each["premium"]) for each in movements)
        # Each change and each refund is rounded on its own, and a month's instalment is cut to the cent.
        slack = self.tariff.unit * (len(contract.changes()) + 12 * (self.tariff.refund == "months") + 1)
        assert abs(booked - expected) <= slack, f"Booked {float(booked)}, and the days cost {float(expected)}."
        paid = sum(
            sum(Decimal(each["total"]) for each in charge["payments"])
            if "payments" in charge
            else Decimal(charge["total"]) * (charge["state"] == "paid")
            for charge in policy["charges"]
        )
        assert self.owed(policy) == sum(Decimal(each["total"]) for each in movements) - paid

    def victims_keep_their_days(self, contract):
        lost = sorted(contract.served - contract.cover().keys())
        for day in {*lost[:1], *lost[-1:]}:
            with taken_back():
                accident = {"policy": contract.number, "occurred_on": str(day), "description": "A victim"}
                assert self.send(contract, "claims", **accident), f"A victim of {day} has lost their cover."
            self.done["victim"] += 1


@pytest.mark.parametrize("code", TARIFFS)
def test_the_register_comes_out_right_whatever_is_done_to_it(code, manager, other_insurer, set_today, settings):
    settings.API_CALLS_A_MINUTE = 10**6
    set_today(FIRST_DAY.isoformat())
    install_example_index_values()
    systems, done = [System(manager), System(make_user("other-manager", "manager", other_insurer))], Counter()
    run_state_machine_as_test(seed(code)(lambda: Register(code, systems, set_today, done)), settings=PLAYING)
    print(dict(done))
    assert {"use", "owner", "renewal", "cancellation", "reversal", "both orders"} <= done.keys()


# Shrinking would take many minutes, and the steps that are printed are few already.
PLAYING = settings(
    max_examples=RUNS, stateful_step_count=STEPS, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
)
