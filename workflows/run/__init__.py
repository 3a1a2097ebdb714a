"""A run's folder, and LAMMPS working in it from checkpoint to checkpoint."""
