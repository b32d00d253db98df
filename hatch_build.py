"""Fills the package's dependencies from requirements.txt."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface


class RequirementsHook(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        requirements = runpy.run_path(str(Path(self.root) / "run.py"))["requirements"]
        metadata["dependencies"] = requirements("app")
        metadata["optional-dependencies"] = {
            name: requirements(name) for name in ("postgres", "test", "checks")
        }
