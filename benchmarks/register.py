"""Search, verification, renewal and dashboard pages on PostgreSQL, in a large register against a small one.

`manage.py demo` makes both, in a throwaway server with PostgreSQL's default settings. A page is timed whole, through
every middleware, and each request asks for another policy. The two registers take turns, page by page.

REGISTER_SIZES (10000,1000000), REGISTER_REQUESTS (100 for each page) and REGISTER_FOLDER (/tmp; a million policies
need about 25 GB) change the run. With REGISTER_PLANS=1 the plan of each slow page's slowest query is printed too.
"""

import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psycopg

from tests.installation import ROOT, Installation
from tests.postgres import new_database, throwaway_postgres

TARGET = 2


def _filled(home: Path, url: str, size: int) -> Installation:
    site = Installation(home, DATABASE_URL=url, LOG_LEVEL="ERROR")
    site.manage("setup")
    began = time.monotonic()
    site.manage("demo", "--policies", size)
    minutes = (time.monotonic() - began) / 60
    with psycopg.connect(url, autocommit=True) as database:
        # What autovacuum would have done in a register that grew over years.
        database.execute("VACUUM ANALYZE")
        (stored,) = database.execute("SELECT pg_database_size(current_database())").fetchone() or (0,)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"{size:,} policies: made in {minutes:.1f} min, within {peak:.0f} MB; {stored / 1e9:.2f} GB stored.\n")
    return site


def _visitor(site: Installation) -> subprocess.Popen[str]:
    command = [sys.executable, "-m", "benchmarks.register_pages"]
    pipes = subprocess.PIPE
    return subprocess.Popen(command, cwd=ROOT, env=site.environment, stdin=pipes, stdout=pipes, text=True)


def _ask(visitor: subprocess.Popen[str], *request: object) -> list:
    assert visitor.stdin and visitor.stdout
    print(json.dumps(request), file=visitor.stdin, flush=True)
    return json.loads(visitor.stdout.readline())


def run() -> None:
    sizes = [int(size) for size in os.environ.get("REGISTER_SIZES", "10000,1000000").split(",")]
    requests = int(os.environ.get("REGISTER_REQUESTS", 100))
    within = os.environ.get("REGISTER_FOLDER", "/tmp")
    with throwaway_postgres(durable=True, within=within) as server, tempfile.TemporaryDirectory() as homes:
        sites = [_filled(Path(homes, str(size)), new_database(server), size) for size in sizes]
        with _visitor(sites[0]) as small, _visitor(sites[-1]) as large:
            print(f"| page | p95 with {sizes[0]:,} | p95 with {sizes[-1]:,} | ratio | at most {TARGET}× |")
            print("| --- | --- | --- | --- | --- |")
            slow = []
            for page in _ask(small, "pages"):
                times = [_ask(visitor, "time", page, requests) for visitor in (small, large)]
                few, many = (statistics.quantiles(each, n=20)[-1] * 1000 for each in times)
                met = many <= TARGET * few
                print(f"| {page} | {few:.0f} ms | {many:.0f} ms | {many / few:.2f} | {'yes' if met else 'no'} |")
                slow += [] if met else [page]
            for page in slow if os.environ.get("REGISTER_PLANS") else []:
                print(f"\n{page}:", *_ask(large, "plan", page), sep="\n    ")
