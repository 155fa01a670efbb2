"""Filing a quote and issuing its policy on PostgreSQL, one after another, with commits that wait for the disk.

Acts take one lock in turn, so this is about the pace of a whole installation. No PDF is drawn.
"""

import os
import tempfile
import time

import django

from tests.postgres import new_database, throwaway_postgres

POLICIES = 500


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
    from .demo_desk import installed_clerk, insure_the_car, quote_a_car

    clerk = installed_clerk()
    began = time.perf_counter()
    quotes = [quote_a_car(clerk) for _ in range(POLICIES)]
    filed = time.perf_counter()
    for number, quote in enumerate(quotes):
        insure_the_car(quote, clerk, number)
    return filed - began, time.perf_counter() - filed
