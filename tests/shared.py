"""Installations that are made once for a whole run, by whichever worker first needs one, and then copied."""

import fcntl
import os
import shutil
import tempfile
from pathlib import Path

from tests.installation import POSTGRES, Installation
from tests.postgres import drop_database, new_database

_RUN = "TARIFARIO_TEST_RUN"


def begin_run():
    """Gives the function that ends it. The workers learn the run's folder from the environment."""
    folder = Path(tempfile.mkdtemp(prefix="tarifario-run-"))
    os.environ[_RUN] = str(folder)

    def end_run():
        for note in folder.glob("*.database"):
            drop_database(POSTGRES, note.read_text())
        shutil.rmtree(folder)

    return end_run


def made_once(name, make, **environment):
    """The installation that `make(installation)` fills. Only copy it: another worker may be doing so too."""
    folder = Path(os.environ[_RUN])
    made = folder / f"{name}.made"
    with (folder / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not made.exists():
            # A new place for each attempt, so that one that failed leaves nothing to the next.
            home = Path(tempfile.mkdtemp(prefix=f"{name}-", dir=folder))
            if POSTGRES:
                _database_note(home).write_text(new_database(POSTGRES))
            make(_installation_in(home, environment))
            made.write_text(str(home))
    return _installation_in(Path(made.read_text()), environment)


def _database_note(home):
    return home.with_name(f"{home.name}.database")


def _installation_in(home, environment):
    return Installation(home, DATABASE_URL=POSTGRES and _database_note(home).read_text(), **environment)
