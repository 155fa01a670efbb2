"""A small file system of the test's own really fills. Where it may not mount one, only the size limit is tried."""

import errno
import os
import resource
import signal
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest
from django.conf import settings
from django.db import OperationalError, connection

from policies.models import Document, Policy
from tests.installation import POSTGRES, Installation
from tests.office import VAN
from tests.operations import register
from tests.operations.inside import inside
from tests.postgres import throwaway_postgres

pytestmark = pytest.mark.slow


@pytest.fixture
def small_disk():
    with tempfile.TemporaryDirectory(prefix="tarifario-disk-", dir="/tmp") as folder:
        mount = subprocess.run(["mount", "-t", "tmpfs", "-o", "size=160m", "tmpfs", folder], capture_output=True)
        if mount.returncode:
            pytest.skip("mounting a file system needs root")
        try:
            yield Path(folder)
        finally:
            subprocess.run(["umount", "--lazy", folder], check=True)


def fill(folder, leaving=0):
    filler = os.open(folder / "filler", os.O_WRONLY | os.O_CREAT)
    try:
        while True:
            os.write(filler, bytes(1 << 20))
    except OSError as error:
        assert error.errno == errno.ENOSPC
    os.ftruncate(filler, os.fstat(filler).st_size - leaving)
    os.close(filler)


def _until_it_fails(call):
    """Gives what the failed call changed. The database may have room for a few in pages that it already holds."""
    for number in range(200):
        before = register.contents()
        try:
            call(number)
        except (OperationalError, OSError):
            return register.changed(before, register.contents())
    raise AssertionError("The disk never filled.")


def work_without_room(disk):
    desk, unprinted = register.office(), Document.objects.filter(kind="certificate", pdf=None)
    desk.pdf(unprinted.first())
    quotes, certificate = [desk.file("gq-2020", VAN) for _ in range(30)], unprinted.first()
    stored = {path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()}
    limit = resource.getrlimit(resource.RLIMIT_FSIZE)
    if disk:
        fill(Path(disk), leaving=8192)
    else:
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (8192, limit[1]))
    left = _until_it_fails(lambda _number: desk.pdf(certificate))
    left += _until_it_fails(lambda number: desk.issue(quotes[number], plate=f"FULL-{number}"))
    left += [str(path) for path in settings.MEDIA_ROOT.rglob("*") if path.is_file() and path not in stored]
    Path(disk, "filler").unlink() if disk else resource.setrlimit(resource.RLIMIT_FSIZE, limit)
    connection.close()
    for number, quote in enumerate(quotes):
        desk.issue(quote, plate=f"FULL-{number}")
    desk.pdf(certificate)
    return {"left": left, "last": Policy.objects.latest("pk").number[-6:], "faults": register.faults()}


WHOLE = {"left": [], "last": "000034", "faults": []}


def test_a_full_disk_loses_nothing_and_work_goes_on_once_there_is_room(small_disk):
    with ExitStack() as stack:
        database = POSTGRES and stack.enter_context(throwaway_postgres(within=small_disk))
        site = Installation(small_disk / "home", DATABASE_URL=database)
        inside(site, register.furnish)
        assert inside(site, work_without_room, str(small_disk)) == WHOLE


@pytest.mark.skipif(bool(POSTGRES), reason="the limit does not reach the database's server")
def test_writes_that_the_system_refuses_lose_nothing(site):
    assert inside(site, work_without_room, None) == WHOLE


def test_a_backup_that_does_not_fit_leaves_the_last_one_as_it_was(furnished, small_disk):
    backup = small_disk / "backup"
    backup.write_bytes(b"the last one")
    fill(small_disk, leaving=20_000)
    refused = furnished.manage("backup", backup, "--overwrite", check=False)
    assert refused.returncode == 1 and "No space left on device" in refused.stderr
    assert backup.read_bytes() == b"the last one" and len(list(small_disk.iterdir())) == 2
