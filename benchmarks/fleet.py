"""A fleet file and one ten times as long, checked by the command and through the upload pages.

Each is checked by a fresh process, whose peak memory is reported. The time leaves out Python's and Django's start,
which would flatter the ratio. An upload is timed from the POST of the file, through the matching page and the
background tasks, to the download of its results. FLEET_ROWS sets the longer file's rows.
"""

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

TARIFF = "gq-2020"
MOST_MEGABYTES, MOST_TIMES = 300, 12


def run() -> None:
    long = int(os.environ.get("FLEET_ROWS", 100_000))
    missed = False
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(TARIFARIO_HOME=home, DJANGO_SETTINGS_MODULE="config.settings")
        subprocess.run([sys.executable, "manage.py", "setup"], check=True, capture_output=True)
        print(f"| by | {long // 10:,} rows | {long:,} rows | times as long | peak memory | target |")
        print("| --- | ---: | ---: | ---: | ---: | --- |")
        for way in ("command", "upload"):
            (short_time, _), (long_time, peak) = (_measured(way, Path(home), rows) for rows in (long // 10, long))
            times, target = long_time / short_time, f"{MOST_TIMES} times, {MOST_MEGABYTES} MB"
            print(f"| {way} | {short_time:.1f} s | {long_time:.1f} s | {times:.1f} | {peak:.0f} MB | {target} |")
            missed |= times > MOST_TIMES or peak >= MOST_MEGABYTES
    if missed:
        sys.exit("A target was missed.")


def _measured(way: str, home: Path, rows: int) -> list[float]:
    path = home / f"{rows}.csv"
    _write_fleet(path, rows)
    command = [sys.executable, "-m", "benchmarks.fleet", way, str(path), str(rows)]
    measures: list[float] = json.loads(subprocess.check_output(command).splitlines()[-1])
    return measures


def _write_fleet(path: Path, rows: int) -> None:
    """As a Spanish spreadsheet saves it, with one row in fifty unreadable."""
    chance = random.Random(rows)
    with path.open("w", encoding="cp1252") as file:
        file.write("Matrícula;Tomador;NIF;Categoría;Fecha;Combustible;Potencia;Plazas;Remolque;Prima;Color\n")
        for number in range(rows):
            category = chance.choice(["1", "2", "3", "4a", "10"])
            seats, trailer = (chance.randint(4, 7), "") if category == "4a" else ("", chance.choice(["Sí", "No"]))
            day = f"{chance.randint(1, 28):02}/{chance.randint(1, 12):02}/2026"
            power = chance.randint(3, 30) if number % 50 else "sin dato"
            premium = f"{chance.randint(80_000, 400_000):,}".replace(",", ".")
            risk = f"{category};{day};{chance.choice(['Gasolina', 'Diésel'])};{power};{seats};{trailer}"
            file.write(f"KN-{number};Tomador Ñ {number // 3};T-{number // 3};{risk};{premium};azul\n")


def _by_command(path: Path) -> tuple[float, int]:
    from django.core.management import call_command

    from fleets.management.commands.check_quotes import Command

    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        began = time.perf_counter()
        call_command(Command(), path, tariff=TARIFF, verbosity=0, stdout=output)
        taken = time.perf_counter() - began
        output.seek(0)
        return taken, sum(1 for _line in output) - 1


def _by_upload(path: Path) -> tuple[float, int]:
    from django.core.management import call_command
    from django.test import Client

    from accounts.models import Insurer, Jurisdiction, Licence, User

    insurer = Insurer.objects.create(code=f"B{path.stem}", name=f"Benchmark {path.stem}")
    Licence.objects.bulk_create(Licence(insurer=insurer, jurisdiction=each) for each in Jurisdiction.objects.all())
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.create_user(f"clerk-{path.stem}", role="clerk", insurer=insurer))
    client.get("/fleets/")

    def work() -> None:
        call_command("db_worker", "--batch", "--no-reload", "--no-startup-delay", "--interval=0", verbosity=0)

    began = time.perf_counter()
    with path.open("rb") as file:
        page = client.post("/fleets/upload/", {"tariff": TARIFF, "file": file})["Location"]
    work()
    client.get(f"{page}columns/")
    client.post(f"{page}columns/", {"set-date": ""})
    work()
    lines = sum(chunk.count(b"\n") for chunk in client.get(f"{page}results.csv"))
    return time.perf_counter() - began, lines - 1


if __name__ == "__main__":
    django.setup()
    seconds, results = {"command": _by_command, "upload": _by_upload}[sys.argv[1]](Path(sys.argv[2]))
    assert results == int(sys.argv[3]), f"{results} results for {sys.argv[3]} rows"
    print(json.dumps([seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]))
