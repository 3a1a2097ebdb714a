# Two straight rods that cannot touch: a longer check that their free energy is flat.
#
#   snakemake --cores 2 --config file=examples/free-energy-far.yaml
format: 4
study: free-energy-far
particles: 1200
duration: 5
frame_interval: 1
rows_per_frame: 100
friction: 0.1
timestep: 0.02
replicas: 6
seed: 2

rods:
  bar: {curvature: 0, count: 2, model: printed}
umbrella: {first: 1.25, last: 1.75, windows: 3}

calibration: {particles: 200, duration: 0.3}
