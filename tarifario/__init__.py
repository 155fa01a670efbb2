"""The one name that an installed Tarifario adds to Python.

The wheel keeps the apps in `project/`, out of site-packages, where names such as `config` and `api` would clash.
"""

import os
import sys
from pathlib import Path

__version__ = "0.2.0"


def _enter_project() -> None:
    here = Path(__file__).resolve().parent
    sys.path.insert(0, str(here / "project" if (here / "project").is_dir() else here.parent))
    # The package's own folder may be read-only, and an upgrade replaces it.
    os.environ["TARIFARIO_HOME"] = os.environ.get("TARIFARIO_HOME") or os.path.abspath("var")
