"""Upgrading a register of release 0.1.0 on PostgreSQL: the time and the peak memory of `setup`.

That release is taken from git, and its own `manage.py demo` fills the register. UPGRADE_SIZES (2000,20000) changes the
run.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psycopg

from tests.installation import ROOT, Installation
from tests.postgres import new_database, throwaway_postgres

from .released import released_checkout


def _manage(site: Installation, checkout: Path, *arguments: object) -> tuple[float, float]:
    """Seconds, and the peak in MB."""
    began = time.monotonic()
    command = [sys.executable, "manage.py", *map(str, arguments)]
    process = subprocess.Popen(command, cwd=checkout, env=site.environment, stdout=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.monotonic() - began, usage.ru_maxrss / 1024


def run() -> None:
    print("| policies | time | policies a second | peak memory | reported as wrongly booked |")
    print("| ---: | ---: | ---: | ---: | ---: |")
    with throwaway_postgres(durable=True) as server, tempfile.TemporaryDirectory() as folder:
        released = released_checkout(Path(folder))
        for size in map(int, os.environ.get("UPGRADE_SIZES", "2000,20000").split(",")):
            url = new_database(server)
            site = Installation(Path(folder, str(size)), DATABASE_URL=url, LOG_LEVEL="ERROR")
            _manage(site, released, "setup")
            _manage(site, released, "demo", "--policies", size)
            with psycopg.connect(url, autocommit=True) as database:
                database.execute("VACUUM ANALYZE")
                seconds, peak = _manage(site, ROOT, "setup")
                wrong = database.execute("SELECT DISTINCT policy_id FROM policies_flag WHERE kind = 'misbooked'")
                print(f"| {size:,} | {seconds:.0f} s | {size / seconds:.0f} | {peak:.0f} MB | {wrong.rowcount} |")
