"""The build step that puts the checkout's apps inside the `tarifario` package, with the translations compiled."""

import runpy
import shutil
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

NOT_APPS = {"benchmarks", "tarifario", "tests"}
RESOURCES = ("templates", "static", "locale", "docs/help")


class ProjectHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            return
        root = Path(self.root)
        project = Path(self.scratch.name)
        apps = {marker.parent.name for marker in root.glob("*/__init__.py")} - NOT_APPS
        for folder in (*apps, *RESOURCES):
            shutil.copytree(root / folder, project / folder, ignore=shutil.ignore_patterns("__pycache__", "*.mo", ".*"))
        shutil.copy(root / "manage.py", project)
        runpy.run_path(str(root / "config/translations.py"))["compile_translations"](project / "locale")
        # With no sources there, nothing ever tries to compile into the installed package.
        for source in list((project / "locale").rglob("*.po")):
            source.unlink()
        build_data["force_include"][str(project)] = "tarifario/project"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
