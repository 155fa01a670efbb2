"""Selling on durable PostgreSQL: this version and release 0.1.0, taken from git, one after the other in one run.

Each has a database of its own on one server, and two gunicorn workers. The clients call the API over loopback, each
filing a quote and issuing it. A fleet is varied Spanish cars of one holder; `renew_due` renews Venezuelan lorries.
Storage is what the database grew by for the fleet's quotes, policies, documents and log, indexes included.

SELLING_FLEET (10000) is this version's fleet. SELLING_SAMPLE (300) is the release's, which would take a quarter of an
hour for each job on the whole one, and only gets slower. SELLING_SECONDS (15) is how long the clients call.
"""

import http.client
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from itertools import cycle
from pathlib import Path
from typing import Any

import psycopg

from operations.processes import THREADS
from tariffs.shipping.textformat import DATA, read_folder
from tests.installation import ROOT, Installation
from tests.postgres import new_database, throwaway_postgres

from .rating_risks import varied_requests
from .released import released_checkout
from .selling_limit import bare_inserts

CLIENTS = 8
SECONDS = int(os.environ.get("SELLING_SECONDS", 15))
Request = dict[str, Any]


class Contender:
    def __init__(self, checkout: Path, home: Path, url: str) -> None:
        self.checkout = checkout
        self.url = url
        self.site = Installation(home, DATABASE_URL=url, LOG_LEVEL="ERROR", API_CALLS_A_MINUTE="10000000")
        self.where: dict[str, Any] = {"cwd": checkout, "env": self.site.environment}
        subprocess.run([sys.executable, "manage.py", "setup"], check=True, stdout=subprocess.DEVNULL, **self.where)
        self.keys = self.do("furnish")

    def do(self, job: str, *arguments: object) -> Any:
        command = [sys.executable, "-P", str(ROOT / "benchmarks/selling_desk.py"), job, json.dumps(arguments)]
        return json.loads(subprocess.check_output(command, **self.where).splitlines()[-1])

    def file_fleet(self, requests: list[Request], batch: str, a_year_ago: bool = False) -> None:
        (path := self.site.home / "fleet.json").write_text(json.dumps(requests))
        self.do("file_fleet", str(path), batch, a_year_ago)

    def stored_bytes(self) -> int:
        with psycopg.connect(self.url, autocommit=True) as database:
            database.execute("VACUUM ANALYZE")
            return int(database.execute("SELECT pg_database_size(current_database())").fetchall()[0][0])

    @contextmanager
    def serving(self) -> Iterator[None]:
        command = [sys.executable, "-m", "gunicorn", "config.wsgi", "--preload", "--no-control-socket"]
        command += ["--log-level=warning", f"--bind=127.0.0.1:{self.site.port}", "--workers=2", f"--threads={THREADS}"]
        with subprocess.Popen(command, **self.where) as server:
            try:
                while not self.site.listens():
                    assert server.poll() is None, "gunicorn did not start."
                    time.sleep(0.2)
                yield
            finally:
                server.terminate()

    def sell(self, key: str, requests: list[Request], goes_on: Callable[[], bool], pause: float = 0) -> list[float]:
        """The seconds that each sale took."""
        times = []
        risks = cycle(requests)
        with closing(http.client.HTTPConnection("127.0.0.1", self.site.port, timeout=60)) as connection:

            def post(path: str, body: Request) -> Any:
                headers = {"Authorization": f"Bearer {key}", "Idempotency-Key": uuid.uuid4().hex}
                connection.request("POST", path, json.dumps(body), headers | {"Content-Type": "application/json"})
                response = connection.getresponse()
                answer = response.read()
                assert response.status == 201, answer
                return json.loads(answer)

            while goes_on():
                began = time.perf_counter()
                number = uuid.uuid4().int % 10**12
                insured = {"holder_name": "Demo holder", "holder_id": f"D{number}", "plate": f"M-{number}"}
                post("/api/v1/policies", {"quote": post("/api/v1/quotes", next(risks))["number"], **insured})
                times.append(time.perf_counter() - began)
                time.sleep(pause)
        return times

    def sales_a_second(self, requests: list[Request], seconds: int) -> float:
        began = time.perf_counter()
        goes_on = _for(seconds)
        with ThreadPoolExecutor(CLIENTS) as pool:
            sold = pool.map(lambda n: self.sell(self.keys[n % len(self.keys)], requests, goes_on), range(CLIENTS))
            return sum(map(len, sold)) / (time.perf_counter() - began)


def _for(seconds: int) -> Callable[[], bool]:
    end = time.monotonic() + seconds
    return lambda: time.monotonic() < end


def _p95(times: list[float]) -> float:
    return statistics.quantiles(times, n=20)[-1] * 1000


def _measure(contender: Contender, size: int) -> dict[str, float]:
    risks = varied_requests(read_folder(DATA / "es-1964").spec, size)
    cars = [{"tariff": "es-1964", "category": "1", "risk": each["risk"]} for each in risks]
    lorries = [{"tariff": "ve-2003", "category": "cargo", "risk": {"capacity_t": 1 + n % 30}} for n in range(size)]
    empty = contender.stored_bytes()
    contender.file_fleet(cars, "CARS")
    figures = {
        "fleet": contender.do("issue_fleet", "CARS"),
        "storage": (contender.stored_bytes() - empty) / size / 1000,
    }
    contender.file_fleet(lorries, "LORRIES", a_year_ago=True)
    with contender.serving(), ThreadPoolExecutor(1) as pool:
        contender.sales_a_second(cars, 3)
        figures["api"] = contender.sales_a_second(cars, SECONDS)
        figures["idle"] = _p95(contender.sell(contender.keys[1], cars, _for(SECONDS), pause=0.05))
        fleet = pool.submit(contender.do, "issue_fleet", "LORRIES")
        # Until the fleet's process has started.
        time.sleep(3)
        figures["beside"] = _p95(contender.sell(contender.keys[1], cars, lambda: not fleet.done(), pause=0.05))
        fleet.result()
    contender.stored_bytes()
    return figures | {"renewals": contender.do("renew_due")}


def run() -> None:
    sizes = int(os.environ.get("SELLING_SAMPLE", 300)), int(os.environ.get("SELLING_FLEET", 10_000))
    with throwaway_postgres(durable=True) as server, tempfile.TemporaryDirectory() as folder:
        checkouts = released_checkout(Path(folder)), ROOT
        contenders = [
            Contender(each, Path(folder, f"home-{n}"), new_database(server)) for n, each in enumerate(checkouts)
        ]
        then, now = map(_measure, contenders, sizes)
        alone, in_lots = (
            bare_inserts(contenders[1].url, min(count, sizes[1]), lot) for count, lot in ((500, 1), (3000, 100))
        )
    print("| job | release 0.1.0 | this version | ratio | bare inserts |\n| --- | ---: | ---: | ---: | ---: |")
    for name, job, limit in (
        ("api", "8 API clients", alone),
        ("fleet", "a fleet", in_lots),
        ("renewals", "renew_due", in_lots),
    ):
        print(f"| {job}, a second | {then[name]:.1f} | {now[name]:.1f} | {now[name] / then[name]:.1f}× | {limit:.0f} |")
    beside = (f"{each['beside']:.0f} ms, against {each['idle']:.0f} ms idle" for each in (then, now))
    print("| p95 of a sale beside a fleet | {} | {} | {:.2f}× | |".format(*beside, now["beside"] / now["idle"]))
    print(f"| storage for a policy | {then['storage']:.1f} KB | {now['storage']:.1f} KB | | |")
