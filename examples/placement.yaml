# Rods that start in a ring, in a patch, and where a file says.
#
#   snakemake --cores 2 --config file=examples/placement.yaml
format: 4
study: placement
particles: 3600
duration: 0.5
frame_interval: 0.05
tension: 20

rods:
  rim: {curvature: 4, count: 30, ring: 2, angle: 90, model: printed}    # side by side, pointing outwards
  core: {curvature: -2, count: 5, patch: 0.8, model: printed}
  marks: {curvature: 0, positions: placement.csv, model: printed}

calibration: {particles: 400, duration: 0.3}
