from decimal import Decimal

from django.utils.module_loading import import_string
from django_tasks_db.models import DBTaskResult

from accounts.models import Licence
from interventions.models import Transfer
from policies.models import Policy
from tariffs.authoring.bulk import raise_tables
from tariffs.models import TariffVersion
from tariffs.publishing.versions import amend, publish_unreviewed
from tests.office import Office
from tests.policies.stories.helpers import SHIP, on

SHIP_2026 = SHIP | {"date": "2026-01-01"}


def work():
    """Does what is queued, as the worker would."""
    while queued := DBTaskResult.objects.filter(task_path__startswith="interventions").order_by("enqueued_at").first():
        import_string(queued.task_path).call(*queued.args_kwargs["args"])
        queued.delete()


def licence_of(policy):
    row = Policy.objects.get(number=policy["number"])
    return Licence.objects.get(insurer=row.insurer, jurisdiction=row.jurisdiction)


def propose(approver, policy, day="2026-07-01", receiver="BETA"):
    url = f"/licences/{licence_of(policy).pk}/transfer/"
    page = Office(approver).send(url, receiver=receiver, day=day, reason="It has failed")
    work()
    return Transfer.objects.get(pk=page.split("/")[2])


def decide(approver, transfer, decision="confirm"):
    Office(approver).send(f"{transfer.get_absolute_url()}decide/", decision=decision)


def transfer_of(approver, policy, day="2026-07-01", receiver="BETA"):
    transfer = propose(approver, policy, day, receiver)
    decide(approver, transfer)
    work()
    transfer.refresh_from_db()
    return transfer


def successor(system, transfer, policy):
    return system.get(f"policies/{transfer.items.get(policy__number=policy['number']).successor}")


def pay(system, policy, count=None):
    for place in range(1, (count or len(policy["charges"])) + 1):
        system.post(on(policy, f"charges/{place}/payment"))
    return system.get(on(policy))


def due(policy):
    found = [each for each in policy["charges"] if each["state"] == "due"]
    return sorted((each["due_on"], Decimal(each["outstanding"])) for each in found)


def erratum(percent, code="cv-maritime", of=None):
    """Replaces the version that stands by the original's figures, changed by that much."""
    original = of or TariffVersion.objects.get(decree__code=code, number=1)
    draft = amend(original, original.valid_from, "A misprint", None)
    draft.workedexample_set.all().delete()
    if percent:
        raise_tables(draft, None, Decimal(percent), None, "half_up", None)
    publish_unreviewed(draft)
    work()
    return draft
