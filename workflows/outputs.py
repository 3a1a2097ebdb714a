"""What a study makes from its runs. The rules in `products.smk` work from this alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple


class Needs(NamedTuple):
    """The inputs of one product."""

    measured: Sequence[str] = ()
    """Runs whose table and snapshot it reads."""
    finished: Sequence[str] = ()
    """Runs of which it reads only the folder."""
    files: Sequence[Path] = ()


@dataclass(frozen=True)
class Outputs:
    package: str
    """Its modules `figures`, `movies` and `page` have a `main` that takes `settings` first."""
    tables: str
    """Its module that writes the table of final states, likewise."""
    rules: str
    """The file with the rules that only this kind of study has."""
    settings: str
    """The study, as JSON."""
    figures: Mapping[str, Needs]
    movies: Mapping[str, Needs]
    page: Needs
    labels: str = ""
    """What the figures show besides their runs. They are redrawn when it changes."""
