"""Filing a quote and issuing its policy on PostgreSQL, one after another, with commits that wait for the disk.

Acts take one lock in turn, so this is about the pace of a whole installation. No PDF is drawn.
"""

import os
import tempfile
import time
from io import StringIO

import django

from tests.postgres import new_database, throwaway_postgres

POLICIES = 500
RISK = {"model": "seat_600", "province": "madrid", "driver_sex": "male", "driver_age": 40, "licence_years": 10}


def run() -> None:
    with throwaway_postgres(durable=True) as server, tempfile.TemporaryDirectory() as home:
        os.environ.update(
            TARIFARIO_HOME=home, DATABASE_URL=new_database(server), DJANGO_SETTINGS_MODULE="config.settings"
        )
        django.setup()
        filing, issuing = (seconds / POLICIES for seconds in _seconds())
    print("| file a quote | issue its policy | policies a second |\n| ---: | ---: | ---: |")
    print(f"| {filing * 1000:.0f} ms | {issuing * 1000:.0f} ms | {1 / (filing + issuing):.0f} |")


def _seconds() -> tuple[float, float]:
    from django.core.management import call_command

    from accounts.demo import make_demo_accounts
    from accounts.models import User
    from policies.issuing import Contract, issue_policy
    from quotes.filing import Proposal, file_quote
    from quotes.insured import Insured

    call_command("setup", stdout=StringIO())
    make_demo_accounts()
    clerk = User.objects.get(username="demo-clerk")
    began = time.perf_counter()
    quotes = [
        file_quote(Proposal({"tariff": "es-1964", "category": "1", "risk": RISK}), clerk) for _ in range(POLICIES)
    ]
    filed = time.perf_counter()
    for number, quote in enumerate(quotes):
        issue_policy(quote, Contract(Insured("Demo holder", f"DEMO-{number}", plate=f"M-{number}")), clerk)
    return filed - began, time.perf_counter() - filed
