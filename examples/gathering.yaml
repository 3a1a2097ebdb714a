# Curved rods gather side by side, and raise the membrane. It makes the gallery's movie.
#
#   snakemake --cores 2 --config file=examples/gathering.yaml
format: 4
study: gathering
particles: 2500
tension: 5                      # kT/r_rod²
duration: 4                     # τ
frame_interval: 0.05
friction: 0.1
timestep: 0.02

rods:
  convex: {curvature: 4, fraction: 0.2, model: upright}
