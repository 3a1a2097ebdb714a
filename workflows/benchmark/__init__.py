"""`memrods bench`: speed beside stock LAMMPS, and accuracy against the time step."""
