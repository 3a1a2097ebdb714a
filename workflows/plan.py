"""What a study hands to the workflow: its named simulations, and where results go."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, Final

from pydantic import AfterValidator, Field

from memrods.workflows.geometry import FromRun
from memrods.workflows.simulation import Simulation

FAILURES: Final = "__failures__"
"""The key under which `salvage` adds the failed runs to a study's settings."""
_NAME_PART = re.compile(r"\w([\w .,+=-]*[\w.,+=-])?")


def _check_results(folder: str) -> str:
    if re.search(r"[{}]|<\w+>", folder) or not folder.isprintable():
        raise ValueError("Snakemake cannot use a folder with braces, <word> or a line break")
    return folder


ResultsFolder = Annotated[str, Field(min_length=1), AfterValidator(_check_results)]


@dataclass(frozen=True)
class Plan:
    results: Path
    simulations: Mapping[str, Simulation]
    failures: Mapping[str, str] = field(default_factory=dict, kw_only=True)
    """The runs that were left out because they failed, each with its cause."""

    def __post_init__(self) -> None:
        for name in self.simulations:
            if not all(_NAME_PART.fullmatch(part) for part in name.split("/")):
                raise ValueError(
                    f"the run name {name!r} cannot name a folder: start with a letter or digit, "
                    "and use only those, spaces and _ . , + = -"
                )
            self._check_parent(name)

    def folder(self, name: str) -> Path:
        return self.results / "runs" / name

    def table(self, name: str) -> Path:
        return self.results / f"tables/runs/{name}.csv"

    @property
    def salvage_mark(self) -> Path:
        return self.results / ".salvaged"

    def as_json(self, settings: Mapping[str, Any]) -> str:
        """Return what a job needs to make this plan again."""
        return json.dumps({**settings, **({FAILURES: self.failures} if self.failures else {})})

    def parent(self, name: str) -> str | None:
        """Return the name of the run whose final state this one starts from."""
        start = self.simulations[name].start
        return start.name if isinstance(start, FromRun) else None

    def _check_parent(self, name: str) -> None:
        if (parent := self.parent(name)) is None:
            return
        if parent not in self.simulations:
            raise ValueError(f"the run {name!r} starts from {parent!r}, which is not in the study")
        before, after = self.simulations[parent], self.simulations[name]
        if _contents(before) != _contents(after):
            raise ValueError(
                f"the run {name!r} starts from {parent!r}, so it needs the same geometry, "
                "particles, and counts and lengths of rods"
            )
        if before.seed == after.seed:
            raise ValueError(f"the run {name!r} would repeat the noise of {parent!r}: change seed")


def _contents(simulation: Simulation) -> object:
    rods = [(rod.count, rod.segments) for rod in simulation.rods]
    return simulation.geometry, simulation.particles, rods
