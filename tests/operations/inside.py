"""Runs one function of the tests in a process of its own, within a real installation."""

import importlib
import json
import os
import subprocess
import sys

from common.interpreter import collect_less_often, with_stack_room
from tests.installation import ROOT

_RESULT = "result: "


def inside(installation, scene, *arguments):
    """Gives what `scene(*arguments)` returns there. Both travel as JSON."""
    command = [sys.executable, "-m", __name__, scene.__module__, scene.__name__, json.dumps(arguments)]
    ran = subprocess.run(command, env=installation.environment, cwd=ROOT, capture_output=True, text=True, timeout=900)
    assert ran.returncode == 0, ran.stdout[-3000:] + ran.stderr[-6000:]
    return json.loads(ran.stdout.rpartition(_RESULT)[2])


def _main(module, name, arguments):
    import django
    from django.conf import settings

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, "testserver"]
    result = getattr(importlib.import_module(module), name)(*json.loads(arguments))
    print(_RESULT + json.dumps(result))


if __name__ == "__main__":
    collect_less_often()
    with_stack_room(_main)(*sys.argv[1:])
