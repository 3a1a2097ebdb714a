"""Dumps and data files that stock LAMMPS writes of one small moving system, in many ways."""

import subprocess
import sys
from pathlib import Path

import numpy as np
from support.states import sphere, straight_rods

MU = "mux muy muz"
DUMPS = {
    "plain": (f"id type mol x y z ix iy iz {MU}", "sort id"),
    "unwrapped": (f"id type mol xu yu zu {MU}", "sort off"),
    "scaled": (f"id type mol xs ys zs ix iy iz {MU}", "sort -4"),
    "scaled_unwrapped": (f"{MU} zsu ysu xsu mol type id", "sort 1"),
    "mixed": (f"mol zu id x ix ysu type {MU}", "sort off"),
    "extras": (f"element vx id mol type xu yu zu x y z {MU} c_z element", "element M A B"),
    "headers": (f"id type mol xu yu zu {MU}", "time yes units yes"),
}
STEPS = [0, 10, 20, 30, 40]

_DECK = """
units lj
atom_style hybrid angle sphere dipole
read_data system.data
bond_style zero
bond_coeff *
angle_style zero
angle_coeff *
pair_style zero 2.0
pair_coeff * *
velocity all create 0.02 1 loop geom
velocity all set 17 -23 31 sum yes
set group all omega 0.3 0.2 0.1
fix move all nve/sphere update dipole
fix shrink all deform 1 x scale 0.9 y scale 0.95
timestep 0.02
neigh_modify every 1 delay 0 check no
group rods type 2 3
compute z all property/atom zu
variable zz atom c_z^2
compute moments rods reduce ave c_z v_zz
compute size all gyration
compute shape all gyration/shape size
variable span equal sqrt(c_moments[2]-c_moments[1]^2)
fix report all print 10 "$(step),$(lx*ly),$(v_span),$(c_size),$(c_shape[6])" &
    file lammps.csv screen no title step,area_xy,z_rm,r_g,asphericity
dump atom all atom 10 atom
dump rods rods custom 10 rods_only id x y z
{dumps}
run 40
write_data final.data
clear
units lj
atom_style hybrid angle sphere dipole
read_data final.data nocoeff
change_box all boundary p p f
write_dump all custom walls id type mol x y z
change_box all triclinic
write_dump all custom untilted id type mol x y z
change_box all xy final 3 remap units box
write_dump all custom tilted id type mol x y z
write_data tilted.data
"""


def run_lammps(folder, deck):
    (folder / "in.lammps").write_text(deck)
    command = [Path(sys.executable).with_name("lmp"), "-in", "in.lammps", "-log", "none"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-500:] + done.stderr


def write_all(folder):
    """Drive a squashed vesicle with rods through the boundaries of a shrinking box.

    Rods of type 2 form clusters of 2 and 1, and those of type 3 one cluster of 2.
    """
    _write_data(folder / "system.data")
    lines = []
    for name, (columns, options) in DUMPS.items():
        lines += [f"dump {name} all custom 10 {name} {columns}", f"dump_modify {name} {options}"]
        lines += [f"dump_modify {name} format float %.9g"] * (name != "plain")
    run_lammps(folder, _DECK.format(dumps="\n".join(lines)))
    return folder


def _write_data(path):
    membrane = sphere(200)[0] * [1.3, 1.0, 0.7]
    rods, molecules = straight_rods([[0, -3, 2], [0, -1, 3], [0, 5, 0], [0, 0, -3], [1, 2, -2]])
    positions = np.vstack([rods, membrane]) + np.array([10.0, -4.0, 110.0])
    molecules = np.concatenate([molecules, np.zeros(len(membrane), dtype=int)])
    types = np.array([1, 2, 2, 2, 3, 3])[molecules]
    ids = np.random.default_rng(1).permutation(len(positions)) * 2 + 3
    chains = ids[: len(rods)].reshape(-1, 10)
    bonds = [chain[k : k + 2] for chain in chains for k in range(9)]
    angles = [chain[k : k + 3] for chain in chains for k in range(8)]
    lines = ["A vesicle", "", f"{len(ids)} atoms", "3 atom types", f"{len(bonds)} bonds"]
    lines += ["1 bond types", f"{len(angles)} angles", "1 angle types", ""]
    lines += ["-7 11 xlo xhi", "-5 13 ylo yhi", "100 112 zlo zhi", "", "Masses", ""]
    lines += ["1 1", "2 1", "3 1", "", "Atoms # hybrid", ""]
    for atom, kind, (x, y, z), molecule in zip(ids, types, positions, molecules, strict=True):
        lines.append(f"{atom} {kind} {x} {y} {z} {molecule} 1 {6 / np.pi} 0 0.6 0 0.8")
    for title, rows in (("Bonds", bonds), ("Angles", angles)):
        lines += ["", title, ""]
        lines += [f"{n} 1 {' '.join(map(str, row))}" for n, row in enumerate(rows, 1)]
    path.write_text("\n".join(lines) + "\n")


def dump_text(steps, count=4, shift=0.0):
    """Return a tiny dump in which each atom's y is its id, and z is `shift`."""
    box = "ITEM: BOX BOUNDS pp pp pp\n" + "0 1e5\n" * 3
    rows = "".join(f"{n} 1 1.500 {n}.000 {shift:.3f}\n" for n in range(1, count + 1))
    frame = f"ITEM: NUMBER OF ATOMS\n{count}\n{box}ITEM: ATOMS id type x y z\n{rows}"
    return "".join(f"ITEM: TIMESTEP\n{step}\n{frame}" for step in steps).encode()
