"""A fleet file checked by the command and through the upload pages, beside the engine alone and a plain CSV copy.

Each contender runs in a fresh process, in turn, and the best of its rounds counts. Time is CPU time, and leaves out
Python's and Django's start. The engine rates the file's own requests, made beforehand; the target is set against
its quicker way, with no explanation. An upload is timed from the POST of the file, through the matching page and the
background tasks, to the page of its results, and then to the end of their download.
FLEET_ROWS sets the rows, and FLEET_ROUNDS the rounds.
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
import uuid
from pathlib import Path

import django

TARIFF = "gq-2020"
MOST_MEGABYTES = 300
MOST_TIMES_THE_FLOOR = 3
MOST_TIMES_THE_COMMAND = 1.5

# The seconds that each thing took, by its name.
Times = dict[str, float]


def run() -> None:
    rows = int(os.environ.get("FLEET_ROWS", 100_000))
    best: Times = {}
    peaks: dict[str, float] = {}
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(TARIFARIO_HOME=home, DJANGO_SETTINGS_MODULE="config.settings")
        subprocess.run([sys.executable, "manage.py", "setup"], check=True, capture_output=True)
        path = Path(home) / "fleet.csv"
        _write_fleet(path, rows)
        for way in list(_WAYS) * int(os.environ.get("FLEET_ROUNDS", 3)):
            command = [sys.executable, "-m", "benchmarks.fleet", way, str(path), str(rows)]
            times, peak = json.loads(subprocess.check_output(command).splitlines()[-1])
            best |= {name: min(seconds, best.get(name, seconds)) for name, seconds in times.items()}
            peaks[way] = max(peak, peaks.get(way, 0))
    if not _report(rows, best, peaks):
        sys.exit("A target was missed.")


def _report(rows: int, best: Times, peaks: dict[str, float]) -> bool:
    """Whether every target was met."""
    over_floor = best["command"] / (best["engine"] + best["csv"])
    over_command = best["download"] / best["command"]
    over_explained = best["command"] / (best["explained"] + best["csv"])
    command_target = f"{over_floor:.1f} times the engine and `csv` (at most {MOST_TIMES_THE_FLOOR})"
    command_target += f"; {over_explained:.1f} with explanations"
    upload_target = f"{over_command:.1f} times the command (at most {MOST_TIMES_THE_COMMAND})"
    print(f"| {rows:,} rows by | CPU time | rows a second | against | peak memory (under {MOST_MEGABYTES} MB) |")
    print("| --- | ---: | ---: | --- | ---: |")
    for label, name, against, peak in (
        ("The engine alone", "engine", "", None),
        ("The engine, with its explanations", "explained", "", None),
        ("A plain `csv` read and write", "csv", "", None),
        ("`check_quotes`", "command", command_target, peaks["command"]),
        ("An upload, to its results", "upload", f"{best['upload'] / best['command']:.1f} times the command", None),
        ("An upload, and its download", "download", upload_target, peaks["upload"]),
    ):
        memory = f"{peak:.0f} MB" if peak else ""
        print(f"| {label} | {best[name]:.2f} s | {rows / best[name]:,.0f} | {against} | {memory} |")
    fits = max(peaks["command"], peaks["upload"]) < MOST_MEGABYTES
    return fits and over_floor <= MOST_TIMES_THE_FLOOR and over_command <= MOST_TIMES_THE_COMMAND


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


def _by_engine_and_csv(path: Path) -> tuple[Times, int]:
    from fleets.reading import Matching, Survey, Vocabulary, match_columns, open_table, read_entries
    from tariffs import engine
    from tariffs.catalogue import Catalogue

    timeline = Catalogue().timeline(TARIFF)
    vocabulary = Vocabulary.of(timeline)
    table, _sheets = open_table(path, vocabulary)
    entries = list(read_entries(table, vocabulary, Matching(match_columns(Survey.of(table), vocabulary))))
    readable = [(entry.request, entry.premium) for entry in entries if not entry.problems]
    today = timeline.today()
    times = {}
    for name, explained in (("explained", True), ("engine", False)):
        began = time.process_time()
        for request, premium in readable:
            engine.rate(vocabulary.latest, request, today, premium, explained)
        times[name] = time.process_time() - began
    began = time.process_time()
    with path.open(encoding="cp1252", newline="") as file, tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        csv.writer(output).writerows(csv.reader(file, delimiter=";"))
    return times | {"csv": time.process_time() - began}, len(entries)


def _by_command(path: Path) -> tuple[Times, int]:
    from django.core.management import call_command

    from fleets.management.commands.check_quotes import Command

    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        began = time.process_time()
        call_command(Command(), path, tariff=TARIFF, verbosity=0, stdout=output)
        taken = time.process_time() - began
        output.seek(0)
        return {"command": taken}, sum(row["verdict"] != "skipped" for row in csv.DictReader(output))


def _by_upload(path: Path) -> tuple[Times, int]:
    from django.core.management import call_command
    from django.test import Client

    from accounts.models import Insurer, Jurisdiction, Licence, User

    code = uuid.uuid4().hex[:8].upper()
    insurer = Insurer.objects.create(code=code, name=f"Benchmark {code}")
    Licence.objects.bulk_create(Licence(insurer=insurer, jurisdiction=each) for each in Jurisdiction.objects.all())
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.create_user(f"clerk-{code}", role="clerk", insurer=insurer))
    client.get("/fleets/")

    def work() -> None:
        call_command("db_worker", "--batch", "--no-reload", "--no-startup-delay", "--interval=0", verbosity=0)

    began = time.process_time()
    with path.open("rb") as file:
        page = client.post("/fleets/upload/", {"tariff": TARIFF, "file": file})["Location"]
    work()
    client.get(f"{page}columns/")
    client.post(f"{page}columns/", {"set-date": ""})
    work()
    assert b"below_minimum" in client.get(page).content
    shown = time.process_time() - began
    lines = sum(chunk.count(b"\n") for chunk in client.get(f"{page}results.csv"))
    return {"upload": shown, "download": time.process_time() - began}, lines - 1


_WAYS = {"floor": _by_engine_and_csv, "command": _by_command, "upload": _by_upload}

if __name__ == "__main__":
    django.setup()
    taken, results = _WAYS[sys.argv[1]](Path(sys.argv[2]))
    assert results == int(sys.argv[3]), f"{results} results for {sys.argv[3]} rows"
    print(json.dumps([taken, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]))
