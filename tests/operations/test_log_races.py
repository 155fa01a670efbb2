"""The log, its feed and the summary beside acts that have not ended. Each scene is also run without its guards."""

import io
import uuid
from contextlib import ExitStack, contextmanager
from functools import partial
from unittest.mock import patch

import pytest
from django.conf import settings
from django.core.management import call_command
from django.db import connection

from accounts.models import AuditEntry, WaitingEntry
from api.feed import START, changes_after, cursor_of
from audit import log
from audit.log import chaining
from common.acts import act, rehearsal
from common.locks import REGISTER, insurer_lock
from supervision.management.commands import summarise
from supervision.models import BrokerTotal, FactorTotal, MarketTotal, QuoteTotal
from supervision.summary import folding
from supervision.summary.adding import key_of, sums_of
from supervision.summary.progress import Gap
from tests.installation import Installation
from tests.office import SEAT_600, VAN
from tests.operations import register
from tests.operations.conftest import needs_postgres
from tests.operations.inside import inside
from tests.operations.processes import Forked, held

pytestmark = pytest.mark.slow
PAUSE = "SELECT 'pause'"
# How long a call may take before it counts as held up. With its guard it has all the time that it needs.
patience = 60


def pause():
    with connection.cursor() as cursor:
        cursor.execute(PAUSE)


def sell(desk):
    """A policy and a claim. Each insurer has a tariff of its own, so that they share no line's totals."""
    tariff, risk = ("gq-2020", VAN) if desk.user.insurer.code == "ALFA" else ("es-1964", SEAT_600)
    name = uuid.uuid4().hex[:12]
    policy = desk.insure(tariff, risk, plate=name, holder_id=name)
    desk.paid_claim(policy, register.TODAY)
    return policy.number


def in_one_act(desk, *steps):
    with act(insurer_lock(desk.user.insurer_id)):
        return [step() for step in steps]


def totals():
    rows = {
        model: model.objects.values_list(*key_of(model), *sums_of(model))
        for model in (MarketTotal, FactorTotal, BrokerTotal, QuoteTotal)
    }
    return {row for model in rows for row in rows[model] if any(row[len(key_of(model)) :])}


def summary_is_right():
    folding.catch_up()
    folded = totals()
    folding.rebuild()
    return folded == totals()


def beside(holder, call):
    """What `call` gives while `holder`, a `held` call, stands still."""
    with holder as standing:
        other = Forked(call)
        other.process.join(patience)
        is_held_up = other.process.is_alive()
    standing.result()
    result = other.result()
    return "held up" if is_held_up else result


def commits_out_of_order():
    """The act with the earlier transaction draws the later keys, and commits first. Other keys are rolled back."""
    alfa, beta = register.office(), register.office("other-clerk")
    with ExitStack() as slow_ends:
        with held(partial(in_one_act, beta, pause, partial(sell, beta)), PAUSE) as quick:
            slow = slow_ends.enter_context(held(partial(in_one_act, alfa, partial(sell, alfa), pause), PAUSE))
        assert isinstance(quick.result(), list)
        folding.catch_up()
        with rehearsal(insurer_lock(beta.user.insurer_id)):
            sell(beta)
        in_one_act(beta, partial(sell, beta))
        folding.catch_up()
    assert isinstance(slow.result(), list)
    return summary_is_right()


def two_folds_at_once():
    sell(register.office())
    storing = "advisory" if connection.vendor == "postgresql" else "BEGIN"
    beside(held(folding.catch_up, storing), folding.catch_up)
    return summary_is_right()


def a_report_beside_a_fold():
    manager = register.office("manager")
    sell(register.office())
    storing = held(folding.catch_up, 'INSERT INTO "supervision_markettotal"')
    return beside(storing, lambda: "slightly behind" in manager.read("/market/"))


def a_sale_beside_a_rebuild():
    desk, rebuild = register.office(), partial(call_command, "summarise", "--rebuild", stdout=io.StringIO())
    reading = ('FROM "policies_declaredperiod"', 'FROM "supervision_claimtally" WHERE')
    sales = [beside(held(rebuild, statement), partial(sell, desk)) for statement in reading]
    return all(sale.startswith("ALFA") for sale in sales) and summary_is_right()


def write_entries(insurer, subject):
    with act(insurer_lock(insurer.pk)):
        entry = log.entry(log.Action.POLICY_ISSUED, None, subject)
        entry.insurer = insurer
        log.append([entry])


@contextmanager
def chain_held():
    with held(
        partial(write_entries, register.user("clerk").insurer, "first"), 'INSERT INTO "accounts_auditentry"'
    ) as holder:
        yield holder


def a_sale_beside_the_chains_holder():
    beta = register.office("other-clerk")
    sold = beside(chain_held(), lambda: (in_one_act(beta, partial(sell, beta))[0], register.faults()))
    if not isinstance(sold, tuple):
        return False
    did_wait = WaitingEntry.objects.exists()
    in_one_act(beta, lambda: log.record(log.Action.NOTICE_GIVEN, None, sold[0]))
    acts = AuditEntry.objects.filter(subject=sold[0]).order_by("sequence").values_list("action", flat=True)
    return did_wait and list(acts) == ["policy_issued", "notice_given"] and sold[1] == register.faults() == []


def _without_lock():
    return patch.object(chaining, "take_if_free", return_value=True)


def _blind_to_the_waiting():
    return patch.object(chaining, "_oldest_waiting", return_value=[])


SCENES = {
    commits_out_of_order: [
        partial(patch.object, Gap, "without", return_value=[]),
        partial(patch.object, Gap, "is_settled", return_value=True),
    ],
    two_folds_at_once: [partial(patch.object, folding, "_is_overtaken", return_value=False)],
    a_report_beside_a_fold: [partial(patch.object, folding, "act_at_once", act)],
    a_sale_beside_a_rebuild: [partial(patch.object, summarise, "recount", act(REGISTER)(summarise.recount))],
    a_sale_beside_the_chains_holder: [_without_lock, _blind_to_the_waiting],
}
IN_PARALLEL = (commits_out_of_order, a_sale_beside_the_chains_holder)


def with_and_without_guards(name):
    global patience
    settings.LONGEST_WAIT = 120
    scene = globals()[name]
    outcomes = [scene()]
    patience = 3
    for without_a_guard in SCENES[scene]:
        with without_a_guard():
            outcomes.append(scene() is True)
    return outcomes


@pytest.mark.parametrize(
    "scene", [pytest.param(scene, marks=[needs_postgres] * (scene in IN_PARALLEL)) for scene in SCENES]
)
def test_a_scene_comes_out_right_and_wrong_without_each_guard(site, scene):
    assert inside(site, with_and_without_guards, scene.__name__) == [True, *[False] * len(SCENES[scene])]


def writers_and_a_poller():
    """Each writer holds a lock of its own, so only the chain stands between them."""
    insurer, seen, cursor = register.user("clerk").insurer, [], START

    def write(writer):
        for number in range(40):
            entry = log.entry(log.Action.POLICY_ISSUED, None, f"writer {writer} {number:02d}")
            entry.insurer = insurer
            with act(insurer_lock(1000 + writer)):
                log.append([entry])

    writers = [Forked(partial(write, writer)) for writer in range(6)]
    while True:
        is_over = not any(each.process.is_alive() for each in writers)
        page = changes_after(insurer.pk, cursor, 20)
        seen += [entry.subject for entry in page if entry.subject.startswith("writer")]
        cursor = cursor_of(page[-1]) if page else cursor
        if is_over and not page:
            break
    failures = [failure for each in writers if (failure := each.result())]
    return sorted(seen, key=lambda subject: subject.split()[1]), failures + register.faults()


def test_a_poller_sees_each_parallel_act_once_and_in_order(site):
    every = [f"writer {writer} {number:02d}" for writer in range(6) for number in range(40)]
    assert inside(site, writers_and_a_poller) == [every, []]


def backed_up_midway(path):
    """With entries that wait, and a gap in the summary whose rows were committed since."""
    alfa, beta = register.office(), register.office("other-clerk")
    with held(partial(in_one_act, alfa, partial(sell, alfa), pause), PAUSE) as slow:
        in_one_act(beta, partial(sell, beta))
        folding.catch_up()
    slow.result()
    with chain_held():
        in_one_act(beta, partial(sell, beta))
        call_command("checkpoint", stdout=io.StringIO())
        call_command("backup", path, stdout=io.StringIO())
        return WaitingEntry.objects.count()


def after_restoring():
    register.set_today(register.TODAY)
    waiting, faults = WaitingEntry.objects.count(), register.faults()
    chaining.chain_waiting()
    return [waiting, WaitingEntry.objects.count(), faults + register.faults(), summary_is_right()]


@needs_postgres
def test_waiting_entries_and_gaps_survive_a_backup_even_into_sqlite(site, tmp_path):
    backup, restored = str(tmp_path / "midway.backup"), Installation(tmp_path / "restored", DATABASE_URL="")
    waiting = inside(site, backed_up_midway, backup)
    restored.manage("restore", backup)
    assert waiting and inside(restored, after_restoring) == [waiting, 0, [], True]
