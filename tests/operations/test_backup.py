import gzip
import io
import stat
from functools import partial

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connection

from common import guards
from operations.backups import archive, saving
from policies.models import StoredPdf
from tests.installation import Installation
from tests.migrated import migrated
from tests.office import VAN
from tests.operations import register
from tests.operations.conftest import needs_postgres
from tests.operations.inside import inside
from tests.operations.processes import Forked, held, killed_after


@pytest.fixture(scope="module")
def backup(furnished, tmp_path_factory):
    path = tmp_path_factory.mktemp("backups") / "backup.tar.gz"
    furnished.manage("backup", path)
    return path


@pytest.fixture(scope="module")
def original(furnished):
    return inside(furnished, register.contents)


def go_on_working():
    found = {"contents": register.contents(), "unguarded": guards.missing()}
    desk = register.office()
    policy = desk.insure("gq-2020", VAN, plate="AFTER-1")
    desk.pdf(policy.documents.get(kind="certificate"))
    return found | {"next": policy.number[-6:], "faults": register.faults()}


def assert_restored(installation, original):
    assert inside(installation, go_on_working) == {
        "contents": original,
        "unguarded": [],
        "next": "000005",
        "faults": [],
    }


def test_a_restore_gives_back_every_row_file_and_key(furnished, backup, original, tmp_path):
    new = migrated(Installation(tmp_path))
    new.manage("setup")
    assert new.manage("restore", backup).stderr == ""
    assert "The register is sound" in new.manage("verify_register").stdout
    assert_restored(new, original)
    assert (tmp_path / "secret_key").read_text() == (furnished.home / "secret_key").read_text()
    assert {stat.S_IMODE(path.stat().st_mode) for path in (backup, tmp_path / "secret_key")} == {0o600}


@needs_postgres
def test_an_installation_moves_to_sqlite_and_from_there_to_postgresql(backup, original, tmp_path):
    on_sqlite = Installation(tmp_path / "home", DATABASE_URL="")
    on_sqlite.manage("restore", backup)
    on_sqlite.manage("backup", tmp_path / "moving")
    assert_restored(on_sqlite, original)
    moved = Installation(tmp_path / "home")
    moved.manage("restore", tmp_path / "moving")
    assert_restored(Installation(tmp_path / "another-host", DATABASE_URL=moved.environment["DATABASE_URL"]), original)


def back_up_during_an_issue(path, consistent):
    if not consistent:
        saving.snapshot = io.StringIO
    desk = register.office()

    def work():
        return len(desk.pdf(desk.insure("gq-2020", VAN, plate="DURING-1").documents.get(kind="certificate"))) > 0

    # By then it has read the audit log, and not yet the policies.
    with held(partial(call_command, "backup", path), before='FROM "policies_policy"') as backing_up:
        worked = Forked(work).result()
    return [worked, backing_up.result()]


@pytest.mark.parametrize("consistent", [True, False], ids=["as it is", "without its snapshot"])
def test_a_backup_is_of_one_moment_and_stops_no_work(site, original, tmp_path, consistent):
    assert inside(site, back_up_during_an_issue, str(tmp_path / "backup"), consistent) == [True, None]
    new = Installation(tmp_path / "new")
    restored = new.manage("restore", tmp_path / "backup", check=False).returncode == 0
    sound = restored and new.manage("verify_register", check=False).returncode == 0
    assert sound == consistent


def test_an_installation_in_use_is_not_restored_over(site, backup, original):
    refused = site.manage("restore", backup, check=False)
    assert refused.returncode == 1 and "not empty: it has user accounts" in refused.stderr
    assert inside(site, register.contents) == original


def rewritten(backup, path, change):
    with path.open("wb") as stream, archive.writing(stream) as writer:
        for name, content in archive.members(backup):
            writer.add(*change(name, content))
    return path


def fail_to_restore(backup, orphaned):
    call_command("setup", verbosity=0)
    before, files = register.contents(), set(settings.MEDIA_ROOT.rglob("*.*"))
    refusal = Forked(partial(call_command, "restore", orphaned)).result()
    left = [str(path) for path in set(settings.MEDIA_ROOT.rglob("*.*")) - files]
    killed = killed_after(60, partial(call_command, "restore", backup))
    left += register.changed(before, register.contents()) + guards.missing()
    connection.close()
    call_command("restore", backup)
    return refusal, killed, left


def test_a_restore_that_fails_or_is_killed_changes_nothing_and_can_be_run_again(backup, original, tmp_path):
    def lose_the_insurers(name, content):
        return name, b"[]" if name.startswith("tables/accounts_insurer/") else content

    new = migrated(Installation(tmp_path / "new"))
    orphaned = rewritten(backup, tmp_path / "orphaned", lose_the_insurers)
    refusal, killed, left = inside(new, fail_to_restore, str(backup), str(orphaned))
    assert "Nothing was restored" in refusal and killed == "killed" and left == []
    assert inside(new, register.contents) == original


def flipped(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


DAMAGE = {
    "empty": lambda whole: b"",
    "another kind of file": lambda whole: b"%PDF-1.7 and so on",
    "another gzip": lambda whole: gzip.compress(b"some text"),
    "cut in half": lambda whole: whole[: len(whole) // 2],
    "without its last byte": lambda whole: whole[:-1],
    "one bit flipped": flipped,
    "edited and packed again": lambda whole: gzip.compress(gzip.decompress(whole).replace(b"Alfa Test", b"Alfa Best")),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_backup_is_refused_before_the_database_is_touched(backup, tmp_path, damage):
    """This test is given no database, so any query would fail it."""
    (tmp_path / "damaged").write_bytes(DAMAGE[damage](backup.read_bytes()))
    with pytest.raises(CommandError, match=r"Nothing was restored\. .* is not a sound backup"):
        call_command("restore", tmp_path / "damaged")


def test_a_backup_cannot_name_a_file_outside_the_storage(backup, tmp_path):
    path = rewritten(backup, tmp_path / "bad", lambda name, content: (name.replace("files/", "files/../"), content))
    with pytest.raises(CommandError, match="no backup holds an entry like"):
        call_command("restore", path)


def test_a_backup_can_be_checked_without_restoring_it(backup, capsys):
    call_command("restore", backup, "--check")
    assert "is a whole backup" in capsys.readouterr().out


def test_a_backup_replaces_no_file_unasked(backup):
    with pytest.raises(CommandError, match="already exists"):
        call_command("backup", backup)


def lose_the_pdf():
    stored = StoredPdf.objects.get().file
    stored.storage.delete(stored.name)
    return stored.name


def test_a_backup_names_the_files_that_are_gone_and_keeps_the_rest(site, tmp_path):
    name = inside(site, lose_the_pdf)
    result = site.manage("backup", tmp_path / "backup", check=False)
    assert result.returncode == 1 and name in result.stderr
    call_command("restore", tmp_path / "backup", "--check")


def test_a_secret_key_from_the_environment_stays_out_and_a_different_one_is_noticed(furnished, tmp_path):
    furnished.manage("backup", tmp_path / "backup", env=furnished.environment | {"SECRET_KEY": "one" * 20})
    assert not [name for name, _content in archive.members(tmp_path / "backup") if name.startswith("home/")]
    new = Installation(tmp_path / "new", SECRET_KEY="two" * 20)
    assert "another SECRET_KEY" in new.manage("restore", tmp_path / "backup").stderr
