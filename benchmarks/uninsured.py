"""A register of vehicles checked by the command and as an upload, each in a fresh process, on SQLite.

Time is CPU time, without Python's and Django's start. Memory is the whole process's peak. Only a few vehicles have a
policy, so the time is mostly that of the file. REGISTER_ROWS sets the rows, and REGISTER_POLICIES the policies.
"""

import csv
import json
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import django

TARIFF = "es-1964"
MOST_MEGABYTES = 300
ROWS = int(os.environ.get("REGISTER_ROWS", 500_000))
POLICIES = int(os.environ.get("REGISTER_POLICIES", 100))


def run() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(TARIFARIO_HOME=home, DJANGO_SETTINGS_MODULE="config.settings")
        path = Path(home) / "register.csv"
        _write_register(path)
        _in_a_process("policies", path)
        measured = {
            label: _in_a_process(way, path) for label, way in (("`uninsured`", "command"), ("An upload", "upload"))
        }
    print(f"| {ROWS:,} rows and {POLICIES:,} policies, by | CPU time | peak memory (under {MOST_MEGABYTES} MB) |")
    print("| --- | ---: | ---: |")
    for label, (seconds, peak) in measured.items():
        print(f"| {label} | {seconds:.0f} s | {peak:.0f} MB |")
    if any(peak >= MOST_MEGABYTES for _seconds, peak in measured.values()):
        sys.exit("A target was missed.")


def _in_a_process(way: str, path: Path) -> list[float]:
    output = subprocess.check_output([sys.executable, "-m", "benchmarks.uninsured", way, str(path)])
    return list(json.loads(output.splitlines()[-1]))


def _write_register(path: Path) -> None:
    """As a Spanish spreadsheet saves it."""
    chance = random.Random(ROWS)
    with path.open("w", encoding="cp1252") as file:
        file.write("Matrícula;Bastidor;Titular;Provincia;Municipio;Marca;Año;Uso\n")
        for number in range(1, ROWS + 1):
            town = chance.randrange(3000)
            vehicle = f"Marca {chance.randrange(40)};{chance.randint(1980, 2025)};{chance.choice(['Privado', 'Taxi'])}"
            file.write(
                f"M-{number};VF1{chance.getrandbits(56):014X};Titular Ñ {number};P{town % 50};M{town};{vehicle}\n"
            )


def _issue_policies(_path: Path) -> None:
    from .demo_desk import installed_clerk, insure_the_car, quote_a_car

    clerk = installed_clerk()
    for number in range(POLICIES):
        insure_the_car(quote_a_car(clerk), clerk, 1 + number * (ROWS // POLICIES))


def _by_command(path: Path) -> None:
    from django.core.management import call_command

    with tempfile.TemporaryFile("w+", encoding="utf-8", newline="") as output:
        call_command("uninsured", path, tariff=TARIFF, verbosity=0, stdout=output)
        output.seek(0)
        assert sum(1 for _row in csv.reader(output)) - 1 == ROWS - POLICIES


def _by_upload(path: Path) -> None:
    from django.core.files import File
    from django.core.management import call_command

    from accounts.models import User
    from enforcement.registers.acts import upload_register
    from tariffs.models import Decree

    decree = Decree.objects.get(code=TARIFF)
    inspector = User.objects.get(username="demo-inspector")
    with path.open("rb") as file:
        register = upload_register(File(file), decree, decree.jurisdiction.today(), inspector)
    call_command("db_worker", "--batch", "--no-reload", "--no-startup-delay", "--interval=0", verbosity=0)
    register.refresh_from_db()
    assert (register.counts["insured"], register.counts["uninsured"]) == (POLICIES, ROWS - POLICIES)


_WAYS = {"policies": _issue_policies, "command": _by_command, "upload": _by_upload}

if __name__ == "__main__":
    django.setup()
    began = time.process_time()
    _WAYS[sys.argv[1]](Path(sys.argv[2]))
    print(json.dumps([time.process_time() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]))
