"""One job of `selling`, within an installation of this version or of release 0.1.0. It prints its result as JSON.

It uses the names that both have, and this version's batches where they exist.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from datetime import timedelta
from importlib import import_module
from io import StringIO
from pathlib import Path
from typing import Any

import django

INSURERS = 4
_FILED_AT_ONCE = 200


def _clerk(number: int) -> Any:
    return import_module("accounts.models").User.objects.get(username=f"demo-{number}")


def furnish() -> list[str]:
    """Gives a key of each insurer."""
    from accounts.models import Insurer, Jurisdiction, Licence, User
    from api.keys import create_key

    import_module("tariffs.shipped").install_example_index_values()
    for number in range(INSURERS):
        insurer = Insurer.objects.create(code=f"DEMO{number}", name=f"Demo insurer {number}")
        Licence.objects.bulk_create(Licence(insurer=insurer, jurisdiction=each) for each in Jurisdiction.objects.all())
        User.objects.create_user(f"demo-{number}", role="manager", insurer=insurer)
    return [create_key("Benchmark", _clerk(number))[1] for number in range(INSURERS)]


def file_fleet(requests: str, batch: str, a_year_ago: bool) -> int:
    from quotes.filing import Proposal, file_quotes
    from quotes.insured import Insured
    from tariffs.catalogue import Catalogue

    listed = json.loads(Path(requests).read_text())
    today = Catalogue().timeline(listed[0]["tariff"]).today()
    starts = today - timedelta(366 if a_year_ago else 0)
    proposals = [
        Proposal(
            {**request, "date": starts.isoformat()},
            insured=Insured("Demo fleet", f"DEMO-{batch}", "1 Demo Street", f"{batch}-{place}"),
            batch=batch,
        )
        for place, request in enumerate(listed)
    ]
    for start in range(0, len(proposals), _FILED_AT_ONCE):
        file_quotes(proposals[start : start + _FILED_AT_ONCE], _clerk(0))
    return len(proposals)


def issue_fleet(batch: str) -> float:
    """Gives the policies a second."""
    from policies.models import Policy
    from quotes.insured import Insured

    issuing = import_module("policies.issuing")
    clerk = _clerk(0)
    waiting = import_module("quotes.views.filed").quotes_for(clerk).filter(batch=batch).order_by("pk")
    before = Policy.objects.count()
    began = time.perf_counter()
    last = 0
    count = 0
    while quotes := list(waiting.filter(pk__gt=last)[:500]):
        orders = [(quote, issuing.Contract(Insured(**quote.insured))) for quote in quotes]
        if hasattr(issuing, "issue_policies"):
            assert all(isinstance(each, Policy) for each in issuing.issue_policies(orders, clerk))
        else:
            for order in orders:
                issuing.issue_policy(*order, clerk)
        last = quotes[-1].pk
        count = count + len(quotes)
    seconds = time.perf_counter() - began
    assert Policy.objects.count() >= before + count
    return count / seconds


def renew_due() -> float:
    from django.core.management import call_command

    output = StringIO()
    began = time.perf_counter()
    call_command("renew_due", stdout=output)
    *renewed, summary = output.getvalue().splitlines()
    assert summary == f"{len(renewed)} renewed, 0 not renewed.", summary
    return len(renewed) / (time.perf_counter() - began)


JOBS: dict[str, Callable[..., object]] = {job.__name__: job for job in (furnish, file_fleet, issue_fleet, renew_due)}

if __name__ == "__main__":
    sys.path.insert(0, os.getcwd())
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    print(json.dumps(JOBS[sys.argv[1]](*json.loads(sys.argv[2]))))
