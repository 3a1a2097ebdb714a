"""Keeps the modules importable under the names that released manuals and examples use."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Final

_ROOT = "memrods.workflows."
MOVED: Final = {
    "builders": "prepare.builders",
    "builders.state": "prepare.builders.state",
    "diffusion": "describe.diffusion",
    "execution": "describe.execution",
    "folder": "run.folder",
    "geometry": "describe.geometry",
    "job": "run.job",
    "paper.results": "report.results",
    "results": "report.results",
    "simulation": "describe.simulation",
}


class Aliases(MetaPathFinder, Loader):
    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        is_moved = name.startswith(_ROOT) and name.removeprefix(_ROOT) in MOVED
        return ModuleSpec(name, self) if is_moved else None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        sys.modules[name] = import_module(_ROOT + MOVED[name.removeprefix(_ROOT)])
