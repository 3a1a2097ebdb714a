# A map of what an N-BAR protein makes of a sheet: its density against the tension.
#
#   snakemake --cores 2 --config file=examples/tubulation.yaml
format: 4
study: tubulation
protein_length: 22 nm           # the unit of length. Particles of 2.2 nm are as wide as a BAR domain.
particles: 2025
duration: 4
frame_interval: 0.2
friction: 0.1
timestep: 0.02

# It is tighter than the presets, so that its tubules fit on a small sheet. The side curvature stands
# for the wedges of its helices.
rods:
  bar: {protein: {length: 14 nm, radius: 5 nm}, side_curvature: 0.1 1/nm, stiffness: 2}

sweep:
  rods.bar.density: [300 /µm², 4000 /µm², 7000 /µm²]
  tension: [0 mN/m, 0.1 mN/m, 1 mN/m]
