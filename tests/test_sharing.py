"""What the tests share must never be stale, half made or changed by another test."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests import migrated
from tests.installation import ROOT
from tests.shared import made_once


def test_the_kept_database_depends_on_every_migration_and_on_what_they_import():
    imported = {ROOT / name for name in ("common/fields.py", "common/guards.py", "config/settings/storage.py")}
    assert {*ROOT.glob("*/migrations/0*.py"), *imported} <= set(migrated.sources())


def test_an_edit_or_another_checkout_gives_another_digest(tmp_path, monkeypatch):
    def digest_of(name, text):
        (tmp_path / name).write_text(text)
        monkeypatch.setattr(migrated, "sources", lambda: [tmp_path / name])
        return migrated.digest()

    first = digest_of("here.py", "one")
    assert digest_of("here.py", "one") == first
    assert first not in (digest_of("here.py", "two"), digest_of("there.py", "one"))


def test_those_who_ask_together_get_one_installation():
    made = []
    with ThreadPoolExecutor(4) as pool:
        homes = set(pool.map(lambda _: made_once("asked-together", made.append).home, range(4)))
    assert [installation.home for installation in made] == list(homes)


def test_a_failed_attempt_leaves_nothing_to_the_next():
    def fail(installation):
        (installation.home / "half").touch()
        raise OSError

    with pytest.raises(OSError):
        made_once("failed-once", fail)
    installation = made_once("failed-once", lambda again: (again.home / "whole").touch())
    assert [path.name for path in installation.home.iterdir()] == ["whole"]
