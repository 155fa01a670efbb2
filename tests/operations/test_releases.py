"""Every stored release opens whole in this one, and what programs relied on then still holds."""

import json
import shutil

import pytest
from django.db import connection

from tarifario import __version__
from tests.installation import ROOT, Installation
from tests.operations import register
from tests.operations.inside import inside
from tests.operations.release import RELEASES, observe, restored


def broken(then, now, place=""):
    """What was there and is now gone or different. New keys break nothing."""
    if isinstance(then, dict) and isinstance(now, dict):
        return [fault for key in then for fault in broken(then[key], now.get(key, "(gone)"), f"{place}/{key}")]
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        return [fault for n, pair in enumerate(zip(then, now, strict=True)) for fault in broken(*pair, f"{place}/{n}")]
    return [] if then == now else [f"{place}: was {then!r}, is {now!r}"]


def test_a_key_may_be_added_but_not_removed_or_changed():
    assert broken({"a": [{"b": 1}]}, {"a": [{"b": 1, "c": 2}], "d": 3}) == []
    assert len(broken({"a": [{"b": 1}], "c": 2, "d": [1]}, {"a": [{"b": "1"}], "d": []})) == 3


@pytest.fixture(scope="module", params=sorted({__version__, *(path.stem for path in RELEASES.glob("*.json"))}))
def release(request, tmp_path_factory):
    """What was observed then, and what is now. A new version has to be stored first, by bin/store-release."""
    record = json.loads((RELEASES / f"{request.param}.json").read_text("utf-8"))
    site = restored(RELEASES / f"{request.param}.tar.gz", tmp_path_factory.mktemp("release"))
    return record["observed"], inside(site, observe, *record["given"])


@pytest.mark.slow
def test_stored_data_opens_whole(release):
    then, now = release
    assert then["pdfs"] and all(then["qr codes"].values())
    assert broken({part: then[part] for part in ("faults", "pdfs", "qr codes")}, now) == []
    assert [table for table, count in then["rows"].items() if now["rows"].get(table, 0) < count] == []


@pytest.mark.slow
def test_programs_written_against_a_release_keep_working(release):
    then, now = release
    assert broken({part: then[part] for part in ("commands", "routes", "api")}, now) == []


LATER = """
from django.db import migrations, models


def fill(apps, _editor):
    apps.get_model("policies", "Document").objects.update(later=models.F("number"))


class Migration(migrations.Migration):
    dependencies = [("policies", "{last}")]
    operations = [migrations.AddField("document", "later", models.TextField(null=True)), migrations.RunPython(fill)]
"""


def later_release(folder):
    """The variables that give an installation one more migration, which changes frozen rows."""
    migrations = shutil.copytree(ROOT / "policies/migrations", folder / "later_migrations")
    (migrations / "9999_later.py").write_text(LATER.format(last=max(migrations.glob("0*.py")).stem))
    (folder / "later.py").write_text("from config.settings import *\nMIGRATION_MODULES={'policies':'later_migrations'}")
    return {"DJANGO_SETTINGS_MODULE": "later", "PYTHONPATH": str(folder)}


def migrated():
    with connection.cursor() as cursor:
        cursor.execute("SELECT DISTINCT later = number FROM policies_document")
        return {"filled": [bool(same) for (same,) in cursor.fetchall()], "faults": register.faults()}


def test_a_later_release_takes_this_ones_data_and_never_the_other_way(site, tmp_path):
    variables, present = later_release(tmp_path), site.environment
    site.manage("backup", tmp_path / "earlier")
    later = Installation(tmp_path / "restored", **variables)
    later.manage("restore", tmp_path / "earlier")
    site.environment = present | variables
    site.manage("setup")
    assert inside(later, migrated) == inside(site, migrated) == {"filled": [True], "faults": []}
    later.manage("backup", tmp_path / "later")
    for command in (["setup"], ["restore", tmp_path / "later"]):
        assert "comes from a later release" in site.manage(*command, env=present, check=False).stderr
