# The free energy between two curved rods, and between two straight ones.
#
#   snakemake --cores 2 --config file=examples/free-energy.yaml
format: 4
study: free-energy
particles: 1200
duration: 2.5
frame_interval: 0.5
rows_per_frame: 100
friction: 0.1
timestep: 0.02
replicas: 3

rods:
  bar: {curvature: 4, count: 2, model: printed}
umbrella: {first: 0.4, last: 1.6, windows: 6}   # r_rod

sweep:
  rods.bar.curvature: [4, 0]

calibration: {particles: 400, duration: 0.5}
