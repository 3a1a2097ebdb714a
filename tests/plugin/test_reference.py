"""The styles against a sheet whose energy and derivatives were computed independently."""

import json

import numpy as np
import pytest
from support.engine import (
    DATA,
    assert_close,
    deck,
    evaluate,
    kernels,
    launch,
    paths,
    read_state,
    recording,
    run,
)

REFERENCE = json.loads((DATA / "sheet.json").read_text())


def assert_reference(state, tolerance):
    assert state.energy == pytest.approx(REFERENCE["energy"], rel=tolerance)
    assert_close(state.force, REFERENCE["force"], tolerance)
    assert_close(state.torque, REFERENCE["torque"], tolerance)
    assert_close(state.virial[:3], REFERENCE["virial"], tolerance)
    assert state.atom_energy.sum() == pytest.approx(REFERENCE["energy"], rel=tolerance)
    assert_close(state.atom_virial.sum(axis=0), state.virial, tolerance)


# The sheet lies between z = 8 and 12 in a box of 20, so two of four slabs own no atoms.
@pytest.mark.parametrize(
    ("ranks", "grid"), [(1, "1 1 1"), (2, "2 1 1"), (4, "2 2 1"), (4, "1 1 4")]
)
def test_every_kernel_matches_on_any_ranks(tmp_path, ranks, grid):
    cases = [(pair, limit, newton) for pair, limit in paths() for newton in ("on", "off")]
    commands = "clear".join(
        deck(pair=pair, before=f"newton {newton}\nprocessors {grid}") + recording(tmp_path / str(n))
        for n, (pair, _, newton) in enumerate(cases)
    )
    log = run(tmp_path, commands, ranks)

    serial = evaluate(tmp_path, deck(pair="precision double"))
    for n, (_, tolerance, _) in enumerate(cases):
        state = read_state(tmp_path / str(n))
        assert_reference(state, tolerance)
        assert_close(state.atom_energy, serial.atom_energy, tolerance)
        assert_close(state.atom_virial, serial.atom_virial, tolerance)
    for name in ["exact", *kernels()]:
        assert f"uses the {name} kernel" in log
    if grid == "1 1 4":
        assert all(line.endswith(" 0 min") for line in log.splitlines() if "Nlocal:" in line)


@pytest.mark.parametrize("newton", ["on off", "off on"])
def test_newton_may_differ_between_pairs_and_bonds(tmp_path, newton):
    assert_reference(evaluate(tmp_path, deck(before=f"newton {newton}")), 1e-4)


@pytest.mark.parametrize(("pair", "tolerance"), paths())
def test_accuracy_holds_across_a_box_of_2000_sigma(tmp_path, pair, tolerance):
    copies = 147
    commands = deck(pair=pair).replace("bond_style", f"replicate {copies} 1 1\nbond_style", 1)
    state = evaluate(tmp_path, commands)
    assert state.box[0] > 2000
    assert state.energy == pytest.approx(copies * REFERENCE["energy"], rel=tolerance)
    assert_close(state.force, np.tile(REFERENCE["force"], (copies, 1)), tolerance)
    assert_close(state.torque, np.tile(REFERENCE["torque"], (copies, 1)), tolerance)


def test_plain_lmp_picks_the_widest_kernel_in_mixed_precision(tmp_path):
    process = launch(tmp_path, deck() + recording("state"), environment={"MEMRODS_KERNEL": ""})
    assert f"uses the {kernels()[-1]} kernel (mixed precision)" in process.stdout
    assert_reference(read_state(tmp_path / "state"), 1e-4)


def test_the_environment_overrides_the_kernel(tmp_path):
    process = launch(tmp_path, deck() + "run 0", environment={"MEMRODS_KERNEL": "baseline"})
    assert "uses the baseline kernel" in process.stdout
