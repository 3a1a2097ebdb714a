# The free energy of two short, straight rods, with and without an attraction.
#
#   snakemake --cores 2 --config file=records/evidence/attraction.yaml
format: 4
study: attraction
particles: 400
duration: 2
frame_interval: 0.5
rows_per_frame: 100
friction: 0.1
timestep: 0.02
replicas: 3

rods:
  bar: {curvature: 0, segments: 4, count: 2, model: arc}
umbrella: {first: 0.2, last: 0.8, windows: 4}

sweep:
  rods.bar.attraction.bar: [0, 3, 6]

calibration: {particles: 400, duration: 0.5}
