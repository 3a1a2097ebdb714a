# Endophilin on a sheet: from which density does it gather into bands?
#
#   snakemake --cores 2 --config file=examples/n-bar.yaml
format: 4
study: n-bar
protein_length: 22 nm           # the unit of length. Particles of 2.2 nm are as wide as a BAR domain.
particles: 2025
tension: 0.01 mN/m
duration: 3
frame_interval: 0.2
friction: 0.1
timestep: 0.02
replicas: 2

rods:
  endophilin: {protein: endophilin, stiffness: 1000 kT·nm}

sweep:
  rods.endophilin.density: [250 /µm², 1000 /µm², 4000 /µm²]
