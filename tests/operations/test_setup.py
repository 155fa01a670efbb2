import os
import signal
import subprocess
from io import StringIO

import pytest
from django.core.management import call_command

from accounts.models import Jurisdiction
from tariffs.models import Decree, IndexValue, TariffVersion
from tests.installation import ROOT, Installation
from tests.migrated import migrated
from tests.operations.test_start import eventually


def test_setting_up_again_keeps_what_staff_changed(db):
    Decree.objects.filter(code="ve-2003").update(reference="As staff corrected it")
    Jurisdiction.objects.update(time_zone="UTC")
    IndexValue.objects.earliest("pk").delete()

    def rows():
        return [
            list(model.objects.order_by("pk").values()) for model in (Decree, Jurisdiction, IndexValue, TariffVersion)
        ]

    changed = rows()
    call_command("setup", stdout=StringIO())
    assert rows() == changed


def test_packages_that_cannot_be_installed_are_named_in_a_command_to_run(tmp_path):
    for name in ("dpkg-query", "apt-get", "sudo"):
        (tmp_path / name).write_text("#!/bin/sh\nexit 1\n")
        (tmp_path / name).chmod(0o755)
    script = "set -euo pipefail; source bin/system-packages.sh; need_packages first second"
    environment = {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    run = subprocess.run(["bash", "-c", script], cwd=ROOT, env=environment, capture_output=True, text=True, check=True)
    assert "Run: sudo apt-get install first second" in run.stderr


def test_a_command_whose_reader_has_gone_ends_quietly(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    site = Installation(tmp_path)
    site.environment.pop("PYTHONUNBUFFERED", None)
    result = site.manage("help", check=False, capture_output=False, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (result.returncode, result.stderr) == (128 + signal.SIGPIPE, "")


def test_setting_up_speaks_the_installations_language(tmp_path):
    site = migrated(Installation(tmp_path, TARIFARIO_LANGUAGE="es"))
    said = site.manage("setup", "--only", "gq-2020").stdout
    assert "Se instaló la tarifa gq-2020." in said
    assert "tariff" not in said


@pytest.mark.parametrize(
    ("arguments", "language", "refusal"),
    [
        (["start", "--workers=0"], "pt", "--workers tem de ser pelo menos 1."),
        (["demo", "--policies=-1"], "fr", "--policies attend un nombre supérieur ou égal à 0."),
        (["retire_demo"], "es", "La base de datos no está preparada para esta versión del programa"),
    ],
)
def test_the_other_commands_of_a_first_day_speak_it_too(tmp_path, arguments, language, refusal):
    site = Installation(tmp_path, TARIFARIO_LANGUAGE=language)
    assert refusal in site.manage(*arguments, check=False).stderr


@pytest.mark.slow
def test_starting_gives_its_address_in_the_installations_language(tmp_path):
    site = migrated(Installation(tmp_path, TARIFARIO_LANGUAGE="pt"))
    with site.started("--no-demo", "--workers=1"):
        eventually(lambda: f"O Tarifario está em {site.url}/" in site.log.read_text())
