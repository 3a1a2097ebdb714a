import pytest
from support.engine import deck, evaluate


@pytest.fixture(scope="session")
def compute(tmp_path_factory):
    """Evaluate an `oracle.Patch` in LAMMPS, with more pair_style keywords and commands."""
    folder = tmp_path_factory.mktemp("patch")

    def run(patch, keywords="", before="", after="", steps=0, ranks=1):
        words = patch.deck_words()
        words["pair"] += " " + keywords
        commands = deck(patch.write(folder / "patch.data"), before=before, **words)
        return evaluate(folder, commands + after, ranks, steps)

    return run
