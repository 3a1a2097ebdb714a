"""The yardstick: a bare sheet of stock `pair_style ylz`, with the constants of its manual."""

import math
from pathlib import Path

from memrods.workflows.benchmark.instance import Instance

SKINS = (0.3, 0.5, 0.7)

_MODEL = """
pair_style ylz 2.6
pair_coeff * * 1.0 1.0 4 3 0.0 2.6
fix heat all langevin 0.23 0.23 1.0 1 angmom 3.333
fix move all nve/asphere
timestep 0.01
"""

# A triangular lattice of side² particles, brought to zero tension by a barostat.
_SETTLE = """
units lj
atom_style ellipsoid
lattice custom $(2/(40*sqrt(3))) a1 1 0 0 a2 0 $(sqrt(3)) 0 a3 0 0 40 &
  basis 0.1 0.1 0.5 basis 0.6 0.6 0.5
region box block 0 {side} 0 {rows} 0 1
create_box 1 box
create_atoms 1 box
set group all shape 1 1 1
set group all density $(6/PI) quat 0 1 0 90
velocity all create 0.23 1
{model}
fix tension all press/berendsen x 0 0 2 y 0 0 2 couple xy modulus 1
run 2000
write_data ylz.data nocoeff
"""


def settle(folder: Path, particles: int) -> int:
    """Equilibrate a tile in `folder`. Return how many make a side of a sheet of `particles`."""
    copies = max(1, round(math.sqrt(particles) / 32))
    rows = round(math.sqrt(particles) / copies / 2)
    with Instance(folder) as instance:
        instance.execute(_SETTLE.format(side=2 * rows, rows=rows, model=_MODEL))
    return copies


def load(copies: int, skin: float) -> str:
    """Return the commands for the sheet. It has no barostat, which works in its favour."""
    return (
        f"units lj\natom_style ellipsoid\nread_data ylz.data\nreplicate {copies} {copies} 1\n"
        f"{_MODEL}\nneighbor {skin} bin\n"
    )
