"""An insurer's book imported by the command, beside a fleet's quotes filed and issued. Each runs in a fresh process.

Time is CPU time on SQLite, without Python's and Django's start. Memory is the whole process's peak. BOOK_ROWS sets
the rows. The fleet has at most 1,000, which is enough for its pace.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from io import StringIO
from pathlib import Path

import django

TARIFF = "gq-2020"
MOST_MEGABYTES = 300
ROWS = int(os.environ.get("BOOK_ROWS", 100_000))
FLEET_ROWS = min(ROWS, 1000)


def run() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(TARIFARIO_HOME=home, DJANGO_SETTINGS_MODULE="config.settings")
        path = Path(home) / "book.csv"
        _in_a_process("install", path)
        ways = (("A fleet, filed and issued", "fleet", FLEET_ROWS), ("`import_policies`", "import", ROWS))
        measured = [(label, rows, _in_a_process(way, path)) for label, way, rows in ways]
    print(f"| By | Rows | CPU time | Rows a second | Peak memory (under {MOST_MEGABYTES} MB) |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for label, rows, (seconds, peak) in measured:
        print(f"| {label} | {rows:,} | {seconds:.1f} s | {rows / seconds:.0f} | {peak:.0f} MB |")
    if any(peak >= MOST_MEGABYTES for _label, _rows, (_seconds, peak) in measured):
        sys.exit("A target was missed.")


def _in_a_process(way: str, path: Path) -> list[float]:
    output = subprocess.check_output([sys.executable, "-m", "benchmarks.book", way, str(path)])
    return list(json.loads(output.splitlines()[-1]))


def _install(path: Path) -> None:
    from tariffs.engine.term import last_day_of_year_from

    from .demo_desk import installed_clerk

    installed_clerk()
    with path.open("w", encoding="cp1252") as file:
        file.write("Nº de póliza;Tomador;NIF;Matrícula;Categoría;Combustible;Potencia;Efecto;Vencimiento;Prima\n")
        for number in range(1, ROWS + 1):
            starts = date.today() - timedelta(20 + number % 300)
            terms = f"{starts};{last_day_of_year_from(starts)};{125580 if number % 50 else 90000}"
            file.write(f"AU-{number};Titular {number};H-{number};KN-{number}-A;2;Gasolina;12;{terms}\n")


def _by_fleet(_path: Path) -> None:
    from accounts.models import User
    from policies.timeline.issuing import Contract, issue_policies
    from quotes.filing import Proposal, file_quotes
    from quotes.insured import Insured
    from tariffs.engine.request import Request

    clerk = User.objects.get(username="demo-clerk")
    request: Request = {"tariff": TARIFF, "category": "2", "risk": {"fuel": "petrol", "power_cv": 12}}
    insured = [Insured("Demo holder", f"F-{number}", plate=f"FL-{number}-B") for number in range(FLEET_ROWS)]
    quotes = file_quotes([Proposal(request, insured=each) for each in insured], clerk)
    issued = issue_policies(list(zip(quotes, map(Contract, insured), strict=True)), clerk)
    assert not any(isinstance(each, Exception) for each in issued)


def _by_import(path: Path) -> None:
    from django.core.management import call_command

    from accounts.models import User
    from policies.models import Policy

    insurer = User.objects.get(username="demo-clerk").employer
    call_command("import_policies", path, insurer=insurer.code, tariff=TARIFF, verbosity=0, stdout=StringIO())
    assert Policy.objects.exclude(own_number="").count() == ROWS


_WAYS = {"install": _install, "fleet": _by_fleet, "import": _by_import}

if __name__ == "__main__":
    django.setup()
    began = time.process_time()
    _WAYS[sys.argv[1]](Path(sys.argv[2]))
    print(json.dumps([time.process_time() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]))
