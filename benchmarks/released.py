"""Release 0.1.0's source, from git, for the benchmarks that compare with it."""

import subprocess
from pathlib import Path

from tests.installation import ROOT

RELEASE = "8596355"


def released_checkout(within: Path) -> Path:
    folder = within / "released"
    folder.mkdir()
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder
