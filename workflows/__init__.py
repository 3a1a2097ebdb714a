"""From a study's settings to its page. docs/architecture.md has the order of the packages."""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    # Late, since every job imports this package, and `Study` brings pandas and MDAnalysis.
    if name == "Study":
        return import_module("memrods.workflows.notebook").Study
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
