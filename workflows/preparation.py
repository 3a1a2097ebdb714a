"""Brings a run folder's deck and data file up to date, without losing anybody's edits."""

import shutil
from pathlib import Path

from memrods.analysis.atomic import replacing
from memrods.workflows.deck import render_deck
from memrods.workflows.deck_text import read_deck, with_steps
from memrods.workflows.folder import Description, RunFolder
from memrods.workflows.geometry import FromRun
from memrods.workflows.messages import say
from memrods.workflows.records import digest, sync, write_durably
from memrods.workflows.simulation import Simulation


def prepare(folder: RunFolder, simulation: Simulation, parent: RunFolder | None = None) -> None:
    """Write the inputs of `simulation`. `parent` is the run that it starts from, if any."""
    before = Description.read(folder.description) if folder.description.exists() else None
    same_start = before and (parent is None or digest(parent.final) == before.data_digest)
    if before and same_start and folder.describes(simulation):
        if before.simulation != simulation:
            _change_length(folder, before, simulation)
        return
    with replacing(folder.deck) as deck, replacing(folder.data) as data:
        deck.write_text(render_deck(simulation))
        _write_start(simulation, parent, data)
        after = Description(
            simulation=simulation, deck_digest=digest(deck), data_digest=digest(data)
        )
        _spare_edits(folder.deck, deck, before.deck_digest if before else None)
        _spare_edits(folder.data, data, before.data_digest if before else None)
    after.write(folder.description)


def _change_length(folder: RunFolder, before: Description, simulation: Simulation) -> None:
    edited = digest(folder.deck) != before.deck_digest
    if edited:
        say(folder.path, f"in.lammps keeps your edits, but steps is now {simulation.steps}")
    write_durably(folder.deck, with_steps(read_deck(folder.deck), simulation.steps))
    deck_digest = before.deck_digest if edited else digest(folder.deck)
    after = before.model_copy(update={"simulation": simulation, "deck_digest": deck_digest})
    after.write(folder.description)


def _write_start(simulation: Simulation, parent: RunFolder | None, path: Path) -> None:
    if isinstance(simulation.start, FromRun):
        if parent is None:
            raise ValueError(f"this run starts from {simulation.start.name!r}: give that folder")
        shutil.copyfile(parent.final, path)
    else:
        # Imported here, so that continuing a run does not wait for scipy.
        from memrods.workflows.builders import build_state
        from memrods.workflows.builders.state import write_data

        write_data(build_state(simulation), path)


def _spare_edits(present: Path, new: Path, written_digest: str | None) -> None:
    """Make `new` safe to put in the place of `present`, or refuse."""
    if present.exists() and digest(present) not in (written_digest, digest(new)):
        if digest(new) != written_digest:
            raise ValueError(
                f"{present} was edited, and the configuration now asks for a different one. "
                "Nothing was changed. Undo the change to the configuration; or move the file "
                "away, run `snakemake --cores 1 decks`, and edit the new one"
            )
        shutil.copyfile(present, new)
    sync(new)
